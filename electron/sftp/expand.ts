import { stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { bytesOfName, readableName } from '../../shared/link/remote-names';
import { isWildcard, unescapeWildcard, wildcardMatcher } from '../files/patterns';
import type { Context } from './context';
import { isSafeName, localNames, onDisk } from './local-names';
import type { Remote } from './remote';

/** A pattern's folder, with its slash, and its last part, which alone may hold wildcards. */
export function splitPattern(pattern: string): [folder: string, last: string] {
  const cut = pattern.lastIndexOf('/') + 1;
  if (isWildcard(pattern.slice(0, cut)))
    throw new InputError('Only the last part of a path may hold wildcards.');
  return [unescapeWildcard(pattern.slice(0, cut)), pattern.slice(cut)];
}

/**
 * A name that is not UTF-8 cannot be typed, and Node spoils one in an argument. So where a path is not there,
 * each part may stand for the one name that is listed like that, or that is spoilt like that.
 */
export async function spelling(remote: Remote, path: string): Promise<string> {
  if (/^\p{ASCII}*$/u.test(path) || (await remote.statIfThere(path))) return path;
  const cut = path.lastIndexOf('/');
  const [folder, typed] = [
    cut < 0 ? '' : `${await spelling(remote, path.slice(0, cut))}/`,
    path.slice(cut + 1),
  ];
  const names = (await remote.list(folder || '.').catch(() => [])).map(({ name }) => name);
  const alike = names.filter((name) =>
    [readableName(name), Buffer.from(bytesOfName(name)).toString()].includes(typed),
  );
  return folder + (alike.length === 1 && !names.includes(typed) ? alike[0] : typed);
}

/** Empty if nothing matches. */
export async function matchRemote(
  context: Pick<Context, 'remote' | 'transfer'>,
  pattern: string,
): Promise<string[]> {
  const { remote, transfer } = context;
  if (!isWildcard(pattern)) return [await spelling(remote, unescapeWildcard(pattern))];
  const [typed, last] = splitPattern(pattern);
  const folder = await spelling(remote, typed);
  const matches = wildcardMatcher(readableName(last));
  const names = (await remote.list(folder || '.'))
    .map(({ name }) => name)
    .filter((name) => matches(readableName(name)));
  for (const name of names) if (!isSafeName(name)) transfer.onSkip?.(name);
  return names.filter((name) => isSafeName(name)).map((name) => folder + name);
}

/** As in PSFTP, no match is no failure. */
export async function expandRemote(context: Context, pattern: string): Promise<string[]> {
  const paths = await matchRemote(context, pattern);
  if (paths.length === 0) context.print(`${pattern}: nothing matched`);
  return paths;
}

/** Local wildcards follow the shell, and so pass over leading dots on Unix. As in PSFTP, no match is a failure. */
export async function expandLocal(pattern: string): Promise<string[]> {
  const last = basename(pattern);
  if (!isWildcard(last) || (await stat(onDisk(pattern)).catch(() => null))) return [pattern];
  const isWindows = process.platform === 'win32';
  const fold = (name: string): string => (isWindows ? name.toLowerCase() : name);
  const matches = wildcardMatcher(fold(last).replace('[!', '[^'));
  const shown = (name: string): boolean => isWindows || last.startsWith('.') || !name.startsWith('.');
  const paths: string[] = [];
  for (const folder of await expandLocal(dirname(pattern))) {
    const names = (await localNames(folder)).filter((name) => shown(name) && matches(fold(name)));
    paths.push(...names.map((name) => join(folder, name)));
  }
  if (paths.length === 0) throw new InputError(`${pattern}: nothing matched`);
  return paths;
}
