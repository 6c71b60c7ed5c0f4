import { isSimulated } from '../../shared/link/address';
import type { Session } from '../../shared/link/session';
import type { Link, LinkEvents } from './link';

/** Each kind of link is loaded only when it is asked for. Throws an `InputError` that says what to do. */
export async function openLink(session: Session, events: LinkEvents): Promise<Link> {
  if (isSimulated(session)) return (await import('./simulated')).openSimulated(session, events);
  if (session.protocol === 'raw') return (await import('./raw')).openRaw(session, events);
  if (session.protocol === 'telnet') return (await import('./telnet')).openTelnet(session, events);
  if (session.protocol === 'ssh') return (await import('./ssh')).openSsh(session, events);
  return (await import('./serial')).openSerial(session, events);
}
