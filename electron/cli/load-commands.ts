import { join } from 'node:path';

/** `analyze` has a bundle of its own, since merely reading the others' code would take a tenth of its time. */
export function loadCommands([first]: string[]): (words: string[]) => Promise<number> {
  return require(join(__dirname, first === 'analyze' ? 'analyze.js' : 'commands.js')).run;
}
