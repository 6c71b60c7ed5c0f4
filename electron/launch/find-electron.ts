import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { FALLBACK, fallbackElectron } from './fallback-electron';
import { isRoot } from './system-packages';

/** How to start our app in Electron. The user's own arguments go after `args`. */
export interface ElectronCommand {
  executable: string;
  args: string[];
  env: Record<string, string>;
  /** Set when the fallback is used. */
  notice: string | null;
}

const DOWNLOAD_LIMIT_MS = 10 * 60_000;

/** Electron's downloader needs `require` of ES modules, which came with Node 20.19 and 22.12. */
export function downloaderFault(nodeVersion: string): string | null {
  const [major, minor] = nodeVersion.split('.').map(Number);
  const works = major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19);
  return works
    ? null
    : `Electron's downloader does not run on Node ${nodeVersion}. Install Node 22.12 or later.`;
}

function currentElectron(root: string): string | null {
  const folder = dirname(createRequire(join(root, 'package.json')).resolve('electron/package.json'));
  const installed = (): string | null => {
    const record = join(folder, 'path.txt');
    const executable = existsSync(record) ? join(folder, 'dist', readFileSync(record, 'utf8').trim()) : null;
    return executable && existsSync(executable) ? executable : null;
  };
  if (!installed()) {
    const fault = downloaderFault(process.versions.node);
    if (fault) throw new InputError(fault);
    process.stderr.write('Downloading Electron...\n');
    spawnSync(process.execPath, [join(folder, 'install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_LIMIT_MS,
    });
  }
  return installed();
}

/** `root` is the folder with our package.json. */
export function findElectron(root: string): ElectronCommand {
  // Chromium's sandbox refuses to run as root. Everyone else keeps it.
  const switches = isRoot() ? ['--no-sandbox'] : [];
  const current = currentElectron(root);
  if (current) return { executable: current, args: [...switches, root], env: {}, notice: null };
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new InputError('Electron could not be downloaded. Run "npx install-electron" to see why.');
  }
  return {
    executable: fallbackElectron(),
    args: switches,
    env: { BODETERM_MAIN: join(root, 'dist', 'main.js') },
    notice:
      `Notice: the current Electron could not be downloaded, so the fallback, Electron ${FALLBACK.version} ` +
      'from npm, is used. It is old and gets no security fixes.',
  };
}
