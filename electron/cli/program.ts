import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { addAnalyze } from './analyze';
import { addLinkCommands } from './link-commands';
import { addModelCommands } from './model-commands';
import { EXIT, reportError } from './output';
import { addRunDirectoryCommands } from './run-directory';
import { parseSessionFlags } from './session-flags';
import { addSimulate } from './simulate';

/** Subcommands that take PuTTY's flags, which are picked out before the rest is parsed. */
const TAKES_SESSION_FLAGS = ['record', 'sftp'];

function buildProgram(sessionFlags = parseSessionFlags([])): Command {
  const program = new Command('bodeterm')
    .description('A serial terminal and frequency-response lab. With no command, it opens the window.')
    .usage(
      '[FILE...] [-serial PATH] [-sercfg 1000000,8,n,1,N] [-sessionlog FILE] [-load NAME]\n       bodeterm COMMAND ...',
    )
    .version(version)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  addAnalyze(program);
  addRunDirectoryCommands(program);
  addSimulate(program);
  addModelCommands(program);
  addLinkCommands(program, sessionFlags);
  return program;
}

/** Whether the words are for a subcommand, which needs no window. */
export function isSubcommand([first]: string[]): boolean {
  const names = buildProgram().commands.flatMap((command) => [command.name(), ...command.aliases()]);
  return [...names, 'help', '--help', '-h', '--version', '-V'].includes(first);
}

/** Runs a subcommand and returns its exit code. */
export async function runSubcommand(words: string[]): Promise<number> {
  // A reader such as `head` may close the pipe early, which is no fault of ours.
  process.stdout.on('error', () => {});
  try {
    const flags = TAKES_SESSION_FLAGS.includes(words[0])
      ? parseSessionFlags(words.slice(1), words[0] === 'sftp')
      : undefined;
    await buildProgram(flags).parseAsync(flags ? [words[0], ...flags.rest] : words, { from: 'user' });
    return Number(process.exitCode ?? EXIT.ok);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badUsage;
    return reportError(error);
  }
}
