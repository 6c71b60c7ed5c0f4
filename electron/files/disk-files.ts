import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { LIMITS } from '../../shared/common/limits';
import { printable } from '../../shared/common/text';
import { LISTING_NAME } from '../../shared/reading/files/listing';
import { isClutter, type SourceFile } from '../../shared/reading/files/source-file';
import { isTrialFileName } from '../../shared/reading/files/stated-in-name';
import { namesIn, readRange, statOf } from './disk';
import { attempted, blocking, type DiskWork, inBackground } from './disk-work';
import { describeFault } from './fault';

/** A folder of run directories is as deep as a lab's files go. */
const DEEPEST = 2;

type Listing = Map<string, { size: number; incidental: boolean }>;

/** What cannot be looked into is passed over, as the system's own folders at a drive's root are. */
function* addFolder(files: Listing, folder: string, names: string[], depth: number): DiskWork<void> {
  for (const name of names.sort()) {
    const path = join(folder, name);
    const stats = isClutter(name) ? undefined : yield* attempted(statOf(path));
    if (stats?.isDirectory() && depth > 0)
      yield* addFolder(files, path, (yield* attempted(namesIn(path))) ?? [], depth - 1);
    else if (stats?.isFile() && !files.has(path)) files.set(path, { size: stats.size, incidental: true });
    if (files.size > LIMITS.files) throw new Error(`it holds more than the limit of ${LIMITS.files} files`);
  }
}

function* addPath(files: Listing, path: string): DiskWork<void> {
  const [stats, folder] = [yield* statOf(path), dirname(path)];
  if (stats.isDirectory()) yield* addFolder(files, path, yield* namesIn(path), DEEPEST);
  else if (!stats.isFile()) throw new Error('it is a device or pipe, not a file');
  else if (basename(path).toLowerCase() === LISTING_NAME)
    yield* addFolder(files, folder, yield* namesIn(folder), 0);
  else {
    files.set(path, { size: stats.size, incidental: false });
    // A trial file's voltage is in the listing beside it.
    if (isTrialFileName(basename(path))) yield* addFolder(files, folder, [LISTING_NAME], 0);
  }
}

function* sourcesAt(paths: string[], run: <T>(work: DiskWork<T>) => T | Promise<T>): DiskWork<SourceFile[]> {
  const files: Listing = new Map();
  for (const path of paths) {
    try {
      yield* addPath(files, resolve(path));
    } catch (error) {
      throw new InputError(`Cannot open ${printable(path)}: ${describeFault(error)}.`);
    }
  }
  return [...files].map(([path, { size, incidental }]) => {
    const read = async (start: number, end: number, reusable?: Uint8Array): Promise<Uint8Array> => {
      try {
        return await run(readRange(path, start, Math.min(end, size), reusable));
      } catch (error) {
        throw new InputError(`it cannot be read: ${describeFault(error)}.`);
      }
    };
    return { path: path.split(sep).join('/'), size, incidental, read };
  });
}

/** The files that these paths stand for. A folder, or its `files.txt`, stands for what is in it. */
export function diskFiles(paths: string[]): SourceFile[] {
  return blocking(sourcesAt(paths, blocking));
}

/** Neither the listing nor later reads block. */
export function diskFilesInBackground(paths: string[]): Promise<SourceFile[]> {
  return inBackground(sourcesAt(paths, inBackground));
}
