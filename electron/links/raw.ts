import type { Session } from '../../shared/link/session';
import type { Link, LinkEvents } from './link';
import { connectTcp, hostLabel, watchSocket } from './tcp';

export async function openRaw(session: Session, events: LinkEvents): Promise<Link> {
  const socket = await connectTcp(session);
  const label = hostLabel(session);
  socket.on('data', events.onData);
  return {
    label,
    write: (bytes) => void (socket.writable && socket.write(bytes)),
    close: watchSocket(socket, label, events),
  };
}
