import { stat } from 'node:fs/promises';
import { basename, join, posix } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { expandLocal, matchRemote, spelling } from './expand';
import { isSafeName, onDisk } from './local-names';
import type { Remote } from './remote';
import { copyEach, download, type TransferOptions, upload } from './transfer';

/** One of PSCP's arguments: a local path, or `[user@]host:path`. */
export interface Place {
  host: string | null;
  path: string;
}

/** As in PSCP, a colon marks no host after a slash, or after one letter, which is a drive. */
export function parsePlace(word: string): Place {
  const [, host, path] = /^((?:[^/\\:[]*@)?\[[^\]]+\]|[^/\\:]{2,}):(.*)$/s.exec(word) ?? [];
  // SFTP knows no tilde, but starts in the home folder.
  return host ? { host, path: path.replace(/^~(\/+|$)/, '') || '.' } : { host: null, path: word };
}

/** The name that a remote file gets here. A folder given as `.` is fetched into the target itself. */
export function localNameFor(source: string): string {
  const name = posix.basename(source);
  if (name !== '.' && !isSafeName(name)) throw new InputError(`Give a local name for ${source}.`);
  return name;
}

/** Several files cannot share one name, and a name that ends in a slash is no file's. */
function checkTarget(
  target: string,
  isFolder: boolean | undefined,
  sources: string[],
  recursive: boolean,
): void {
  if (!isFolder && (sources.length > 1 || (!recursive && /[/\\]$/.test(target))))
    throw new InputError(`${printable(target)} is not a folder.`);
}

async function expandAll(
  remote: Remote,
  patterns: string[],
  options: TransferOptions,
  expand: (pattern: string) => Promise<string[]>,
): Promise<string[]> {
  const found: string[][] = [];
  await copyEach(remote, patterns, options, async (pattern) => {
    const paths = await expand(pattern);
    if (paths.length === 0) throw new InputError(`${printable(pattern)}: nothing matched`);
    found.push(paths);
  });
  return found.flat();
}

/** Copies into the target if that is a folder, and else to that name. */
export async function copyDown(
  remote: Remote,
  patterns: string[],
  target: string,
  options: TransferOptions,
): Promise<void> {
  const sources = await expandAll(remote, patterns, options, (pattern) =>
    matchRemote({ remote, transfer: options }, pattern),
  );
  const isFolder = (await stat(onDisk(target)).catch(() => null))?.isDirectory();
  checkTarget(target, isFolder, sources, options.recursive);
  await copyEach(remote, sources, options, (source) =>
    download(remote, source, isFolder ? join(target, localNameFor(source)) : target, options),
  );
}

export async function copyUp(
  remote: Remote,
  patterns: string[],
  typed: string,
  options: TransferOptions,
): Promise<void> {
  const sources = await expandAll(remote, patterns, options, expandLocal);
  const target = await spelling(remote, typed);
  const isFolder = (await remote.statIfThere(target))?.isFolder;
  checkTarget(target, isFolder, sources, options.recursive);
  await copyEach(remote, sources, options, (source) => {
    // As in PSCP, a folder whose path ends in no name of its own gives only its contents.
    const name = /(^|[/\\])\.{0,2}$/.test(source) ? '' : `/${basename(source)}`;
    return upload(remote, source, isFolder ? target.replace(/(?<=.)\/$/, '') + name : target, options);
  });
}
