import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../shared/errors';
import {
  fromPutty,
  type PuttySession,
  readPuttyFile,
  readPuttyRegistry,
} from '../../shared/formats/putty-session';
import { unusedName } from '../../shared/text';
import { readRange } from '../files/disk-files';
import { describeFault } from '../files/fault';
import { makeTemporaryFolder, xdgConfigHome } from './places';
import type { SettingsStore } from './store';

const LARGEST_BYTES = 32 * 2 ** 20;

function sessionsAt(path: string): PuttySession[] {
  const stats = statSync(path);
  if (stats.isDirectory()) {
    const files = readdirSync(path).map((name) => join(path, name));
    return files.filter((file) => statSync(file).isFile()).flatMap(sessionsAt);
  }
  const bytes = readRange(path, 0, Math.min(stats.size, LARGEST_BYTES));
  const single = readPuttyFile(basename(path), bytes);
  return single.values.has('Protocol') || single.values.has('SerialLine')
    ? [single]
    : readPuttyRegistry(bytes);
}

function sessionsInRegistry(): PuttySession[] {
  const folder = makeTemporaryFolder();
  try {
    const file = join(folder, 'putty.reg');
    spawnSync('reg', ['export', 'HKCU\\Software\\SimonTatham\\PuTTY\\Sessions', file], { windowsHide: true });
    return existsSync(file) ? readPuttyRegistry(readFileSync(file)) : [];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The sessions in a .reg file, a session file or a folder of them; by default, this user's own. */
export function puttySessions(path?: string): PuttySession[] {
  if (path === undefined && process.platform === 'win32') return sessionsInRegistry();
  const homes = [process.env.PUTTYDIR, join(xdgConfigHome(), 'putty'), join(homedir(), '.putty')];
  const place = path ?? homes.flatMap((home) => (home ? [join(home, 'sessions')] : [])).find(existsSync);
  try {
    return place === undefined ? [] : sessionsAt(place);
  } catch (error) {
    throw new InputError(`Cannot read ${place}: ${describeFault(error)}.`);
  }
}

/** Adds PuTTY's sessions to ours, never over one. Returns a line about each. */
export function importPutty(store: SettingsStore, path?: string): string[] {
  const found = puttySessions(path).map(fromPutty);
  if (found.length === 0) {
    throw new InputError(
      `No PuTTY sessions were found ${path ? `in ${path}` : 'on this computer. Import a .reg file instead'}.`,
    );
  }
  const report: string[] = [];
  store.update((settings) => {
    const sessions = [...settings.sessions];
    for (const { name, session, notes } of found) {
      const differs = (candidate: string): boolean =>
        sessions.some((own) => own.name === candidate && !isDeepStrictEqual(own.session, session));
      const free = unusedName(name.slice(0, 190), differs);
      if (session && !sessions.some((own) => own.name === free)) sessions.push({ name: free, session });
      const outcome = session ? `imported${free === name ? '' : ` as ${free}`}` : 'not imported';
      report.push(`${name}: ${[outcome, ...notes].join('; ')}.`);
    }
    return { ...settings, sessions };
  });
  return report;
}
