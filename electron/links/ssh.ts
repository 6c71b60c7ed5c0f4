import type { Client, ClientChannel } from 'ssh2';
import { messageOf, Refusal } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import type { Session } from '../../shared/link/session';
import { hostLabel } from '../network/tcp';
import { connectSsh } from '../ssh/connect';
import { startForwards } from '../ssh/forwards';
import { endsWithin } from './deadline';
import { DRAIN_MS, type Link, type LinkEvents, unsentWarning } from './link';

/** A command gets no terminal, so that its bytes arrive as it wrote them. */
function openChannel(
  client: Client,
  { remoteCommand }: Session,
  listen: (channel: ClientChannel) => ClientChannel,
): Promise<ClientChannel> {
  return new Promise((resolve, reject) => {
    const onOpen = (error: Error | undefined, channel: ClientChannel): void => {
      if (error) reject(new Refusal(`The server would not start a session: ${printable(error.message)}`));
      // A short command's output and end can come in the very packet that opens its channel.
      else resolve(listen(channel));
    };
    if (remoteCommand) client.exec(remoteCommand, onOpen);
    else client.shell({ term: 'xterm-256color', cols: 80, rows: 24 }, onOpen);
  });
}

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
  const { client, close: disconnect } = await connectSsh(session, events.ask);
  let ended = false;
  let stopForwards = (): void => {};
  const close = async (): Promise<void> => {
    ended = true;
    stopForwards();
    await disconnect();
  };
  const end = (reason: string, lost: boolean): void => {
    if (!ended) void close().then(() => events.onEnd(reason, lost));
  };
  const lose = (): void => end(`The connection to ${label} was lost.`, true);
  const listen = (channel: ClientChannel): ClientChannel => {
    channel.stderr.on('data', (text: Buffer) =>
      events.onWarning(`${session.host} says: ${printable(String(text).trim())}`),
    );
    // The channel closes after its last data. It has an exit status only if its program really ended.
    channel.on('close', (status?: number | null) => {
      if (status === undefined) lose();
      else if (status && !ended)
        events.onWarning(`The program on ${session.host} failed with status ${status}.`);
      end(`The session on ${label} ended.`, false);
    });
    return channel.on('data', events.onData).on('error', () => {});
  };
  try {
    stopForwards = await startForwards(client, session.forwards, events.onWarning);
    const channel = session.noShell ? null : await openChannel(client, session, listen);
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
      resize: ({ columns, rows }) => session.remoteCommand || channel?.setWindow(rows, columns, 0, 0),
    };
  } catch (error) {
    await close();
    throw error instanceof Refusal ? error : new Refusal(messageOf(error));
  }
}
