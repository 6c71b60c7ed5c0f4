import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { EXIT, printText, reportError, say } from './output';

export function newProgram(): Command {
  return new Command('bodeterm')
    .description('A serial terminal and frequency-response lab. With no command, it opens the window.')
    .usage(
      '[FILE...] [-serial PATH] [-sercfg LIST] [-sessionlog FILE] [-load NAME]\n       bodeterm COMMAND ...',
    )
    .version(version)
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({ writeOut: printText, writeErr: (text) => say(text.replace(/\n$/, '')) })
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
