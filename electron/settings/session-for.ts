import type { Settings } from '../../shared/app/settings';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { parseHost } from '../../shared/link/address';
import { choicesIn, fromPutty, PUTTY_DEFAULTS, withChoices } from '../../shared/link/putty-session';
import type { PuttySession } from '../../shared/link/putty-store';
import type { Session } from '../../shared/link/session';
import type { SessionFlags } from '../command/session-flags';
import { readWhole } from '../files/disk';
import { attempted, blocking, type DiskWork } from '../files/disk-work';
import { describeFault } from '../files/fault';
import { puttySessions } from './putty-places';
import { holdFor, type Unstored } from './unstored';

type Wanted = Pick<SessionFlags, 'load' | 'changes'> & Partial<Pick<SessionFlags, 'given'>>;

/** What flags are laid over. */
export interface Base {
  session: Session;
  unstored: Unstored;
}

/** What PuTTY's tools take from its Default Settings to reach a host that is no saved session. */
const WAY_TO_A_HOST = /^(user|port|keyFile|useAgent|compression|addressFamily|proxy.*)$/;

function unstoredIn(putty: PuttySession | undefined): Unstored {
  return {
    proxyPassword: putty?.values.get('ProxyPassword') || undefined,
    proxyCommand:
      putty?.values.get('ProxyMethod') === '5' ? putty.values.get('ProxyTelnetCommand') : undefined,
  };
}

function* puttySession(name: string): DiskWork<PuttySession | undefined> {
  return (yield* puttySessions()).find((saved) => saved.name === name);
}

function unusable(name: string, notes: string[]): InputError {
  return new InputError(`PuTTY's session "${name}" cannot be used: ${notes.join('; ')}.`);
}

/** One of our saved sessions, or else PuTTY's own of that name. */
export function* findSession(name: string, settings: Settings): DiskWork<Base | null> {
  const own = settings.sessions.find((saved) => saved.name === name)?.session;
  if (own?.proxyKind === 'none') return { session: own, unstored: {} };
  const putty = own ? yield* attempted(puttySession(name)) : yield* puttySession(name);
  const { session, notes } = putty ? fromPutty(putty) : { session: null, notes: [] };
  if (own) {
    // An imported session left its proxy's password or command behind, where it may still be.
    const sameProxy = own.proxyKind === session?.proxyKind && own.proxyAddress === session.proxyAddress;
    return { session: own, unstored: sameProxy ? unstoredIn(putty) : {} };
  }
  if (putty && !session) throw unusable(name, notes);
  if (session) return { session, unstored: unstoredIn(putty) };
  return name === PUTTY_DEFAULTS ? { session: settings.defaults, unstored: {} } : null;
}

function* loaded(name: string, settings: Settings): DiskWork<Base> {
  const found = yield* findSession(name, settings);
  if (found) return found;
  const names = settings.sessions.map((saved) => saved.name).join(', ') || 'none';
  throw new InputError(
    `There is no saved session "${printable(name)}". Saved sessions: ${printable(names)}.`,
  );
}

function* defaultsForHost({ protocol, proxyKind }: Partial<Session>, settings: Settings): DiskWork<Base> {
  const own = { ...settings.defaults, port: 0, user: '', hostKeyName: '' };
  const putty = yield* attempted(puttySession(PUTTY_DEFAULTS));
  if (!putty) return { session: own, unstored: {} };
  const values = new Map(putty.values).set('Protocol', 'ssh');
  if (proxyKind !== undefined) values.delete('ProxyMethod');
  const { changes, notes } = choicesIn({ ...putty, values });
  if (!changes) throw unusable(PUTTY_DEFAULTS, notes);
  const portFits = protocol === (putty.values.get('Protocol') ?? 'ssh');
  const way = Object.entries(changes).filter(
    ([key]) => WAY_TO_A_HOST.test(key) && (key !== 'port' || portFits),
  );
  const { session } = withChoices(own, Object.fromEntries(way));
  return { session, unstored: session.proxyAddress === changes.proxyAddress ? unstoredIn(putty) : {} };
}

function* firstLineOf(path: string | undefined): DiskWork<string | undefined> {
  try {
    return path && /^\ufeff?([^\r\n]*)/.exec(String(yield* readWhole(path)))?.[1];
  } catch (error) {
    throw new InputError(`Cannot read the password file ${path}: ${describeFault(error)}.`);
  }
}

function* withFlags(base: Base, { changes, given = {} }: Wanted): DiskWork<Session> {
  const session = { ...base.session, ...changes };
  if (changes.proxyKind === undefined) holdFor(session, base.unstored);
  holdFor(session, {
    password: given.password ?? (yield* firstLineOf(given.passwordFile)),
    proxyPassword: yield* firstLineOf(given.proxyPasswordFile),
    proxyCommand: given.proxyCommand,
  });
  return session;
}

function* flaggedSession(flags: Wanted, settings: Settings): DiskWork<Session> {
  const { load, changes } = flags;
  if (load !== undefined) return yield* withFlags(yield* loaded(load, settings), flags);
  if (changes.host === undefined)
    return yield* withFlags({ session: settings.defaults, unstored: {} }, flags);
  return yield* withFlags(yield* defaultsForHost(changes, settings), flags);
}

/** The defaults, or the saved session that `-load` names, with the other flags on top. It is for before connecting. */
export function sessionFor(flags: Wanted, settings: Settings): Session {
  return blocking(flaggedSession(flags, settings));
}

/** The SSH session for a word that is a `[user@]host`, where the host may be a saved session's name. */
export function* serverSession(
  word: string | undefined,
  flags: Wanted,
  settings: Settings,
): DiskWork<Session> {
  const changes = { ...flags.changes, protocol: 'ssh' as const };
  if (word === undefined) return yield* flaggedSession({ ...flags, changes }, settings);
  const [, user, afterUser] = /^(.+)@(.+)$/.exec(word) ?? [];
  const whole = yield* findSession(word, settings);
  const saved = whole ?? (user ? yield* findSession(afterUser, settings) : null);
  if (!saved?.session.host)
    return yield* flaggedSession({ ...flags, changes: { ...changes, ...parseHost(word) } }, settings);
  const port = saved.session.protocol === 'ssh' ? saved.session.port : 0;
  return yield* withFlags(saved, { ...flags, changes: { port, ...changes, ...(!whole && { user }) } });
}
