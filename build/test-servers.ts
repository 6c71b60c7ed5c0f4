import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached, type RunThere } from '../electron/launch/cache';

const SERVER_PACKAGES = ['openssh-server', 'ser2net'];

/** The system's package lists may be missing or stale, and only root could renew them. */
function download(scratch: string, run: RunThere): void {
  try {
    run('apt-get', ['download', ...SERVER_PACKAGES]);
  } catch {
    mkdirSync(join(scratch, 'lists', 'partial'), { recursive: true });
    const ownLists = ['-o', `Dir::State::Lists=${join(scratch, 'lists')}`, '-o', `Dir::Cache=${scratch}`];
    run('apt-get', [...ownLists, 'update']);
    run('apt-get', [...ownLists, 'download', ...SERVER_PACKAGES]);
  }
}

/**
 * The folder that holds sshd and ser2net. Installing those packages would start and enable them as services,
 * so they are only unpacked, which runs none of their scripts and needs no root.
 */
export function unpackedServers(): string {
  const release = /^VERSION_CODENAME=(\w+)/m.exec(readFileSync('/etc/os-release', 'utf8'))?.[1] ?? 'linux';
  return cached(`test-servers-${release}-${process.arch}`, (scratch, run) => {
    download(scratch, run);
    const root = join(scratch, 'root');
    const packages = readdirSync(scratch).filter((name) => name.endsWith('.deb'));
    for (const name of packages) run('dpkg-deb', ['--extract', name, root]);
    const needs = packages.map((name) => run('dpkg-deb', ['--field', name, 'Depends']));
    writeFileSync(join(root, 'depends'), needs.join(','));
    return root;
  });
}

/** The libraries that they need, by this release's names. None of these is a service. */
export function serverLibraries(): string[] {
  const needs = readFileSync(join(unpackedServers(), 'depends'), 'utf8').split(',');
  return [...new Set(needs.flatMap((need) => /^\s*(z?lib[\w.+-]+)/.exec(need)?.[1] ?? []))];
}
