import { basename, posix } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { isWildcard } from '../files/patterns';
import type { Command, Context } from './context';
import { expandLocal, expandRemote } from './expand';
import { download, isSafeName, upload } from './transfer';

function takeOptions(words: string[]): { recursive: boolean; names: string[] } {
  const names = [...words];
  let recursive = false;
  while (names[0]?.startsWith('-')) {
    const option = names.shift();
    if (option === '--') break;
    if (option !== '-r')
      throw new InputError(`There is no option ${option}. Put -- before a name that begins with a dash.`);
    recursive = true;
  }
  if (names.length === 0) throw new InputError('A file name is needed.');
  return { recursive, names };
}

/** The name that a remote file gets here. A folder given as `.` is fetched into this one. */
function localNameFor(source: string): string {
  const name = posix.basename(source);
  if (name !== '.' && !isSafeName(name)) throw new InputError(`Give a local name for ${source}.`);
  return name;
}

function transferCommand(name: string, summary: string): Command {
  const [many, resume, gets] = [name.startsWith('m'), name.startsWith('re'), name.endsWith('get')];
  const run = async (context: Context, words: string[]): Promise<void> => {
    const { remote } = context;
    const { recursive, names } = takeOptions(words);
    const options = { ...context.transfer, recursive, resume };
    const move = (source: string, target?: string): Promise<void> =>
      gets
        ? download(remote, source, target ?? localNameFor(source), options)
        : upload(remote, source, target ?? basename(source), options);
    if (!many) return move(names[0], names[1]);
    for (const pattern of names) {
      if (gets && isWildcard(posix.dirname(pattern))) {
        // PSFTP's mget goes on here, and scripts may count on that.
        context.print(`${pattern}: passed over, as only the last part of a path may hold wildcards`);
        continue;
      }
      for (const source of gets ? await expandRemote(context, pattern) : expandLocal(pattern))
        await move(source);
    }
  };
  return { names: [name], usage: `[-r] [--] ${many ? 'PATTERN...' : 'SOURCE [TARGET]'}`, summary, run };
}

export const TRANSFER_COMMANDS = [
  transferCommand('get', 'download a file, or with -r a folder'),
  transferCommand('put', 'upload a file, or with -r a folder'),
  transferCommand('mget', 'download all that match'),
  transferCommand('mput', 'upload all that match'),
  transferCommand('reget', 'go on with a download that was cut off'),
  transferCommand('reput', 'go on with an upload that was cut off'),
];
