import { InputError } from '../../shared/errors';
import { fromPutty } from '../../shared/formats/putty-session';
import type { Session } from '../../shared/session';
import type { Settings } from '../../shared/settings';
import { printable } from '../../shared/text';
import type { SessionFlags } from '../cli/session-flags';
import { puttySessions } from './putty-import';

/** One of our saved sessions, or else PuTTY's own of that name. */
export function findSession(name: string, settings: Settings): Session | null {
  const own = settings.sessions.find((saved) => saved.name === name);
  if (own) return own.session;
  const putty = puttySessions().find((saved) => saved.name === name);
  if (!putty) return null;
  const { session, notes } = fromPutty(putty);
  if (!session) throw new InputError(`PuTTY's session "${name}" cannot be used: ${notes.join('; ')}.`);
  return session;
}

/** The defaults, or the saved session that `-load` names, with the other flags on top. */
export function sessionFor(
  { load, changes }: Pick<SessionFlags, 'load' | 'changes'>,
  settings: Settings,
): Session {
  const base = load === undefined ? settings.defaults : findSession(load, settings);
  if (base) return { ...base, ...changes };
  const names = settings.sessions.map(({ name }) => name).join(', ') || 'none';
  throw new InputError(
    `There is no saved session "${printable(load ?? '')}". Saved sessions: ${printable(names)}.`,
  );
}
