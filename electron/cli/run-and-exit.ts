import { join } from 'node:path';

export async function runAndExit(words: string[]): Promise<void> {
  // `analyze` has a bundle of its own, since merely reading the others' code would take a tenth of its time.
  const bundle = join(__dirname, words[0] === 'analyze' ? 'analyze.js' : 'commands.js');
  const code: number = await require(bundle).run(words);
  // Once both streams are flushed there is no need to wait for the JIT's background work.
  process.stderr.write('', () => process.stdout.write('', () => process.exit(code)));
}
