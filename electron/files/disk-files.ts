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

type Listing = Map<string, Omit<SourceFile, 'path' | 'read'>>;

/**
 * What cannot be looked into is passed over, as the system's own folders at a drive's root are. With no `depth`,
 * only files are wanted.
 */
function* addFolder(files: Listing, folder: string, names: string[], depth: number | null): DiskWork<void> {
  for (const name of names.sort()) {
    const path = join(folder, name);
    const stats = isClutter(name) ? undefined : yield* attempted(statOf(path));
    if (stats?.isDirectory() && depth !== null) {
      const inner = (yield* attempted(namesIn(path))) ?? [];
      if (depth > 0) yield* addFolder(files, path, inner, depth - 1);
      else if (!inner.every(isClutter)) files.set(path, { size: 0, incidental: true, tooDeep: true });
    } else if (stats?.isFile() && !files.has(path)) files.set(path, { size: stats.size, incidental: true });
    if (files.size > LIMITS.files) throw new Error(`it holds more than the limit of ${LIMITS.files} files`);
  }
}

function* addPath(files: Listing, path: string): DiskWork<void> {
  const [stats, folder] = [yield* statOf(path), dirname(path)];
  if (stats.isDirectory()) yield* addFolder(files, path, yield* namesIn(path), LIMITS.folderDepth);
  else if (!stats.isFile()) throw new Error('it is a device or pipe, not a file');
  else if (basename(path).toLowerCase() === LISTING_NAME)
    yield* addFolder(files, folder, yield* namesIn(folder), null);
  else {
    files.set(path, { size: stats.size, incidental: false });
    // A trial file's voltage is in the listing beside it.
    if (isTrialFileName(basename(path))) yield* addFolder(files, folder, [LISTING_NAME], null);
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
  return [...files].map(([path, facts]) => {
    const read = async (start: number, end: number, reusable?: Uint8Array): Promise<Uint8Array> => {
      try {
        return await run(readRange(path, start, Math.min(end, facts.size), reusable));
      } catch (error) {
        throw new InputError(`it cannot be read: ${describeFault(error)}.`);
      }
    };
    return { path: path.split(sep).join('/'), ...facts, read };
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
