import { type FileHandle, mkdir, open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { exists } from '../files/disk';
import { inBackground } from '../files/disk-work';
import type { Remote } from './remote';

export interface TransferOptions {
  recursive: boolean;
  /** Go on from the end of what is already there. */
  resume: boolean;
  onStart?(from: string, to: string): void;
  onProgress?(doneBytes: number, totalBytes: number): void;
  onSkip?(name: string): void;
  /** Asked before a file is replaced. Without it, it is. */
  mayReplace?(path: string): Promise<boolean>;
}

/** Two megabytes are in flight, which fills a 100 Mbit/s link with 160 ms of delay. */
const [CHUNK_BYTES, IN_FLIGHT] = [32_768, 64];
const PERMISSIONS = 0o777;

/** Whether a name from the server is one plain name, which cannot lead out of the folder that it is put in. */
export function isSafeName(name: string, platform = process.platform): boolean {
  const forbidden =
    platform === 'win32' ? /[/\\:\0]|^[. ]*$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i : /[/\0]|^\.{0,2}$/;
  return !forbidden.test(name);
}

/** A promise that is awaited later, and so must not count as unhandled if it fails meanwhile. */
function queued<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** Writes strictly in order, so that whatever an interruption leaves is a true beginning of the file. */
async function pull(
  remote: Remote,
  handle: Buffer,
  file: FileHandle,
  start: number,
  onBytes: (done: number) => void,
): Promise<void> {
  let position = start;
  let window = 2;
  let reads: Promise<Buffer>[] = [];
  for (;;) {
    while (reads.length < window)
      reads.push(queued(remote.read(handle, position + reads.length * CHUNK_BYTES, CHUNK_BYTES)));
    const bytes = await reads[0];
    if (bytes.length === 0) return;
    await file.writeFile(bytes);
    position += bytes.length;
    onBytes(position);
    // After a short read, those queued behind it are for the wrong places.
    [reads, window] =
      bytes.length < CHUNK_BYTES ? [[], 1] : [reads.slice(1), Math.min(IN_FLIGHT, 2 * window)];
  }
}

async function push(
  remote: Remote,
  handle: Buffer,
  file: FileHandle,
  start: number,
  onBytes: (done: number) => void,
): Promise<void> {
  const writes: Promise<void>[] = [];
  for (let position = start; ; ) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const { bytesRead: count } = await file.read(chunk, 0, CHUNK_BYTES, position);
    if (count === 0) break;
    const end = position + count;
    writes.push(queued(remote.write(handle, position, chunk.subarray(0, count)).then(() => onBytes(end))));
    position = end;
    if (writes.length >= IN_FLIGHT) await writes.shift();
  }
  await Promise.all(writes);
}

async function withBoth(
  remote: Remote,
  handle: Buffer,
  openLocal: () => Promise<FileHandle>,
  work: (file: FileHandle) => Promise<void>,
): Promise<void> {
  let file: FileHandle | undefined;
  try {
    file = await openLocal();
    await work(file);
  } finally {
    await file?.close();
    if (!remote.lost) await remote.closeFile(handle);
  }
}

function checkResumable(path: string, haveBytes: number | undefined, totalBytes: number): void {
  if (haveBytes === undefined)
    throw new InputError(`${printable(path)} is not there, so there is nothing to go on from.`);
  if (haveBytes > totalBytes)
    throw new InputError(`${printable(path)} is longer than its source, so it is some other file.`);
}

export async function download(
  remote: Remote,
  source: string,
  target: string,
  options: TransferOptions,
): Promise<void> {
  const stats = await remote.stat(source);
  const here = await stat(target).catch(() => undefined);
  if (stats.isDirectory()) {
    if (!options.recursive) throw new InputError(`${printable(source)} is a folder. Add -r.`);
    if (!here) await mkdir(target);
    for (const { filename } of await remote.list(source)) {
      const inner = join(target, filename);
      if (!isSafeName(filename)) options.onSkip?.(filename);
      else
        await download(remote, `${source}/${filename}`, inner, {
          ...options,
          resume: options.resume && (await inBackground(exists(inner))),
        });
    }
    return;
  }
  if (options.resume) checkResumable(target, here?.size, stats.size);
  else if (here && (await options.mayReplace?.(target)) === false) return;
  options.onStart?.(`remote:${remote.resolve(source)}`, `local:${target}`);
  const handle = await remote.openFile(source, 'r');
  const openLocal = (): Promise<FileHandle> =>
    open(target, options.resume ? 'a' : 'w', (stats.mode ?? 0o666) & PERMISSIONS);
  await withBoth(remote, handle, openLocal, async (file) =>
    pull(remote, handle, file, (await file.stat()).size, (done) => options.onProgress?.(done, stats.size)),
  );
}

export async function upload(
  remote: Remote,
  source: string,
  target: string,
  options: TransferOptions,
): Promise<void> {
  const stats = await stat(source);
  const there = await remote.statIfThere(target);
  if (stats.isDirectory()) {
    if (!options.recursive) throw new InputError(`${printable(source)} is a folder. Add -r.`);
    if (!there?.isDirectory()) await remote.act('mkdir', target);
    for (const name of (await readdir(source)).sort()) {
      const resume = options.resume && (await remote.statIfThere(`${target}/${name}`)) !== null;
      await upload(remote, join(source, name), `${target}/${name}`, { ...options, resume });
    }
    return;
  }
  if (options.resume) checkResumable(target, there?.size, stats.size);
  else if (there && (await options.mayReplace?.(target)) === false) return;
  options.onStart?.(`local:${source}`, `remote:${remote.resolve(target)}`);
  // The source is opened first, so that one which cannot be read does not empty the target.
  await (await open(source, 'r')).close();
  const handle = await remote.openFile(target, options.resume ? 'r+' : 'w', stats.mode & PERMISSIONS);
  const start = options.resume ? (there?.size ?? 0) : 0;
  await withBoth(
    remote,
    handle,
    () => open(source, 'r'),
    (file) => push(remote, handle, file, start, (done) => options.onProgress?.(done, stats.size)),
  );
}
