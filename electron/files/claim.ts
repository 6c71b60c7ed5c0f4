import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { constants } from 'node:fs';
import { type FileHandle, open, realpath } from 'node:fs/promises';
import { createServer } from 'node:net';
import { codeOf } from './fault';

export type Unclaim = () => Promise<unknown>;

/** macOS takes a lock as it opens a file. Node has no name for that flag. */
const O_EXLOCK = 0x20;
/** Some versions of Node pad a socket's name to this length and some do not, so it is given in full. */
const SOCKET_NAME_BYTES = 108;

/** The same for every name and link that leads to the file. Some network drives give no file numbers. */
export async function identityOf(path: string, file: FileHandle): Promise<string> {
  const { dev, ino } = await file.stat({ bigint: true });
  return ino > 0
    ? `${BigInt.asUintN(32, dev)}:${ino}`
    : (await realpath(path).catch(() => path)).toLowerCase();
}

async function lockFile(path: string): Promise<Unclaim> {
  const lock = await open(path, constants.O_RDONLY | constants.O_NONBLOCK | O_EXLOCK);
  return () => lock.close();
}

async function holdName(identity: string): Promise<Unclaim> {
  const name = `bodeterm-file-${createHash('sha256').update(identity).digest('hex')}`;
  const server = createServer((socket) => socket.destroy()).unref();
  server.listen(
    process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `\0${name}`.padEnd(SOCKET_NAME_BYTES, '\0'),
  );
  await once(server, 'listening');
  return () => new Promise((resolve) => server.close(resolve));
}

/**
 * Claims an open file against every other bodeterm on this computer; null if one has it. The system holds the
 * claim, so only one of two rivals can win, a crash gives it up, and no lock file is left about.
 */
export async function claim(path: string, file: FileHandle): Promise<Unclaim | null> {
  try {
    return process.platform === 'darwin'
      ? await lockFile(path)
      : await holdName(await identityOf(path, file));
  } catch (error) {
    // Where no claim can be made at all, a log without one is better than none.
    return ['EADDRINUSE', 'EAGAIN'].includes(codeOf(error) ?? '') ? null : async () => {};
  }
}
