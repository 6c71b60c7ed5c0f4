import { join } from 'node:path';
import { reportError } from '../electron/cli/output';
import { findElectron } from './launch/find-electron';
import { APP_PACKAGES, ensurePackages } from './launch/system-packages';

/** The real parts that the tests run against. */
const TEST_PACKAGES = [
  'x11-utils',
  'openssh-server',
  'openssh-client',
  'ser2net',
  'putty-tools',
  'arduino-builder',
  'arduino-core-avr',
  'xvfb',
  'socat',
  'octave',
  'octave-control',
  'python3',
  'zip',
];

try {
  ensurePackages([...APP_PACKAGES, ...TEST_PACKAGES]);
  const { notice } = findElectron(join(__dirname, '..'));
  if (notice) process.stderr.write(`${notice}\n`);
  if (!process.env.BODETERM_REFERENCE) {
    process.stderr.write(
      'BODETERM_REFERENCE is not set, so the checks on real recordings in test/reference are skipped.\n',
    );
  }
} catch (error) {
  process.exitCode = reportError(error);
}
