import { SIMULATED_PATH } from '../../shared/capture-status';
import type { Session } from '../../shared/session';
import type { Link, LinkEvents } from './link';

export function isSimulated(session: Session): boolean {
  return session.path === SIMULATED_PATH;
}

/** Each kind of link is loaded only when it is asked for. Throws an `InputError` that says what to do. */
export async function openLink(session: Session, events: LinkEvents): Promise<Link> {
  if (isSimulated(session)) return (await import('./simulated')).openSimulated(session, events);
  return (await import('./serial')).openSerial(session, events);
}
