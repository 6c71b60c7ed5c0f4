import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import type { ExportFile } from '../../shared/writing/exports';
import { makeFolder, readWhole, remove, rename, statOf, writeWhole } from './disk';
import { attempted, blocking, type DiskWork, inBackground } from './disk-work';
import { describeFault } from './fault';

let drafts = 0;

/** `path` under `folder`; never anywhere else, whatever `path` holds. */
export function pathWithin(folder: string, path: string): string {
  const target = join(folder, path);
  const way = relative(folder, target);
  if (!way || way.split(sep)[0] === '..' || isAbsolute(way)) {
    throw new InputError(`Refused to write ${printable(path)}, which is outside ${folder}.`);
  }
  return target;
}

/** Writes beside the file and then renames, so that a failure leaves the old file whole. */
export function* replaceFile(path: string, bytes: Uint8Array | string, mode?: number): DiskWork<void> {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}-${++drafts}.part`);
  try {
    yield* makeFolder(dirname(path));
    yield* writeWhole(draft, bytes, mode);
    yield* rename(draft, path);
  } catch (error) {
    yield* attempted(remove(draft));
    throw new InputError(`Cannot write ${printable(path)}: ${describeFault(error)}.`);
  }
}

export function writeAtomically(path: string, bytes: Uint8Array | string): void {
  blocking(replaceFile(path, bytes));
}

/** Whether writing would replace something that differs. Writing the same bytes again loses nothing. */
function* wouldReplace(path: string, bytes: Uint8Array): DiskWork<boolean> {
  const stats = yield* attempted(statOf(path));
  if (!stats) return false;
  return !stats.isFile() || stats.size !== bytes.length || !(yield* readWhole(path)).equals(bytes);
}

type Files = Iterable<ExportFile> | AsyncIterable<ExportFile>;

/** Writes all of the files, or none if one would replace another and `force` is off. Returns their paths. */
export async function writeFiles(folder: string, files: () => Files, force: boolean): Promise<string[]> {
  for await (const { path, bytes } of force ? [] : files()) {
    const target = pathWithin(folder, path);
    if (await inBackground(wouldReplace(target, bytes))) {
      throw new InputError(
        `${printable(target)} exists and differs. Nothing was written. Add --force to replace it.`,
      );
    }
  }
  const written: string[] = [];
  for await (const { path, bytes } of files()) {
    written.push(pathWithin(folder, path));
    await inBackground(replaceFile(pathWithin(folder, path), bytes));
  }
  return written;
}
