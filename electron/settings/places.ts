import { lstatSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { temporaryFolder } from '../files/disk';
import { blocking } from '../files/disk-work';

export function xdgConfigHome(): string {
  return process.env.XDG_CONFIG_HOME || join(homedir(), '.config');
}

/** Where settings live. The window and the command line must agree, so Electron is not asked. */
export function configFolder(): string {
  if (process.env.BODETERM_CONFIG_DIR) return resolve(process.env.BODETERM_CONFIG_DIR);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'bodeterm');
  return join((process.platform === 'win32' && process.env.APPDATA) || xdgConfigHome(), 'bodeterm');
}

function listedDocuments(): string | undefined {
  const text = readFileSync(join(xdgConfigHome(), 'user-dirs.dirs'), 'utf8');
  return /^XDG_DOCUMENTS_DIR="(.+)"/m.exec(text)?.[1].replace('$HOME', () => homedir());
}

function folderIfThere(find: () => string | undefined): string | undefined {
  try {
    const path = find();
    return path && statSync(path).isDirectory() ? path : undefined;
  } catch {
    return undefined;
  }
}

/**
 * `askSystem` may throw, or name a folder that is gone, as when Documents points into a dead OneDrive.
 * A missing Documents is made with the first log. One that is there and of no use is passed over.
 */
export function defaultLogFolder(askSystem: () => string | undefined = listedDocuments): string {
  const usual = join(homedir(), 'Documents');
  const usualOrItsParent = (): string => (lstatSync(usual, { throwIfNoEntry: false }) ? usual : homedir());
  const documents = folderIfThere(askSystem) ?? (folderIfThere(usualOrItsParent) ? usual : homedir());
  return join(documents, 'bodeterm');
}

/** Makes a new temporary folder, which is for this user alone. */
export function makeTemporaryFolder(): string {
  return blocking(temporaryFolder());
}
