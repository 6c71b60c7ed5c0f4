import { execFile, spawnSync } from 'node:child_process';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../shared/common/errors';
import { unusedName } from '../../shared/common/text';
import {
  fromPutty,
  type PuttySession,
  readPuttyFile,
  readPuttyRegistry,
} from '../../shared/link/putty-session';
import { exists, namesIn, readRange, readWhole, remove, statOf, temporaryFolder } from '../files/disk';
import { attempted, blocking, type DiskWork, inBackground, step } from '../files/disk-work';
import { describeFault } from '../files/fault';
import { xdgConfigHome } from './places';
import type { Change, SettingsStore } from './store';

const LARGEST_BYTES = 32 * 2 ** 20;

function* sessionsInFile(path: string, sizeBytes: number): DiskWork<PuttySession[]> {
  const bytes = yield* readRange(path, 0, Math.min(sizeBytes, LARGEST_BYTES));
  const single = readPuttyFile(basename(path), bytes);
  return single.values.has('Protocol') || single.values.has('SerialLine')
    ? [single]
    : readPuttyRegistry(bytes);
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

function* sessionsInRegistry(): DiskWork<PuttySession[]> {
  const folder = yield* temporaryFolder();
  try {
    const file = join(folder, 'putty.reg');
    const words = ['export', 'HKCU\\Software\\SimonTatham\\PuTTY\\Sessions', file];
    yield* step<unknown>(
      () => spawnSync('reg', words, { windowsHide: true }),
      () => new Promise((resolve) => execFile('reg', words, { windowsHide: true }, resolve)),
    );
    return (yield* exists(file)) ? readPuttyRegistry(yield* readWhole(file)) : [];
  } finally {
    yield* attempted(remove(folder));
  }
}

function* ownFolder(): DiskWork<string | undefined> {
  for (const home of [process.env.PUTTYDIR, join(xdgConfigHome(), 'putty'), join(homedir(), '.putty')]) {
    if (home && (yield* exists(join(home, 'sessions')))) return join(home, 'sessions');
  }
  return undefined;
}

/** The sessions in a .reg file, a session file or a folder of them; by default, this user's own. */
export function* puttySessions(path?: string): DiskWork<PuttySession[]> {
  if (path === undefined && process.platform === 'win32') return yield* sessionsInRegistry();
  const place = path ?? (yield* ownFolder());
  try {
    return place === undefined ? [] : yield* sessionsAt(place);
  } catch (error) {
    throw new InputError(`Cannot read ${place}: ${describeFault(error)}.`);
  }
}

function* importing(store: SettingsStore, path?: string): DiskWork<string[]> {
  const found = (yield* puttySessions(path)).map(fromPutty);
  if (found.length === 0) {
    throw new InputError(
      `No PuTTY sessions were found ${path ? `in ${path}` : 'on this computer. Import a .reg file instead'}.`,
    );
  }
  let report: string[] = [];
  const change: Change = (settings) => {
    const sessions = [...settings.sessions];
    report = found.map(({ name, session, notes }) => {
      const differs = (candidate: string): boolean =>
        sessions.some((own) => own.name === candidate && !isDeepStrictEqual(own.session, session));
      const free = unusedName(name.slice(0, 190), differs);
      if (session && !sessions.some((own) => own.name === free)) sessions.push({ name: free, session });
      const outcome = session ? `imported${free === name ? '' : ` as ${free}`}` : 'not imported';
      return `${name}: ${[outcome, ...notes].join('; ')}.`;
    });
    return { ...settings, sessions };
  };
  const saved = yield* step(
    () => store.update(change),
    () => store.updateInBackground(change),
  );
  if (!saved)
    throw new InputError("PuTTY's sessions were not saved, because the settings file cannot be written.");
  return report;
}

/** Adds PuTTY's sessions to ours, never over one. Returns a line about each, and throws unless they were saved. */
export function importPutty(store: SettingsStore, path?: string): string[] {
  return blocking(importing(store, path));
}

export function importPuttyInBackground(store: SettingsStore, path?: string): Promise<string[]> {
  return inBackground(importing(store, path));
}
