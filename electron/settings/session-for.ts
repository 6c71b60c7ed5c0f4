import type { Settings } from '../../shared/app/settings';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { parseHost } from '../../shared/link/address';
import { fromPutty } from '../../shared/link/putty-session';
import type { Session } from '../../shared/link/session';
import type { SessionFlags } from '../command/session-flags';
import { blocking, type DiskWork } from '../files/disk-work';
import { puttySessions } from './putty-import';

type Wanted = Pick<SessionFlags, 'load' | 'changes'>;

/** One of our saved sessions, or else PuTTY's own of that name. */
function* findSession(name: string, settings: Settings): DiskWork<Session | null> {
  const own = settings.sessions.find((saved) => saved.name === name);
  if (own) return own.session;
  const putty = (yield* puttySessions()).find((saved) => saved.name === name);
  if (!putty) return null;
  const { session, notes } = fromPutty(putty);
  if (!session) throw new InputError(`PuTTY's session "${name}" cannot be used: ${notes.join('; ')}.`);
  return session;
}

function* flaggedSession({ load, changes }: Wanted, settings: Settings): DiskWork<Session> {
  const base = load === undefined ? settings.defaults : yield* findSession(load, settings);
  if (base) return { ...base, ...changes };
  const names = settings.sessions.map(({ name }) => name).join(', ') || 'none';
  throw new InputError(
    `There is no saved session "${printable(load ?? '')}". Saved sessions: ${printable(names)}.`,
  );
}

/** The defaults, or the saved session that `-load` names, with the other flags on top. It is for before connecting. */
export function sessionFor(flags: Wanted, settings: Settings): Session {
  return blocking(flaggedSession(flags, settings));
}

/** The SSH session for a word that names a saved session or a `[user@]host`. */
export function* serverSession(
  word: string | undefined,
  flags: Wanted,
  settings: Settings,
): DiskWork<Session> {
  const saved = word === undefined ? null : yield* findSession(word, settings);
  if (saved?.host)
    return {
      ...saved,
      ...flags.changes,
      protocol: 'ssh',
      port: flags.changes.port ?? (saved.protocol === 'ssh' ? saved.port : 0),
    };
  const fresh = flags.load === undefined && { port: 0, user: '' };
  const changes = { ...fresh, ...flags.changes, ...(word !== undefined && parseHost(word)) };
  return { ...(yield* flaggedSession({ ...flags, changes }, settings)), protocol: 'ssh' };
}
