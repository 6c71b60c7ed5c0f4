import { addressOf, portOf } from '../../shared/link/address';
import type { Session } from '../../shared/link/session';

/**
 * What a connection may need, and a session must not hold. A session is saved, and the page can read and
 * change it, which must give it neither a password nor a way to run a command.
 */
export interface Unstored {
  password?: string;
  proxyPassword?: string;
  proxyCommand?: string;
}

const held = new Map<string, Unstored>();

/** A secret goes only the way that it was given for: to that user, host and port, through that proxy. */
function routeOf(session: Session): string {
  return [addressOf({ ...session, port: portOf(session) }), session.proxyKind, session.proxyAddress].join(
    ' ',
  );
}

/** Keeps it in this process's memory, so that a lost link can be opened again. */
export function holdFor(session: Session, more: Unstored): void {
  const given = Object.entries(more).filter(([, value]) => value !== undefined);
  held.set(routeOf(session), { ...heldFor(session), ...Object.fromEntries(given) });
}

export function heldFor(session: Session): Unstored {
  return held.get(routeOf(session)) ?? {};
}
