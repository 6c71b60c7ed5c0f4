import { spawnSync } from 'node:child_process';
import { InputError } from '../../shared/common/errors';

/** What Electron and the port list need, by Debian 12's names. */
export const APP_PACKAGES = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1', 'fonts-dejavu-core', 'udev'];

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** Null where there is no dpkg to ask. Newer releases have added `t64` to some names. */
function missingPackages(wanted: string[]): string[] | null {
  const format = ['db:Status-Status', 'Package'].map((field) => `\${${field}}`).join(' ');
  const query = spawnSync('dpkg-query', ['-W', '-f', `${format}\n`], { encoding: 'utf8' });
  if (query.status !== 0) return null;
  const installed = new Set(query.stdout.split('\n'));
  return wanted.filter(
    (name) => !installed.has(`installed ${name}`) && !installed.has(`installed ${name}t64`),
  );
}

function currentName(name: string): string {
  const renamed =
    name.startsWith('lib') && spawnSync('apt-cache', ['show', `${name}t64`], { encoding: 'utf8' }).stdout;
  return renamed ? `${name}t64` : name;
}

/** On Debian and its kin: installs what is missing when root, and otherwise throws the one command to run. */
export function ensurePackages(wanted: string[]): void {
  const missing = process.platform === 'linux' ? missingPackages(wanted) : null;
  if (!missing?.length) return;
  const install = (): string[] => ['install', '-y', '--no-install-recommends', ...missing.map(currentName)];
  const command = (): string => `sudo apt-get update && sudo apt-get ${install().join(' ')}`;
  if (!isRoot())
    throw new InputError(`Some system packages are missing. Run this, then try again:\n\n  ${command()}\n`);
  process.stderr.write(`Installing system packages: ${missing.join(' ')}\n`);
  const apt = (args: string[]): boolean =>
    spawnSync('apt-get', ['-qq', '-o', 'DPkg::Lock::Timeout=120', ...args], {
      stdio: ['ignore', 'ignore', 'inherit'],
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    }).status === 0;
  apt(['update']);
  if (!apt(install()))
    throw new InputError(`Installing them failed. Run this to see why:\n\n  ${command()}\n`);
}
