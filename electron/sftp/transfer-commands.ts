import { basename, posix } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { plural } from '../../shared/common/text';
import { isWildcard } from '../files/patterns';
import type { Command, Context } from './context';
import { localNameFor } from './copy';
import { expandLocal, expandRemote, spelling } from './expand';
import { copyEach, download, FolderError, upload } from './transfer';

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

function transferCommand(name: string, summary: string): Command {
  const [many, resume, gets] = [name.startsWith('m'), name.startsWith('re'), name.endsWith('get')];
  const run = async (context: Context, words: string[]): Promise<void> => {
    const { remote } = context;
    const { recursive, names } = takeOptions(words);
    let faults = 0;
    // As in PSFTP, one file's failure does not stop the others, and the command fails at its end.
    const onFault = (error: unknown): void => {
      if (error instanceof FolderError)
        context.print(`${error.folder}: skipped, as it is a folder. Add -r to take it.`);
      else {
        faults++;
        context.sayFault(error);
      }
    };
    const options = { ...context.transfer, recursive, resume, onFault };
    const move = (source: string, target?: string): Promise<void> =>
      gets
        ? download(remote, source, target ?? localNameFor(source), options)
        : upload(remote, source, target ?? basename(source), options);
    if (!many) await move(gets ? await spelling(remote, names[0]) : names[0], names[1]);
    else {
      await copyEach(remote, names, options, async (pattern) => {
        // PSFTP's mget goes on here, and scripts may count on that.
        if (gets && isWildcard(posix.dirname(pattern)))
          return context.print(`${pattern}: passed over, as only the last part of a path may hold wildcards`);
        const sources = await (gets ? expandRemote(context, pattern) : expandLocal(pattern));
        await copyEach(remote, sources, options, move);
      });
    }
    if (faults > 0) throw new InputError(`${name}: ${plural(faults, 'file')} could not be copied.`);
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
