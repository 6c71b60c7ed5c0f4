import { exactWords } from '../command/exact-words';
import { withGuardedOutput } from '../command/output';
import { type Dialect, parseSessionFlags } from '../command/session-flags';
import { addAnalyze } from './analyze';
import { addLinkCommands } from './link-commands';
import { addModelCommands } from './model-commands';
import { addRunDirectoryCommands } from './run-directory';
import { newProgram, runProgram } from './run-program';
import { addSimulate } from './simulate';
import { isSubcommand } from './subcommands';

/** Subcommands that take PuTTY's flags, which are picked out before the rest is parsed. */
const DIALECTS: Partial<Record<string, Dialect>> = {
  record: 'putty',
  sftp: 'files',
  psftp: 'files',
  pscp: 'files',
  scp: 'files',
  plink: 'plink',
  ssh: 'plink',
};

function runSubcommand([name, ...words]: string[]): Promise<number> {
  const dialect = DIALECTS[name];
  const flags = parseSessionFlags(dialect ? exactWords(words) : [], dialect);
  const program = newProgram();
  addAnalyze(program);
  addRunDirectoryCommands(program);
  addSimulate(program);
  addModelCommands(program);
  addLinkCommands(program, flags);
  return runProgram(program, [name, ...(dialect ? flags.rest : words)]);
}

/** Does what the words ask, and returns the exit code. */
export function run(words: string[]): Promise<number> {
  return withGuardedOutput(async () =>
    isSubcommand(words)
      ? runSubcommand(words)
      : (await import('../launch/launch-window')).launchWindow(words),
  );
}
