import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { InputError } from '../../shared/errors';
import type { ExportFile } from '../../shared/formats/exports';
import { printable } from '../../shared/text';
import { describeFault } from './fault';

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
export function writeAtomically(path: string, bytes: Uint8Array | string, mode?: number): void {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}.part`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, bytes, { mode });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw new InputError(`Cannot write ${printable(path)}: ${describeFault(error)}.`);
  }
}

/** Whether writing would replace something that differs. Writing the same bytes again loses nothing. */
function wouldReplace(path: string, bytes: Uint8Array): boolean {
  if (!existsSync(path)) return false;
  const stats = statSync(path);
  return !stats.isFile() || stats.size !== bytes.length || !readFileSync(path).equals(bytes);
}

type Files = Iterable<ExportFile> | AsyncIterable<ExportFile>;

/** Writes all of the files, or none if one would replace another and `force` is off. Returns their paths. */
export async function writeFiles(folder: string, files: () => Files, force: boolean): Promise<string[]> {
  for await (const { path, bytes } of force ? [] : files()) {
    const target = pathWithin(folder, path);
    if (wouldReplace(target, bytes)) {
      throw new InputError(
        `${printable(target)} exists and differs. Nothing was written. Add --force to replace it.`,
      );
    }
  }
  const written: string[] = [];
  for await (const { path, bytes } of files()) {
    written.push(pathWithin(folder, path));
    writeAtomically(pathWithin(folder, path), bytes);
  }
  return written;
}
