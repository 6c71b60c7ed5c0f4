import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { EXIT, printText, reportError, say, UsageError } from '../command/output';
import { expandWildcards } from '../files/wildcards';

/** The names that commands give to arguments which are files or folders. */
const PATH_ARGUMENTS = ['path', 'run'];

function expandPathArguments(command: Command): void {
  for (const [index, argument] of command.registeredArguments.entries()) {
    const given: string | string[] | undefined = command.processedArgs[index];
    if (given === undefined || !PATH_ARGUMENTS.includes(argument.name())) continue;
    const paths = [given].flat().flatMap(expandWildcards);
    if (!argument.variadic && paths.length > 1)
      throw new UsageError(`${given} matches ${paths.length} names. Give one at a time.`);
    command.processedArgs[index] = argument.variadic ? paths : paths[0];
  }
}

export function newProgram(): Command {
  return new Command('bodeterm')
    .description('A serial terminal and frequency-response lab. With no command, it opens the window.')
    .usage(
      '[FILE...] [-serial PATH] [-sercfg LIST] [-sessionlog FILE] [-load NAME]\n       bodeterm COMMAND ...',
    )
    .version(version)
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({ writeOut: printText, writeErr: (text) => say(text.replace(/\n$/, '')) })
    .hook('preAction', (_program, command) => expandPathArguments(command))
    .exitOverride();
}

/** Runs a subcommand and returns its exit code. */
export async function runProgram(program: Command, words: string[]): Promise<number> {
  try {
    await program.parseAsync(words, { from: 'user' });
    return Number(process.exitCode ?? EXIT.ok);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badUsage;
    return reportError(error);
  }
}
