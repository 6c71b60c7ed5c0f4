import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  root: fileURLToPath(new URL('..', import.meta.url)),
  test: {
    // Packaging is slow and needs the npm registry, so its tests run only under `--mode package`.
    include: [mode === 'package' ? 'test/package/*.test.ts' : 'test/!(package)/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // These only bound a hang. No test passes or fails on speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 40_000, interval: 50 } },
    maxWorkers: 2,
  },
}));
