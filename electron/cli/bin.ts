#!/usr/bin/env node
import { loadCommands } from './load-commands';

const words = process.argv.slice(2);
void loadCommands(words)(words).then((code) => {
  // Once both streams are flushed there is no need to wait for the JIT's background work.
  process.stderr.write('', () => process.stdout.write('', () => process.exit(code)));
});
