import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Runs a program in the folder where a download is put together, and returns its output. */
export type RunThere = (command: string, args: string[]) => string;

/**
 * A folder in the user's cache. On first use `fill` makes it inside a scratch folder and returns its path.
 * It appears whole or not at all, even if two processes make it at once.
 */
export function cached(name: string, fill: (scratch: string, run: RunThere) => string): string {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'bodeterm');
  const folder = join(cache, name);
  if (existsSync(folder)) return folder;
  mkdirSync(cache, { recursive: true });
  const scratch = mkdtempSync(join(cache, 'download-'));
  const run: RunThere = (command, args) =>
    execFileSync(command, args, { cwd: scratch, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
  try {
    renameSync(fill(scratch, run), folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return folder;
}
