import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../../shared/errors';
import { LIMITS } from '../../shared/limits';
import { LISTING_NAME } from '../../shared/sources/listing';
import { isClutter, type SourceFile } from '../../shared/sources/source-file';
import { isTrialFileName } from '../../shared/sources/stated-in-name';
import { printable } from '../../shared/text';
import { describeFault } from './fault';

/** A folder of run directories is as deep as a lab's files go. */
const DEEPEST = 2;

/** Up to `end - start` bytes; fewer if the file ends first. */
export function readRange(path: string, start: number, end: number, into?: Uint8Array): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = into?.subarray(0, end - start) ?? new Uint8Array(Math.max(0, end - start));
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start));
  } finally {
    closeSync(descriptor);
  }
}

function diskFile(path: string, size: number, incidental: boolean): SourceFile {
  const read = async (start: number, end: number, reusable?: Uint8Array): Promise<Uint8Array> => {
    try {
      return readRange(path, start, Math.min(end, size), reusable);
    } catch (error) {
      throw new InputError(`it cannot be read: ${describeFault(error)}.`);
    }
  };
  return { path: path.split(sep).join('/'), size, incidental, read };
}

function addFolder(files: Map<string, SourceFile>, folder: string, depth: number): void {
  for (const name of readdirSync(folder).sort()) {
    const path = join(folder, name);
    const stats = isClutter(name) ? undefined : statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory() && depth > 0) addFolder(files, path, depth - 1);
    else if (stats?.isFile() && !files.has(path)) files.set(path, diskFile(path, stats.size, true));
    if (files.size > LIMITS.files) throw new Error(`it holds more than the limit of ${LIMITS.files} files`);
  }
}

function addPath(files: Map<string, SourceFile>, path: string): void {
  const stats = statSync(path);
  if (stats.isDirectory()) addFolder(files, path, DEEPEST);
  else if (!stats.isFile()) throw new Error('it is a device or pipe, not a file');
  else if (basename(path).toLowerCase() === LISTING_NAME) addFolder(files, dirname(path), 0);
  else {
    files.set(path, diskFile(path, stats.size, false));
    // A trial file's voltage is in the listing beside it.
    const listing = join(dirname(path), LISTING_NAME);
    if (isTrialFileName(basename(path)) && existsSync(listing)) {
      files.set(listing, diskFile(listing, statSync(listing).size, true));
    }
  }
}

/** The files that these paths stand for. A folder, or its `files.txt`, stands for what is in it. */
export function diskFiles(paths: string[]): SourceFile[] {
  const files = new Map<string, SourceFile>();
  for (const path of paths) {
    try {
      addPath(files, resolve(path));
    } catch (error) {
      throw new InputError(`Cannot open ${printable(path)}: ${describeFault(error)}.`);
    }
  }
  return [...files.values()];
}
