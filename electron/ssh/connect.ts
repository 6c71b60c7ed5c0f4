import type { Duplex } from 'node:stream';
import { promisify } from 'node:util';
import { InputError, messageOf, Refusal } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { portOf } from '../../shared/link/address';
import type { Ask } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';
import { inBackground } from '../files/disk-work';
import { wildcardMatcher } from '../files/patterns';
import { joined } from '../network/streams';
import { checkTarget, connectTcp, hostLabel } from '../network/tcp';
import { jumpSession } from './jump-session';
import type { SshConnection } from './log-in';

/** How a host comes to be visited. */
interface Way {
  /** How many hosts lie behind it. */
  jumps: number;
  /** Their pinned keys, which it may have too: a script has only `-hostkey` to vouch for all its hosts. */
  welcomeKeys: string;
}

const DIRECT: Way = { jumps: 0, welcomeKeys: '' };
/** Only saved sessions that jump through each other get this far. */
const MOST_JUMPS = 8;

function usesProxy({ proxyKind, proxyExcept, host }: Session): boolean {
  const patterns = proxyExcept.toLowerCase().match(/[^\s,[\]\\]+/g) ?? [];
  return proxyKind !== 'none' && !patterns.some((pattern) => wildcardMatcher(pattern)(host.toLowerCase()));
}

async function connectByJump(session: Session, ask: Ask, { jumps, welcomeKeys }: Way): Promise<Duplex> {
  if (jumps === MOST_JUMPS) throw new Refusal(`The jump hosts of ${session.host} lead round in a circle.`);
  const jump = await inBackground(jumpSession(session));
  const { client, close } = await connectSsh(jump, ask, {
    jumps: jumps + 1,
    welcomeKeys: `${welcomeKeys} ${session.hostKeys}`,
  });
  try {
    const channel = await promisify(client.forwardOut.bind(client))(
      '127.0.0.1',
      0,
      session.host,
      portOf(session),
    );
    const stream = joined(channel, channel, () => void close());
    client.on('close', () => stream.destroy(new Error('the jump host was lost')));
    return stream;
  } catch (error) {
    await close();
    const why = printable(messageOf(error).replace(/.*open failure: /, ''));
    throw new InputError(`The jump host ${jump.host} cannot reach ${hostLabel(session)}: ${why}.`);
  }
}

/** A stream to the session's host, by its proxy if it has one. Listen to it at once, or its first bytes are lost. */
export async function reach(session: Session, ask: Ask, way = DIRECT): Promise<Duplex> {
  checkTarget(session);
  if (!usesProxy(session)) return connectTcp(session);
  if (session.proxyKind === 'command')
    return (await import('../network/proxy-command')).connectByCommand(session);
  if (!session.proxyAddress.trim())
    throw new Refusal('A proxy is chosen, but not named. See File > Saved Sessions.');
  if (session.proxyKind === 'ssh') return connectByJump(session, ask, way);
  return (await import('../network/proxy')).connectByProxy(session, ask);
}

/** Connects, checks the host's key, and logs in. A link that is not SSH loads none of that. */
export async function connectSsh(session: Session, ask: Ask, way = DIRECT): Promise<SshConnection> {
  return (await import('./log-in')).logIn(session, ask, () => reach(session, ask, way), way.welcomeKeys);
}
