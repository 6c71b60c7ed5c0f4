import { spawnSync } from 'node:child_process';
import { InputError } from '../../shared/common/errors';
import type { Command, Context } from './context';
import { spelling } from './expand';
import { FILE_COMMANDS } from './file-commands';
import { splitWords } from './syntax';
import { TRANSFER_COMMANDS } from './transfer-commands';

const QUIT: Command = {
  names: ['quit', 'bye', 'exit'],
  usage: '',
  summary: 'end the session',
  run: () => {},
};

function help({ print }: Context, words: string[]): void {
  for (const { names, usage, summary } of words.length ? words.map(commandNamed) : COMMANDS) {
    print(`${`${names.join(', ')} ${usage}`.padEnd(36)} ${summary}`);
  }
}

function runLocally(_: Context, [line]: string[]): void {
  const { status } = spawnSync(line, { shell: true, stdio: 'inherit' });
  if (status !== 0) throw new InputError(`The local command failed with status ${status}.`);
}

const COMMANDS: Command[] = [
  {
    names: ['open'],
    usage: '[USER@]HOST [PORT]',
    summary: 'connect',
    needs: 1,
    run: (context, [host, port]) => context.open(host, port),
  },
  { names: ['close'], usage: '', summary: 'disconnect', run: (context) => context.close() },
  QUIT,
  { names: ['help'], usage: '[COMMAND]', summary: 'show this', run: help },
  {
    names: ['cd'],
    usage: '[FOLDER]',
    summary: 'change the remote folder',
    run: async ({ remote, print }, [folder]) => {
      await remote.changeFolder(await spelling(remote, folder ?? remote.home));
      print(`Remote directory is now ${remote.folder}`);
    },
  },
  {
    names: ['pwd'],
    usage: '',
    summary: 'show the remote folder',
    run: ({ remote, print }) => print(`Remote directory is ${remote.folder}`),
  },
  {
    names: ['lcd'],
    usage: 'FOLDER',
    summary: 'change the local folder',
    needs: 1,
    run: ({ print }, [folder]) => {
      process.chdir(folder);
      print(`New local directory is ${process.cwd()}`);
    },
  },
  {
    names: ['lpwd'],
    usage: '',
    summary: 'show the local folder',
    run: ({ print }) => print(`Current local directory is ${process.cwd()}`),
  },
  ...TRANSFER_COMMANDS,
  ...FILE_COMMANDS,
  { names: ['!'], usage: 'COMMAND', summary: 'run a local command', needs: 1, run: runLocally },
];

function commandNamed(name: string): Command {
  const command = COMMANDS.find(({ names }) => names.includes(name));
  if (!command) throw new InputError(`There is no command "${name}". Type help for the list.`);
  return command;
}

/** Runs one line of PSFTP's language. Throws if it fails, and returns false if it ends the session. */
export async function interpret(context: Context, text: string): Promise<boolean> {
  const line = text.trim();
  if (line === '' || line.startsWith('#')) return true;
  const [name, ...words] = line.startsWith('!') ? ['!', line.slice(1) || ' '] : splitWords(line);
  const command = commandNamed(name);
  if (words.length < (command.needs ?? 0)) throw new InputError(`Write it as: ${name} ${command.usage}`);
  await command.run(context, words);
  return command !== QUIT;
}
