#!/usr/bin/env node
import { reportError } from './output';
import { isSubcommand, runSubcommand } from './program';

async function run(words: string[]): Promise<number> {
  if (isSubcommand(words)) return runSubcommand(words);
  const { launchWindow } = await import('../../build/launch/launch-window');
  return launchWindow(words);
}

void run(process.argv.slice(2))
  .catch(reportError)
  .then((code) => {
    process.exitCode = code;
  });
