import { type FileHandle, open, truncate } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { claim, identityOf, type Unclaim } from '../files/claim';
import { makeFolder } from '../files/disk';
import { inBackground } from '../files/disk-work';
import { codeOf } from '../files/fault';
import { nextRunPathIn } from './log-name';

/** `numbered` takes the next run's name in the path's folder. `new` leaves alone a file that exists. */
export type OpenMode = 'numbered' | 'new' | 'append' | 'overwrite';

/** A file that this process alone writes to. */
export interface OpenLog {
  path: string;
  file: FileHandle;
  /** Its size when it was opened. */
  startByte: number;
  /** What the user should know, if it was not opened just as asked. */
  note: string | null;
  close(): Promise<void>;
}

const MOST_NAMES = 1000;
/** The files that this process has logged to. A drive's clock can be coarse or wrong, so times alone do not tell. */
const ourFiles = new Set<string>();

/** Only what was there before this process began may be overwritten. */
export async function isOverwritable(path: string, file: FileHandle): Promise<boolean> {
  return (await file.stat()).mtimeMs < performance.timeOrigin && !ourFiles.has(await identityOf(path, file));
}

/** Null if the name is taken. Nothing is erased before the file is claimed. */
export async function openIfFree(path: string, mode: OpenMode): Promise<OpenLog | null> {
  let file: FileHandle;
  try {
    file = await open(path, mode === 'append' || mode === 'overwrite' ? 'a+' : 'ax+');
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return null;
    throw error;
  }
  let unclaim: Unclaim | null = null;
  const close = async (): Promise<void> => {
    await unclaim?.();
    await file.close();
  };
  try {
    const isFile = (await file.stat()).isFile();
    if (isFile) unclaim = await claim(path, file);
    if (isFile && !unclaim) return close().then(() => null);
    let note: string | null = null;
    if (mode === 'overwrite' && (await file.stat()).size > 0) {
      if (await isOverwritable(path, file)) await truncate(path);
      else note = `${path} was written since bodeterm started, so it is added to and not overwritten.`;
    }
    ourFiles.add(await identityOf(path, file));
    return { path, file, startByte: (await file.stat()).size, note, close };
  } catch (error) {
    await close().catch(() => {});
    throw error;
  }
}

/** Opens the log, or the next free name beside it: `robot_2.log` for `robot.log`. */
export async function openLog(path: string, mode: OpenMode): Promise<OpenLog> {
  await inBackground(makeFolder(dirname(path)));
  const extension = extname(path);
  const stem = path.slice(0, path.length - extension.length);
  for (let tries = 1; tries <= MOST_NAMES; tries++) {
    const asAsked = mode === 'numbered' || tries === 1;
    const named = tries === 1 ? path : `${stem}_${tries}${extension}`;
    const candidate = mode === 'numbered' ? await inBackground(nextRunPathIn(dirname(path))) : named;
    const log = await openIfFree(candidate, asAsked ? mode : 'new');
    if (log && asAsked) return log;
    const why = mode === 'new' ? 'exists' : 'is being written by another capture';
    if (log) return { ...log, note: `${path} ${why}, so this log is ${candidate}.` };
  }
  throw new Error('no free name was found for it');
}
