import { once } from 'node:events';
import { StringDecoder } from 'node:string_decoder';
import { promisify } from 'node:util';
import type { ClientChannel } from 'ssh2';
import { InputError, messageOf } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { parseHost } from '../../shared/link/address';
import type { Session } from '../../shared/link/session';
import { logPathFor } from '../capture/log-name';
import { openLog } from '../capture/open-log';
import { harmless, say } from '../command/output';
import type { SessionFlags } from '../command/session-flags';
import { hostLabel } from '../network/tcp';
import { defaultLogFolder } from '../settings/places';
import { connectSsh } from '../ssh/connect';
import { startForwards } from '../ssh/forwards';
import type { SshConnection } from '../ssh/log-in';
import { hasTerminal, KILLED, openChannel } from '../ssh/session-channel';
import { terminalAsk } from './prompt';

/** Bytes go out as they are, but a program that was given no terminal may not steer this one. */
function relay(from: NodeJS.ReadableStream, to: NodeJS.WriteStream, steers: boolean): void {
  const decoder = new StringDecoder();
  if (to.isTTY && !steers) from.on('data', (bytes) => to.write(harmless(decoder.write(bytes))));
  else from.pipe(to, { end: false });
}

function attach(channel: ClientChannel, withTerminal: boolean): void {
  const { stdin, stdout, stderr } = process;
  relay(channel, stdout, withTerminal);
  relay(channel.stderr, stderr, withTerminal);
  stdin.on('error', () => channel.end()).pipe(channel.on('error', () => {}));
  // A reader such as `head` may leave early.
  stdout.once('error', () => channel.resume().close());
  if (withTerminal && stdin.isTTY) stdin.setRawMode(true);
  if (!withTerminal || !stdout.isTTY) return;
  const resize = (): void => channel.setWindow(stdout.rows, stdout.columns, 0, 0);
  stdout.on('resize', resize);
  resize();
}

async function tunnel({ client }: SshConnection, target: string): Promise<number> {
  const { host = '', port = 0 } = parseHost(target);
  const channel = await promisify(client.forwardOut.bind(client))('127.0.0.1', 0, host, port).catch(
    (error) => {
      throw new InputError(`The server cannot reach ${printable(target)}: ${printable(messageOf(error))}.`);
    },
  );
  attach(channel, false);
  await once(channel, 'close');
  return 0;
}

/** Undefined if the connection was lost first. */
async function runRemote(connection: SshConnection, session: Session): Promise<number | undefined> {
  const mode = session.logClash === 'ask' ? 'new' : session.logClash;
  const log = session.logMode === 'off' ? null : await openLog(logPathFor(session, defaultLogFolder()), mode);
  if (log?.note) say(log.note);
  let logged: Promise<unknown> = Promise.resolve();
  const code = await new Promise<number | undefined>((resolve, reject) => {
    const onOpen = (channel: ClientChannel): void => {
      if (log)
        channel.on('data', (bytes: Buffer) =>
          (logged = logged.then(() => log.file.appendFile(bytes))).catch(reject),
        );
      attach(channel, hasTerminal(session));
      channel.on('close', (status?: number | null) => resolve(status === null ? KILLED : status));
    };
    openChannel(connection, session, { onOpen, onWarning: say }).catch(reject);
  });
  await logged;
  await log?.close();
  return code;
}

/** Joins this process's three streams to a remote program's, and returns that program's exit code. */
export async function plinkOverSsh(session: Session, flags: SessionFlags): Promise<number> {
  const connection = await connectSsh(session, terminalAsk(flags.batch));
  try {
    await startForwards(connection.client, session.forwards, say, session.noShell);
    if (flags.tunnel) return await tunnel(connection, flags.tunnel);
    const code = await (session.noShell
      ? new Promise<undefined>((resolve) => connection.client.on('close', () => resolve(undefined)))
      : runRemote(connection, session));
    if (code === undefined) throw new InputError(`The connection to ${hostLabel(session)} was lost.`);
    return code;
  } finally {
    await connection.close();
  }
}
