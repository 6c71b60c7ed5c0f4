import { type FileHandle, mkdir, open, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { isSafeName, localNames, onDisk } from './local-names';
import { pull, push } from './pump';
import type { Remote } from './remote';

export interface TransferOptions {
  recursive: boolean;
  /** Go on from the end of what is already there. */
  resume: boolean;
  /** Give each copy its source's times. */
  keepTimes?: boolean;
  /** What a file in a remote folder is called here, if not the same. */
  localName?(name: string): string;
  onStart?(from: string, to: string): void;
  onProgress?(doneBytes: number, totalBytes: number): void;
  onSkip?(name: string): void;
  /** With this, a file that fails does not keep the others from being copied. */
  onFault?(error: unknown): void;
  /** Asked before a file is replaced. Without it, it is. */
  mayReplace?(path: string): Promise<boolean>;
}

/** A folder was named, and only files are copied. */
export class FolderError extends InputError {
  constructor(readonly folder: string) {
    super(`${printable(folder)} is a folder. Add -r.`);
  }
}

const PERMISSIONS = 0o777;

/** Copies each in turn. A lost connection always ends that. */
export async function copyEach(
  remote: Remote,
  names: string[],
  { onFault }: Pick<TransferOptions, 'onFault'>,
  copy: (name: string) => Promise<void>,
): Promise<void> {
  for (const name of names) {
    try {
      await copy(name);
    } catch (error) {
      if (!onFault || remote.lost) throw error;
      onFault(error);
    }
  }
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

async function downloadContents(
  remote: Remote,
  source: string,
  target: string,
  options: TransferOptions,
): Promise<void> {
  const names = (await remote.list(source)).map(({ name }) => name);
  await copyEach(remote, names, options, async (name) => {
    if (!isSafeName(name)) return options.onSkip?.(name);
    const inner = join(target, options.localName?.(name) ?? name);
    const resume = options.resume && (await stat(onDisk(inner)).catch(() => null)) !== null;
    await download(remote, `${source}/${name}`, inner, { ...options, resume });
  });
}

export async function download(
  remote: Remote,
  source: string,
  target: string,
  options: TransferOptions,
): Promise<void> {
  const { isFolder, size, mode = 0o666, times } = await remote.stat(source);
  const path = onDisk(target);
  const here = await stat(path).catch(() => undefined);
  if (isFolder) {
    if (!options.recursive) throw new FolderError(source);
    if (!here?.isDirectory()) await mkdir(path);
    await downloadContents(remote, source, target, options);
  } else {
    if (options.resume) checkResumable(target, here?.size, size);
    else if (here && (await options.mayReplace?.(target)) === false) return;
    options.onStart?.(`remote:${remote.resolve(source)}`, `local:${target}`);
    const handle = await remote.openFile(source, 'read');
    const openLocal = (): Promise<FileHandle> => open(path, options.resume ? 'a' : 'w', mode & PERMISSIONS);
    await withBoth(remote, handle, openLocal, async (file) =>
      pull(remote, handle, file, (await file.stat()).size, (done) => options.onProgress?.(done, size)),
    );
  }
  if (options.keepTimes && times) await utimes(path, ...times);
}

export async function upload(
  remote: Remote,
  source: string,
  target: string,
  options: TransferOptions,
): Promise<void> {
  const path = onDisk(source);
  const stats = await stat(path);
  const there = await remote.statIfThere(target);
  if (stats.isDirectory()) {
    if (!options.recursive) throw new FolderError(source);
    if (!there?.isFolder) await remote.act('mkdir', target);
    await copyEach(remote, await localNames(source), options, async (name) => {
      const resume = options.resume && (await remote.statIfThere(`${target}/${name}`)) !== null;
      await upload(remote, join(source, name), `${target}/${name}`, { ...options, resume });
    });
  } else {
    if (options.resume) checkResumable(target, there?.size, stats.size);
    else if (there && (await options.mayReplace?.(target)) === false) return;
    options.onStart?.(`local:${source}`, `remote:${remote.resolve(target)}`);
    // The source is opened first, so that one which cannot be read does not empty the target.
    const file = await open(path, 'r');
    const handle = await remote
      .openFile(target, options.resume ? 'extend' : 'replace', stats.mode & PERMISSIONS)
      .catch((error) => file.close().then(() => Promise.reject(error)));
    const start = options.resume ? (there?.size ?? 0) : 0;
    await withBoth(
      remote,
      handle,
      async () => file,
      () => push(remote, handle, file, start, (done) => options.onProgress?.(done, stats.size)),
    );
  }
  if (options.keepTimes) await remote.change(target, { times: [stats.atimeMs / 1000, stats.mtimeMs / 1000] });
}
