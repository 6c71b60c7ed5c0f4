import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findElectron } from '../../electron/launch/find-electron';
import { startDisplay } from './display';

/** Gives the tests a display, an Electron and a scratch folder. Returns what clears them away. */
export default async function setUp(project?) {
  const scratch = mkdtempSync(join(tmpdir(), 'bodeterm-'));
  process.env.BODETERM_TEST_SCRATCH = scratch;
  // Code that a test runs in its own process must not touch the user's settings either.
  process.env.BODETERM_CONFIG_DIR = join(scratch, 'config');
  process.env.BODETERM_TEST_ELECTRON = JSON.stringify(findElectron(process.cwd()));
  const stopDisplay = await startDisplay(project?.vitest.config.maxWorkers);
  return () => {
    stopDisplay();
    rmSync(scratch, { recursive: true, force: true });
  };
}
