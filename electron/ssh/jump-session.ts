import { parseHost } from '../../shared/link/address';
import { DEFAULT_SESSION, type Session } from '../../shared/link/session';
import type { DiskWork } from '../files/disk-work';
import { configFolder } from '../settings/places';
import { findSession } from '../settings/session-for';
import { storedSettings } from '../settings/store';
import { heldFor, holdFor } from '../settings/unstored';

/**
 * The last jump host before the session's own, which is reached through those named before it. A saved session
 * brings its own settings. Any other host is tried with the same key and agent, and never with the same password.
 */
export function* jumpSession(target: Session): DiskWork<Session> {
  const earlier = target.proxyAddress.split(',').map((hop) => hop.trim());
  const hop = earlier.pop() ?? '';
  const [, user, name] = /^(?:(.+)@)?(.*?)(?::\d+)?$/s.exec(hop) ?? [];
  const found = yield* findSession(name, yield* storedSettings(configFolder()));
  const saved = found?.session.protocol === 'ssh' && found.session.host ? found : null;
  const { keyFile, useAgent, keepaliveS, addressFamily } = target;
  const own: Session = saved
    ? { ...saved.session, user: user ?? saved.session.user, forwardAgent: false }
    : {
        ...DEFAULT_SESSION,
        protocol: 'ssh',
        keyFile,
        useAgent,
        keepaliveS,
        addressFamily,
        ...parseHost(hop),
      };
  const session: Session =
    earlier.length > 0 ? { ...own, proxyKind: 'ssh', proxyAddress: earlier.join(','), proxyExcept: '' } : own;
  holdFor(session, { ...(session === own && saved?.unstored), password: heldFor(target).proxyPassword });
  return session;
}
