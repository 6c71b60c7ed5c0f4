import type { Session } from '../../shared/link/session';
import { hostLabel } from '../network/tcp';
import { reach } from '../ssh/connect';
import type { Link, LinkEvents } from './link';
import { watchSocket } from './socket';

export async function openRaw(session: Session, events: LinkEvents): Promise<Link> {
  const socket = await reach(session, events.ask);
  const label = hostLabel(session);
  socket.on('data', events.onData);
  return {
    label,
    write: (bytes) => void (socket.writable && socket.write(bytes)),
    endInput: () => void socket.end(),
    close: watchSocket(socket, label, events),
  };
}
