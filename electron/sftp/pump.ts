import type { FileHandle } from 'node:fs/promises';
import type { Remote } from './remote';

/** Two megabytes are in flight, which fills a 100 Mbit/s link with 160 ms of delay. */
const [CHUNK_BYTES, IN_FLIGHT] = [32_768, 64];

/** A promise that is awaited later, and so must not count as unhandled if it fails meanwhile. */
function queued<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** Writes strictly in order, so that whatever an interruption leaves is a true beginning of the file. */
export async function pull(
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

export async function push(
  remote: Remote,
  handle: Buffer,
  file: FileHandle,
  start: number,
  onBytes: (done: number) => void,
): Promise<void> {
  const writes: Promise<void>[] = [];
  for (let position = start; ; ) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    // A pipe can only be read in order.
    const { bytesRead: count } = await file.read(chunk, 0, CHUNK_BYTES, start > 0 ? position : null);
    if (count === 0) break;
    const end = position + count;
    writes.push(queued(remote.write(handle, position, chunk.subarray(0, count)).then(() => onBytes(end))));
    position = end;
    if (writes.length >= IN_FLIGHT) await writes.shift();
  }
  await Promise.all(writes);
}
