import { execFile, spawnSync } from 'node:child_process';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { PUTTY_KEYS } from '../../shared/link/putty-keys';
import {
  type PuttySession,
  type PuttyValues,
  readPuttyFile,
  readPuttyRegistry,
  sessionsInRegistry,
} from '../../shared/link/putty-store';
import { exists, namesIn, readRange, readWhole, remove, statOf, temporaryFolder } from '../files/disk';
import { attempted, type DiskWork, step } from '../files/disk-work';
import { describeFault } from '../files/fault';
import { xdgConfigHome } from './places';

export const PUTTY_REGISTRY = 'HKCU\\Software\\SimonTatham\\PuTTY';
const LARGEST_BYTES = 32 * 2 ** 20;

function* sessionsInFile(path: string, sizeBytes: number): DiskWork<PuttySession[]> {
  const bytes = yield* readRange(path, 0, Math.min(sizeBytes, LARGEST_BYTES));
  const single = readPuttyFile(basename(path), bytes);
  return PUTTY_KEYS.some(([, key]) => single.values.has(key))
    ? [single]
    : sessionsInRegistry(readPuttyRegistry(bytes));
}

function* sessionsAt(path: string): DiskWork<PuttySession[]> {
  const stats = yield* statOf(path);
  if (!stats.isDirectory()) return yield* sessionsInFile(path, stats.size);
  const sessions: PuttySession[] = [];
  for (const name of yield* namesIn(path)) {
    const inner = yield* statOf(join(path, name));
    if (inner.isFile()) sessions.push(...(yield* sessionsInFile(join(path, name), inner.size)));
  }
  return sessions;
}

/** One of PuTTY's keys in the Windows registry, and those below it. */
export function* puttyRegistry(key: string): DiskWork<Map<string, PuttyValues>> {
  const folder = yield* temporaryFolder();
  try {
    const file = join(folder, 'putty.reg');
    const words = ['export', `${PUTTY_REGISTRY}\\${key}`, file];
    yield* step<unknown>(
      () => spawnSync('reg', words, { windowsHide: true }),
      () => new Promise((resolve) => execFile('reg', words, { windowsHide: true }, resolve)),
    );
    return (yield* exists(file)) ? readPuttyRegistry(yield* readWhole(file)) : new Map();
  } finally {
    yield* attempted(remove(folder));
  }
}

/** Where PuTTY has that file or folder on Unix, if it does. */
export function* puttyPath(name: string): DiskWork<string | undefined> {
  for (const home of [process.env.PUTTYDIR, join(xdgConfigHome(), 'putty'), join(homedir(), '.putty')]) {
    if (home && (yield* exists(join(home, name)))) return join(home, name);
  }
  return undefined;
}

/** The sessions in a .reg file, a session file or a folder of them; by default, this user's own. */
export function* puttySessions(path?: string): DiskWork<PuttySession[]> {
  if (path === undefined && process.platform === 'win32')
    return sessionsInRegistry(yield* puttyRegistry('Sessions'));
  const place = path ?? (yield* puttyPath('sessions'));
  try {
    return place === undefined ? [] : yield* sessionsAt(place);
  } catch (error) {
    throw new InputError(`Cannot read ${place}: ${describeFault(error)}.`);
  }
}

/** How many host keys a .reg file holds. */
export function* hostKeysIn(path: string): DiskWork<number> {
  const stats = yield* statOf(path);
  if (stats.isDirectory()) return 0;
  const bytes = yield* readRange(path, 0, Math.min(stats.size, LARGEST_BYTES));
  return readPuttyRegistry(bytes).get('SshHostKeys')?.size ?? 0;
}
