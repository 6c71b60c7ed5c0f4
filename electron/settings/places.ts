import { mkdtempSync, readFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export function xdgConfigHome(): string {
  return process.env.XDG_CONFIG_HOME || join(homedir(), '.config');
}

/** Where settings live. The window and the command line must agree, so Electron is not asked. */
export function configFolder(): string {
  if (process.env.BODETERM_CONFIG_DIR) return resolve(process.env.BODETERM_CONFIG_DIR);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'bodeterm');
  return join((process.platform === 'win32' && process.env.APPDATA) || xdgConfigHome(), 'bodeterm');
}

function documentsFolder(): string {
  try {
    const listed = /^XDG_DOCUMENTS_DIR="(.+)"/m.exec(
      readFileSync(join(xdgConfigHome(), 'user-dirs.dirs'), 'utf8'),
    );
    if (listed) return listed[1].replace('$HOME', () => homedir());
  } catch {
    // Only Linux desktops have that file.
  }
  return join(homedir(), 'Documents');
}

export function defaultLogFolder(documents = documentsFolder()): string {
  return join(documents, 'bodeterm');
}

/** Makes a new temporary folder, which is for this user alone. */
export function makeTemporaryFolder(): string {
  return mkdtempSync(join(tmpdir(), 'bodeterm-'));
}
