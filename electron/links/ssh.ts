import type { ClientChannel } from 'ssh2';
import { messageOf, Refusal } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import type { Session } from '../../shared/link/session';
import { remoteExit } from '../command/remote-exit';
import { hostLabel } from '../network/tcp';
import { connectSsh } from '../ssh/connect';
import { startForwards } from '../ssh/forwards';
import { hasTerminal, KILLED, openChannel } from '../ssh/session-channel';
import { endsWithin } from './deadline';
import { DRAIN_MS, type Link, type LinkEvents, unsentWarning } from './link';

/**
 * A server drops what it has not yet handed to the program when the connection ends. The program's own end
 * proves that it has read everything; one that outlives its input is given the whole time.
 */
async function drain(channel: ClientChannel): Promise<boolean> {
  const closed = new Promise((resolve) => channel.once('close', resolve));
  channel.end();
  return (await endsWithin(DRAIN_MS, closed)) || channel.writableLength === 0;
}

export async function openSsh(session: Session, events: LinkEvents): Promise<Link> {
  const label = hostLabel(session);
  const connection = await connectSsh(session, events.ask);
  const { client } = connection;
  let ended = false;
  let stopForwards = (): void => {};
  const close = async (): Promise<void> => {
    ended = true;
    stopForwards();
    await connection.close();
  };
  const end = (reason: string, lost: boolean): void => {
    if (!ended) void close().then(() => events.onEnd(reason, lost));
  };
  const lose = (): void => end(`The connection to ${label} was lost.`, true);
  const onOpen = (channel: ClientChannel): void => {
    channel.stderr.on('data', (text: Buffer) =>
      events.onWarning(`${session.host} says: ${printable(String(text).trim())}`),
    );
    // The channel closes after its last data. It has an exit status only if its program really ended.
    channel.on('close', (status?: number | null, signal?: string) => {
      if (status === undefined) return lose();
      if (ended) return;
      remoteExit.code = status ?? KILLED;
      const how =
        status === null ? `was ended by ${printable(signal ?? 'a signal')}` : `failed with status ${status}`;
      if (status !== 0) events.onWarning(`The program on ${session.host} ${how}.`);
      end(`The session on ${label} ended.`, false);
    });
    channel.on('data', events.onData).on('error', () => {});
  };
  try {
    stopForwards = await startForwards(client, session.forwards, events.onWarning);
    const channel = session.noShell
      ? null
      : await openChannel(connection, session, { onOpen, onWarning: events.onWarning });
    if (!channel) client.on('close', lose);
    let wroteAtMs = Number.NEGATIVE_INFINITY;
    let draining: Promise<void> | undefined;
    const drainAndClose = async (): Promise<void> => {
      const mayBeUnderWay = channel?.writableLength || performance.now() - wroteAtMs < DRAIN_MS;
      const waits = channel && !ended && mayBeUnderWay;
      ended = true;
      if (waits && !(await drain(channel))) events.onWarning(unsentWarning(label));
      await close();
    };
    return {
      label,
      write: (bytes) => {
        wroteAtMs = performance.now();
        if (!ended) channel?.write(bytes);
      },
      close: () => (draining ??= drainAndClose()),
      resize: ({ columns, rows }) => hasTerminal(session) && channel?.setWindow(rows, columns, 0, 0),
    };
  } catch (error) {
    await close();
    throw error instanceof Refusal ? error : new Refusal(messageOf(error));
  }
}
