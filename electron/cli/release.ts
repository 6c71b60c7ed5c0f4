import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { say } from '../command/output';
import { codeOf, describeFault } from '../files/fault';
import { type Doorway, doorwayFolder } from '../release/server';

const ANSWER_MS = 10_000;

/** Resolves once that bodeterm has let go; to null if it is no longer running. */
async function borrowFrom(record: string): Promise<Socket | null> {
  let socket: Socket | undefined;
  try {
    const doorway: Doorway = JSON.parse(readFileSync(record, 'utf8'));
    socket = connect(doorway.socket);
    socket.write(doorway.token);
    await once(socket, 'data', { signal: AbortSignal.timeout(ANSWER_MS) });
    return socket.on('error', () => {});
  } catch (error) {
    socket?.destroy();
    if (codeOf(error) === 'ABORT_ERR')
      throw new InputError('A running bodeterm did not let go of its port. Disconnect it by hand.');
    rmSync(record, { force: true });
    return null;
  }
}

async function run([program, ...words]: string[]): Promise<number> {
  try {
    const [code] = await once(spawn(program, words, { stdio: 'inherit' }), 'exit');
    return code ?? 1;
  } catch (error) {
    throw new InputError(`Cannot run ${program}: ${describeFault(error)}.`);
  }
}

/** Has each of this user's running bodeterms let go of its port for as long as the command runs. */
export async function release(command: string[]): Promise<void> {
  const folder = doorwayFolder();
  const records = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];
  const sockets: Socket[] = [];
  try {
    for (const record of records) {
      const socket = await borrowFrom(join(folder, record));
      if (socket) sockets.push(socket);
    }
    if (sockets.length === 0) say('bodeterm is not running, so there is no port to release.');
    process.exitCode = await run(command);
  } finally {
    for (const socket of sockets) socket.destroy();
  }
}
