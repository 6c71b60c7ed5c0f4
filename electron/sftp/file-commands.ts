import { posix } from 'node:path';
import { InputError, messageOf } from '../../shared/common/errors';
import { isWildcard, unescapeWildcard, wildcardMatcher } from '../files/patterns';
import type { Command, Context } from './context';
import { expandRemote, spelling, splitPattern } from './expand';
import { modeChange } from './syntax';

/** Tries every path, and fails at the end if any did. */
async function forEach(
  context: Context,
  paths: string[],
  action: (path: string) => Promise<string>,
): Promise<void> {
  const faults: string[] = [];
  for (const path of paths) await action(path).then(context.print, (error) => faults.push(messageOf(error)));
  if (faults.length > 0) throw new InputError(faults.join('; '));
}

async function forMatches(
  context: Context,
  patterns: string[],
  action: (path: string) => Promise<string>,
): Promise<void> {
  const paths: string[] = [];
  for (const pattern of patterns) paths.push(...(await expandRemote(context, pattern)));
  await forEach(context, paths, action);
}

function acting(
  { remote }: Context,
  action: 'mkdir' | 'rmdir' | 'unlink',
  verb: string,
): (path: string) => Promise<string> {
  return (path) => remote.act(action, path).then(() => `${verb} ${remote.resolve(path)}: OK`);
}

export async function listFiles(
  context: Pick<Context, 'remote' | 'print'>,
  [pattern = '.']: string[],
): Promise<void> {
  const [folder, last] = isWildcard(pattern) ? splitPattern(pattern) : [unescapeWildcard(pattern), '*'];
  const path = await context.remote.realPath(await spelling(context.remote, folder || '.'));
  const matches = wildcardMatcher(last);
  const entries = await context.remote.list(path);
  context.print(`Listing directory ${path}`);
  for (const { name, line } of entries) if (matches(name)) context.print(line || name);
}

async function move(context: Context, words: string[]): Promise<void> {
  const { remote } = context;
  const [sources, target] = [words.slice(0, -1), words[words.length - 1]];
  const intoFolder = (await remote.statIfThere(target))?.isFolder;
  if (!intoFolder && (sources.length > 1 || isWildcard(sources[0]))) {
    throw new InputError(`${target} must be a folder, to take several files.`);
  }
  await forMatches(context, sources, async (source) => {
    const to = intoFolder ? `${target}/${posix.basename(source)}` : target;
    await remote.rename(source, to);
    return `${remote.resolve(source)} -> ${remote.resolve(to)}`;
  });
}

function chmod(context: Context, [mode, ...patterns]: string[]): Promise<void> {
  const change = modeChange(mode);
  const octal = (bits: number): string => (bits & 0o7777).toString(8).padStart(4, '0');
  return forMatches(context, patterns, async (path) => {
    const { mode: before = 0 } = await context.remote.stat(path);
    await context.remote.change(path, { mode: change(before) });
    return `${context.remote.resolve(path)}: ${octal(before)} -> ${octal(change(before))}`;
  });
}

export const FILE_COMMANDS: Command[] = [
  { names: ['dir', 'ls'], usage: '[FOLDER][/PATTERN]', summary: 'list remote files', run: listFiles },
  {
    names: ['chmod'],
    usage: 'MODE PATTERN...',
    summary: 'change permissions, as in 640 or go-w',
    needs: 2,
    run: chmod,
  },
  {
    names: ['del', 'rm', 'delete'],
    usage: 'PATTERN...',
    summary: 'delete remote files',
    needs: 1,
    run: (context, words) => forMatches(context, words, acting(context, 'unlink', 'rm')),
  },
  {
    names: ['mkdir'],
    usage: 'FOLDER...',
    summary: 'make remote folders',
    needs: 1,
    run: (context, words) => forEach(context, words, acting(context, 'mkdir', 'mkdir')),
  },
  {
    names: ['rmdir'],
    usage: 'PATTERN...',
    summary: 'remove empty remote folders',
    needs: 1,
    run: (context, words) => forMatches(context, words, acting(context, 'rmdir', 'rmdir')),
  },
  {
    names: ['mv', 'ren', 'rename'],
    usage: 'PATTERN... TARGET',
    summary: 'move or rename remote files',
    needs: 2,
    run: move,
  },
];
