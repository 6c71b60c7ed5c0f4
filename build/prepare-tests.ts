import { join } from 'node:path';
import { reportError } from '../electron/command/output';
import { findElectron } from '../electron/launch/find-electron';
import { APP_PACKAGES, ensurePackages } from '../electron/launch/system-packages';
import { serverLibraries } from './test-servers';

/** The real parts that the tests run against. None may bring a service with it: see `unpackedServers`. */
const TEST_PACKAGES = [
  'x11-utils',
  'openssh-client',
  'libnss-wrapper',
  'putty-tools',
  'arduino-builder',
  'arduino-core-avr',
  'xvfb',
  'socat',
  'g++',
  'octave',
  'octave-control',
  'python3',
  'zip',
];

try {
  ensurePackages([...APP_PACKAGES, ...TEST_PACKAGES, ...serverLibraries()]);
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
