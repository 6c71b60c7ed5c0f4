import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { LongFirst } from './support/long-first.mts';

export default defineConfig(({ mode }) => ({
  root: fileURLToPath(new URL('..', import.meta.url)),
  test: {
    // These two folders are slow and need the npm registry, so each runs only under a `--mode` of its name.
    include: [
      ['package', 'systems'].includes(mode)
        ? `test/${mode}/*.test.ts`
        : 'test/!(package|systems)/**/*.test.ts',
    ],
    globalSetup: 'test/support/global-setup.ts',
    // These only bound a hang. No test passes or fails on speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 40_000, interval: 50 } },
    maxWorkers: 2,
    // A worker keeps its modules, and their compiled code, from file to file. So a test must undo what it stubs.
    isolate: false,
    sequence: { sequencer: LongFirst },
  },
}));
