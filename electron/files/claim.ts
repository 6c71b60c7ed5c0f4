import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { constants } from 'node:fs';
import { type FileHandle, open, realpath } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf } from './fault';

export type Unclaim = () => Promise<unknown>;

/** Flags for opening, which Node passes on but has no names for. */
const MACOS = { lock: 0x20 };
const WINDOWS = { unshared: 0x1000_0000, deleteOnClose: 0x40 };
const TAKEN_CODES = ['EADDRINUSE', 'EAGAIN', 'EBUSY'];
/** Some versions of Node pad a socket's name to this length and some do not, so it is given in full. */
const SOCKET_NAME_BYTES = 108;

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

/** The socket is one of Linux's abstract ones, which have no file. */
async function holdSocket(name: string): Promise<Unclaim> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(`\0${name}`.padEnd(SOCKET_NAME_BYTES, '\0')), 'listening');
  return () => new Promise((resolve) => server.close(resolve));
}

async function hold(path: string, file: FileHandle): Promise<Unclaim> {
  if (process.platform === 'darwin')
    return holdFile(path, constants.O_RDONLY | constants.O_NONBLOCK | MACOS.lock);
  const name = `bodeterm-file-${createHash('sha256')
    .update(await identityOf(path, file))
    .digest('hex')}`;
  if (process.platform !== 'win32') return holdSocket(name);
  // The file itself must stay open to readers, so another stands for it.
  const flags = constants.O_RDWR | constants.O_CREAT | WINDOWS.unshared | WINDOWS.deleteOnClose;
  return holdFile(join(tmpdir(), name), flags);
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
