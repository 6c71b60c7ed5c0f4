import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { constants } from 'node:fs';
import { type FileHandle, open, realpath } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf } from './fault';

export type Unclaim = () => Promise<unknown>;

/** Flags for opening, which Node passes on but has no names for. */
const MACOS = { lock: 0x20 };
const WINDOWS = { unshared: 0x1000_0000, deleteOnClose: 0x40 };
const TAKEN_CODES = ['EAGAIN', 'EBUSY'];
const FLOCK_TAKEN = 1;

/** The same for every name and link that leads to the file. Some network drives give no file numbers. */
export async function identityOf(path: string, file: FileHandle): Promise<string> {
  const { dev, ino } = await file.stat({ bigint: true });
  return ino > 0
    ? `${BigInt.asUintN(32, dev)}:${ino}`
    : (await realpath(path).catch(() => path)).toLowerCase();
}

async function holdFile(path: string, flags: number): Promise<Unclaim> {
  const held = await open(path, flags);
  return () => held.close();
}

/** Node cannot lock a file on Linux. A lock that `flock` takes on our descriptor lasts until we close that. */
async function lockDescriptor(file: FileHandle): Promise<Unclaim | null> {
  const [status] = await once(
    spawn('flock', ['-n', '3'], { stdio: ['ignore', 'ignore', 'ignore', file.fd] }),
    'exit',
  );
  return status === FLOCK_TAKEN ? null : async () => {};
}

async function hold(path: string, file: FileHandle): Promise<Unclaim | null> {
  if (process.platform === 'darwin')
    return holdFile(path, constants.O_RDONLY | constants.O_NONBLOCK | MACOS.lock);
  if (process.platform !== 'win32') return lockDescriptor(file);
  // The file itself must stay open to readers, so another stands for it.
  const name = createHash('sha256')
    .update(await identityOf(path, file))
    .digest('hex');
  const flags = constants.O_RDWR | constants.O_CREAT | WINDOWS.unshared | WINDOWS.deleteOnClose;
  return holdFile(join(tmpdir(), `bodeterm-${name}`), flags);
}

/**
 * Claims an open file against every other bodeterm on this computer; null if one has it. The system holds the
 * claim, so only one of two rivals can win, a crash gives it up, and no lock file is left about.
 */
export async function claim(path: string, file: FileHandle): Promise<Unclaim | null> {
  try {
    return await hold(path, file);
  } catch (error) {
    // Where no claim can be made at all, a log without one is better than none.
    return TAKEN_CODES.includes(codeOf(error) ?? '') ? null : async () => {};
  }
}
