import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { InputError } from '../../shared/common/errors';
import { say } from '../command/output';
import { describeFault } from '../files/fault';
import { borrowFrom, othersRunning, type Running } from '../release/client';

async function run([program, ...words]: string[]): Promise<number> {
  try {
    const [code] = await once(spawn(program, words, { stdio: 'inherit' }), 'exit');
    return code ?? 1;
  } catch (error) {
    throw new InputError(`Cannot run ${program}: ${describeFault(error)}.`);
  }
}

/** As in `-p /dev/ttyACM1` or `-PCOM3`, but not as the beginning of `COM30`. */
function mentions(command: string[], port: string): boolean {
  const [, ...after] = command.join(' ').toLowerCase().split(port.toLowerCase());
  return after.some((rest) => !/^\w/.test(rest));
}

/** An upload to one board must not end the sweep of another. A command that names no open port may mean any. */
function inTheWay(running: Running[], command: string[]): Running[] {
  const named = running.filter(({ port }) => port && mentions(command, port));
  return named.length > 0 ? running.filter((one) => named.includes(one) || one.port === null) : running;
}

/** Has this user's running bodeterms let go of their ports for as long as the command runs. */
export async function release(command: string[]): Promise<void> {
  const sockets: Socket[] = [];
  try {
    for (const running of inTheWay(await othersRunning(), command)) {
      const socket = await borrowFrom(running);
      if (socket) sockets.push(socket);
    }
    if (sockets.length === 0) say('bodeterm is not running, so there is no port to release.');
    process.exitCode = await run(command);
  } finally {
    for (const socket of sockets) socket.destroy();
  }
}
