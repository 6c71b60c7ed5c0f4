import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { isWildcard, unescapeWildcard, wildcardMatcher } from '../files/patterns';
import type { Context } from './context';
import { isSafeName } from './transfer';

/** A pattern's folder, with its slash, and its last part, which alone may hold wildcards. */
export function splitPattern(pattern: string): [folder: string, last: string] {
  const cut = pattern.lastIndexOf('/') + 1;
  if (isWildcard(pattern.slice(0, cut)))
    throw new InputError('Only the last part of a path may hold wildcards.');
  return [unescapeWildcard(pattern.slice(0, cut)), pattern.slice(cut)];
}

export async function expandRemote(context: Context, pattern: string): Promise<string[]> {
  if (!isWildcard(pattern)) return [unescapeWildcard(pattern)];
  const [folder, last] = splitPattern(pattern);
  const names = (await context.remote.list(folder || '.'))
    .map(({ filename }) => filename)
    .filter(wildcardMatcher(last));
  for (const name of names) if (!isSafeName(name)) context.transfer.onSkip?.(name);
  const paths = names.filter((name) => isSafeName(name)).map((name) => folder + name);
  if (paths.length === 0) context.print(`${pattern}: nothing matched`);
  return paths;
}

/** Local wildcards follow the shell, and so pass over leading dots on Unix. As in PSFTP, no match is a failure. */
export function expandLocal(pattern: string): string[] {
  const last = basename(pattern);
  if (!isWildcard(last)) return [pattern];
  const folders = expandLocal(dirname(pattern));
  const matches = wildcardMatcher(last.replace('[!', '[^'));
  const shown = (name: string): boolean =>
    process.platform === 'win32' || last.startsWith('.') || !name.startsWith('.');
  const paths = folders.flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => shown(name) && matches(name))
      .sort()
      .map((name) => join(folder, name)),
  );
  if (paths.length === 0) throw new InputError(`${pattern}: nothing matched`);
  return paths;
}
