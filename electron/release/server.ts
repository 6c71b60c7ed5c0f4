import { randomBytes } from 'node:crypto';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { remove, temporaryFolder } from '../files/disk';
import { attempted, blocking, type DiskWork, inBackground } from '../files/disk-work';
import { replaceFile } from '../files/write-files';
import { configFolder } from '../settings/places';
import type { PortLoan } from './port-loan';

/** How to reach one running bodeterm. Only its user can read this, and the token proves that they did. */
export interface Doorway {
  version: 1;
  socket: string;
  token: string;
  /** Sent in the token's place, it only asks which port is open. Earlier releases have none. */
  questionToken?: string;
}

const RELEASED = 'released\n';

export function doorwayFolder(): string {
  return join(configFolder(), 'running');
}

/** The port stays lent for as long as the client stays connected, so a client that dies gives it back. */
function serve(socket: Socket, token: string, questionToken: string, loan: PortLoan): void {
  let heard = '';
  const closed = new Promise((resolve) => socket.on('error', () => {}).on('close', resolve));
  const onData = async (text: Buffer): Promise<void> => {
    heard += text;
    if (heard.length < token.length) return;
    socket.off('data', onData);
    if (heard !== token) {
      if (heard === questionToken) socket.end(`${loan.port}\n`);
      else socket.destroy();
      return;
    }
    const giveBack = await loan.borrow();
    socket.write(RELEASED);
    await closed;
    giveBack();
  };
  socket.on('data', onData).unref();
}

/** Lets `bodeterm release` reach this process. Returns the function that stops that. */
export function serveRelease(loan: PortLoan, onFault: (error: unknown) => void): () => void {
  const record = join(doorwayFolder(), `${process.pid}.json`);
  const [token, questionToken] = [randomBytes(24).toString('hex'), randomBytes(24).toString('hex')];
  const server = createServer((socket) => serve(socket, token, questionToken, loan))
    .on('error', onFault)
    .unref();
  const leftovers = [record];
  function* announce(): DiskWork<void> {
    const folder = yield* temporaryFolder();
    leftovers.push(folder);
    const pipe = `\\\\.\\pipe\\bodeterm-${randomBytes(12).toString('hex')}`;
    const doorway: Doorway = {
      version: 1,
      socket: process.platform === 'win32' ? pipe : join(folder, 'release'),
      token,
      questionToken,
    };
    server.listen(doorway.socket);
    yield* replaceFile(record, JSON.stringify(doorway), 0o600);
  }
  inBackground(announce()).catch(onFault);
  return () => {
    if (!server.listening) return;
    server.close();
    for (const path of leftovers) blocking(attempted(remove(path)));
  };
}
