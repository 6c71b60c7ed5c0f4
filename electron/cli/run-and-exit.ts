import { join } from 'node:path';
import { loadBundle } from '../launch/code-cache';

type Commands = typeof import('./program');

export async function runAndExit(words: string[]): Promise<void> {
  // `analyze` has a bundle of its own, since merely reading the others' code would take a tenth of its time.
  const bundle = join(__dirname, words[0] === 'analyze' ? 'analyze.js' : 'commands.js');
  // The output is flushed by then, and there is no need to wait for the JIT's background work.
  process.exit(await loadBundle<Commands>(bundle).run(words));
}
