import { execFile } from 'node:child_process';
import { readdir, readFile, readlink, realpath } from 'node:fs/promises';
import { printable } from '../../shared/common/text';
import { namesOfPort } from './port-list';

async function holdersInProc(device: string): Promise<string[]> {
  const pids = (await readdir('/proc')).filter((name) => /^\d+$/.test(name) && Number(name) !== process.pid);
  const holders: string[] = [];
  for (const pid of pids) {
    // Processes come and go, and other users' are closed to us.
    const descriptors = await readdir(`/proc/${pid}/fd`).catch(() => []);
    const targets = await Promise.all(
      descriptors.map((fd) => readlink(`/proc/${pid}/fd/${fd}`).catch(() => '')),
    );
    if (!targets.includes(device)) continue;
    const name = await readFile(`/proc/${pid}/comm`, 'utf8').catch(() => 'a program');
    holders.push(`${printable(name.trim())} (process ${pid})`);
  }
  return holders;
}

async function holdersByLsof(device: string): Promise<string[]> {
  // lsof counts it a failure when either name is unused, and still lists who has the other.
  const stdout = await new Promise<string>((resolve) =>
    execFile('lsof', ['-F', 'pc', ...namesOfPort(device)], { timeout: 3000 }, (_error, text) =>
      resolve(text),
    ),
  );
  return [...stdout.matchAll(/^p(\d+)\nc(.*)$/gm)]
    .filter(([, pid]) => Number(pid) !== process.pid)
    .map(([, pid, name]) => `${printable(name)} (process ${pid})`);
}

/** The other programs that have a port open, as far as the system tells. Windows does not. */
export async function portHolders(path: string): Promise<string[]> {
  if (process.platform === 'win32') return [];
  const find = process.platform === 'linux' ? holdersInProc : holdersByLsof;
  return realpath(path)
    .then(find)
    .catch(() => []);
}
