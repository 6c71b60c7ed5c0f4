import { once } from 'node:events';
import { readdir, readFile, rm } from 'node:fs/promises';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { codeOf } from '../files/fault';
import { type Doorway, doorwayFolder } from './server';

/** Another of this user's bodeterms. */
export interface Running {
  doorway: Doorway;
  /** The port or host that it has open. It is empty if it has none, and null if it does not say. */
  port: string | null;
}

const [RELEASE_MS, QUESTION_MS] = [10_000, 1000];

async function knock(path: string, token: string, limitMs: number): Promise<[Socket, string]> {
  const socket = connect(path).on('error', () => {});
  try {
    socket.write(token);
    const [answer] = await once(socket, 'data', { signal: AbortSignal.timeout(limitMs) });
    return [socket, String(answer).trim()];
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

async function ask(record: string): Promise<Running[]> {
  let doorway: Doorway | undefined;
  try {
    doorway = JSON.parse(await readFile(record, 'utf8')) as Doorway;
    if (!doorway.questionToken) return [{ doorway, port: null }];
    const [socket, port] = await knock(doorway.socket, doorway.questionToken, QUESTION_MS);
    socket.destroy();
    return [{ doorway, port }];
  } catch (error) {
    if (doorway && codeOf(error) === 'ABORT_ERR') return [{ doorway, port: null }];
    await rm(record, { force: true });
    return [];
  }
}

/** The records of those that are no longer running are cleared away. */
export async function othersRunning(): Promise<Running[]> {
  const names = await readdir(doorwayFolder()).catch(() => []);
  const records = names.filter((name) => name.endsWith('.json') && name !== `${process.pid}.json`);
  return (await Promise.all(records.map((name) => ask(join(doorwayFolder(), name))))).flat();
}

/** Resolves once that bodeterm has let go, until the socket is closed; to null if it is no longer running. */
export async function borrowFrom({ doorway }: Running): Promise<Socket | null> {
  try {
    return (await knock(doorway.socket, doorway.token, RELEASE_MS))[0];
  } catch (error) {
    if (codeOf(error) !== 'ABORT_ERR') return null;
    throw new InputError('A running bodeterm did not let go of its port. Disconnect it by hand.');
  }
}
