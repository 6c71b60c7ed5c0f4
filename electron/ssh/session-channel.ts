import type { ClientChannel, ExecOptions } from 'ssh2';
import { messageOf, Refusal } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { parseEnvironment } from '../../shared/link/environment';
import { bytesOfName } from '../../shared/link/remote-names';
import type { Session } from '../../shared/link/session';
import type { SshConnection } from './log-in';

type Requests = ExecOptions & { agentForward?: boolean };

export interface ChannelListener {
  /** Called before anything can arrive: a short command's output and end may come with the opening of its channel. */
  onOpen(channel: ClientChannel): void;
  onWarning(text: string): void;
}

/** What a server may refuse, by the library's words for that. As in PuTTY, the session goes on without it. */
const EXTRAS = [
  { request: 'agentForward', refusal: /request agent forwarding/, name: 'agent forwarding' },
  { request: 'x11', refusal: /request X11/, name: 'X11 forwarding' },
  { request: 'pty', refusal: /request a pseudo-terminal/, name: 'a terminal' },
] as const;

/** The exit code that Plink gives for a program that a signal ended. */
export const KILLED = 128;

/** Unless asked for, a command gets no terminal, so that its bytes arrive as it wrote them. */
export function hasTerminal({ remoteTerminal, remoteCommand }: Session): boolean {
  return remoteTerminal === 'auto' ? !remoteCommand : remoteTerminal === 'always';
}

/** Starts the session's command or shell. */
export async function openChannel(
  { client, forwardsAgent }: SshConnection,
  session: Session,
  { onOpen, onWarning }: ChannelListener,
): Promise<ClientChannel> {
  if (session.forwardAgent && !forwardsAgent) onWarning('No SSH agent is running, so none is forwarded.');
  const requests: Requests = {
    env: parseEnvironment(session.environment),
    agentForward: forwardsAgent,
    pty: hasTerminal(session)
      ? { term: session.terminalType || 'xterm-256color', cols: 80, rows: 24 }
      : undefined,
    x11:
      session.forwardX11 && (await (await import('./x11')).serveX11(client, session.x11Display, onWarning)),
  };
  // The library takes bytes too, though its types do not say so.
  const command = Buffer.from(bytesOfName(session.remoteCommand)) as unknown as string;
  const start = (): Promise<ClientChannel> =>
    new Promise((resolve, reject) => {
      const done = (error: Error | undefined, channel: ClientChannel): void => {
        if (error) reject(error);
        else {
          onOpen(channel);
          resolve(channel);
        }
      };
      if (session.remoteCommand) client.exec(command, requests, done);
      else client.shell(typeof requests.pty === 'object' && requests.pty, requests, done);
    });
  for (;;) {
    try {
      return await start();
    } catch (error) {
      const extra = EXTRAS.find(
        ({ request, refusal }) => requests[request] && refusal.test(messageOf(error)),
      );
      if (!extra) throw new Refusal(`The server would not start a session: ${printable(messageOf(error))}`);
      onWarning(`${session.host} refused ${extra.name}.`);
      requests[extra.request] = undefined;
    }
  }
}
