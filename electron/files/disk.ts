import * as fs from 'node:fs';
import * as later from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { attempted, type DiskWork, step } from './disk-work';
import { codeOf } from './fault';

/** On Windows a virus scanner or an indexer holds a new file for a moment. These waits add up to 2.5 s. */
const RENAME_WAITS_MS = [10, 20, 40, 80, 160, 320, 640, 1280];
const HELD_CODES = ['EPERM', 'EACCES', 'EBUSY'];

export function statOf(path: string): DiskWork<fs.Stats> {
  return step(
    () => fs.statSync(path),
    () => later.stat(path),
  );
}

export function* exists(path: string): DiskWork<boolean> {
  return (yield* attempted(statOf(path))) !== undefined;
}

export function namesIn(folder: string): DiskWork<string[]> {
  return step(
    () => fs.readdirSync(folder),
    () => later.readdir(folder),
  );
}

export function readWhole(path: string): DiskWork<Buffer> {
  return step<Buffer>(
    () => fs.readFileSync(path),
    () => later.readFile(path),
  );
}

/** Up to `end - start` bytes; fewer if the file ends first. */
export function* readRange(
  path: string,
  start: number,
  end: number,
  into?: Uint8Array,
): DiskWork<Uint8Array> {
  const bytes = into?.subarray(0, end - start) ?? new Uint8Array(Math.max(0, end - start));
  const readNow = (): number => {
    const descriptor = fs.openSync(path, 'r');
    try {
      return fs.readSync(descriptor, bytes, 0, bytes.length, start);
    } finally {
      fs.closeSync(descriptor);
    }
  };
  const readLater = async (): Promise<number> => {
    const file = await later.open(path, 'r');
    return (await file.read(bytes, 0, bytes.length, start).finally(() => file.close())).bytesRead;
  };
  return bytes.subarray(0, yield* step(readNow, readLater));
}

export function writeWhole(path: string, bytes: Uint8Array | string, mode?: number): DiskWork<void> {
  return step(
    () => fs.writeFileSync(path, bytes, { mode }),
    () => later.writeFile(path, bytes, { mode }),
  );
}

export function remove(path: string): DiskWork<void> {
  const options = { recursive: true, force: true, maxRetries: 3 };
  return step(
    () => fs.rmSync(path, options),
    () => later.rm(path, options),
  );
}

/** Makes a folder and those above it. It looks first, as Windows refuses to "make" a drive's root. */
export function* makeFolder(path: string): DiskWork<void> {
  if ((yield* attempted(statOf(path)))?.isDirectory()) return;
  yield* step(
    () => fs.mkdirSync(path, { recursive: true }),
    () => later.mkdir(path, { recursive: true }),
  );
}

/** A new temporary folder, which is for this user alone. */
export function temporaryFolder(): DiskWork<string> {
  const prefix = join(tmpdir(), 'bodeterm-');
  return step(
    () => fs.mkdtempSync(prefix),
    () => later.mkdtemp(prefix),
  );
}

/** `name`, or the first of `name_2`, `name_3`, ... at which `pathOf` finds nothing. */
export function* unusedPath(
  name: string,
  pathOf = (candidate: string): string => candidate,
): DiskWork<string> {
  let candidate = name;
  for (let repeat = 2; yield* exists(pathOf(candidate)); repeat++) candidate = `${name}_${repeat}`;
  return candidate;
}

export function pause(ms: number): DiskWork<unknown> {
  return step<unknown>(
    () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms),
    () => sleep(ms),
  );
}

/** Windows cannot rename a file, or over one, that anything has open, so there it is tried for a while. */
export function* rename(from: string, to: string): DiskWork<void> {
  for (let tries = 0; ; tries++) {
    try {
      return yield* step(
        () => fs.renameSync(from, to),
        () => later.rename(from, to),
      );
    } catch (error) {
      if (process.platform !== 'win32' || !HELD_CODES.includes(codeOf(error) ?? '')) throw error;
      if (tries === RENAME_WAITS_MS.length)
        throw new Error('another program has it open, or it is read-only');
    }
    yield* pause(RENAME_WAITS_MS[tries]);
  }
}
