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

export async function connectTcp(session: Session): Promise<Socket> {
  const [host, port] = [session.host, portOf(session)];
  if (!host || !port)
    throw new InputError(host ? 'A raw link needs a port, such as -P 2000.' : 'No host is given.');
  const family = { any: 0, ipv4: 4, ipv6: 6 }[session.addressFamily];
  const socket = connect({ host, port, family, autoSelectFamily: family === 0, noDelay: true });
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_MS) });
  } catch (error) {
    socket.destroy();
    throw new InputError(
      `Cannot reach ${hostLabel(session)}: ${FAULTS[codeOf(error) ?? ''] ?? messageOf(error)}.`,
    );
  }
  // A bridge that loses power sends nothing to say so.
  return socket.setKeepAlive(session.keepaliveS > 0, 1000 * session.keepaliveS);
}
