import { execSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, type Configuration } from 'electron-builder';
import { reportError, say } from '../electron/command/output';
import { FALLBACK } from '../electron/launch/fallback-electron';
import { findElectron } from '../electron/launch/find-electron';
import manifest from '../package.json';
import { InputError } from '../shared/common/errors';
import { CONFIGURATION } from './electron-builder.config';

const root = join(__dirname, '..');
const unpackedOnly = process.argv.includes('--dir');

/** Gathers only what runs. Electron is a dependency for those who install from npm, but not of the app. */
function stage(): void {
  const folder = join(root, CONFIGURATION.directories.app);
  rmSync(folder, { recursive: true, force: true });
  for (const part of ['dist', 'firmware', 'LICENSE', 'package-lock.json']) {
    cpSync(join(root, part), join(folder, part), { recursive: true });
  }
  const { name, version, description, license, author, main } = manifest;
  const { electron: _, ...dependencies } = manifest.dependencies;
  // A .deb must name a home page. Whoever publishes one gives theirs.
  const homepage = process.env.BODETERM_HOMEPAGE;
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ name, version, description, license, author, homepage, main, dependencies }),
  );
  execSync('npm install --omit=optional --ignore-scripts --prefer-offline --loglevel=error', {
    cwd: folder,
    stdio: 'inherit',
  });
}

function withFallback(executable: string): Configuration {
  if (!unpackedOnly)
    throw new InputError(
      'Installers need the current Electron, which cannot be downloaded. Add --dir to test.',
    );
  say('This build holds the fallback Electron. It is for testing, and must not be given to anyone.');
  // The fallback is older than that fuse.
  const { grantFileProtocolExtraPrivileges: _, ...electronFuses } = CONFIGURATION.electronFuses;
  return {
    ...CONFIGURATION,
    electronFuses,
    electronVersion: FALLBACK.version,
    electronDist: dirname(executable),
    afterExtract: ({ appOutDir }) => rmSync(join(appOutDir, 'resources', 'app'), { recursive: true }),
  };
}

async function main(): Promise<void> {
  const { executable, notice } = findElectron(root);
  const { version } = JSON.parse(readFileSync(require.resolve('electron/package.json'), 'utf8'));
  const config = notice ? withFallback(executable) : { ...CONFIGURATION, electronVersion: version };
  stage();
  await build({ projectDir: root, config, dir: unpackedOnly, publish: 'never' });
}

main().catch((error) => {
  process.exitCode = reportError(error);
});
