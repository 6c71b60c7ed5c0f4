import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { InputError, messageOf } from '../../shared/common/errors';
import { portOf } from '../../shared/link/address';
import type { Session } from '../../shared/link/session';
import { codeOf } from '../files/fault';

export const CONNECT_MS = 15_000;

const FAULTS: Record<string, string> = {
  ECONNREFUSED: 'it refused the connection. Check the port, and that the server is running',
  ENOTFOUND: 'the name is not known. Check its spelling',
  EAI_AGAIN: 'the name could not be looked up. Check the network',
  EHOSTUNREACH: 'there is no route to it. Check the network',
  ENETUNREACH: 'there is no route to it. Check the network',
  ABORT_ERR: 'it did not answer. Check that it is on, and on this network',
};

export function hostLabel(session: Session): string {
  return `${session.host} port ${portOf(session)}`;
}

export function checkTarget(session: Session): void {
  if (!session.host) throw new InputError('No host is given.');
  if (!portOf(session)) throw new InputError('A raw link needs a port, such as -P 2000.');
}

export async function connectTcp(session: Session, label = hostLabel(session)): Promise<Socket> {
  const [host, port] = [session.host, portOf(session)];
  const family = { any: 0, ipv4: 4, ipv6: 6 }[session.addressFamily];
  const socket = connect({ host, port, family, autoSelectFamily: family === 0, noDelay: true });
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_MS) });
  } catch (error) {
    socket.destroy();
    throw new InputError(`Cannot reach ${label}: ${FAULTS[codeOf(error) ?? ''] ?? messageOf(error)}.`);
  }
  // A bridge that loses power sends nothing to say so.
  return socket.setKeepAlive(session.keepaliveS > 0, 1000 * session.keepaliveS);
}
