import { userInfo } from 'node:os';
import type { Duplex } from 'node:stream';
import { type Algorithms, Client, type ServerHostKeyAlgorithm } from 'ssh2';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import type { Ask } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';
import { CONNECT_MS, hostLabel } from '../network/tcp';
import { runningAgent } from './agents';
import { Credentials } from './credentials';
import { readKeyFile } from './key-file';
import { knownKeys, verifyHostKey } from './known-hosts';
import type { KnownKey } from './putty-host-keys';

export interface SshConnection {
  client: Client;
  /** Whether the session asks for that, and there is an agent. */
  forwardsAgent: boolean;
  close(): Promise<void>;
}

const HOST_KEY_TYPES: ServerHostKeyAlgorithm[] = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'rsa-sha2-512',
  'rsa-sha2-256',
  'ssh-rsa',
];
const GOODBYE_MS = 1000;

/** A host has several keys. Asking first for a kind that is on file keeps a known host from looking changed. */
function algorithmsFor({ compression }: Session, known: KnownKey[]): Algorithms {
  const isKnown = (name: string): number =>
    Number(known.some(({ type }) => type === name.replace(/^rsa-sha2.*/, 'ssh-rsa')));
  return {
    serverHostKey: [...HOST_KEY_TYPES].sort((a, b) => isKnown(b) - isKnown(a)),
    ...(compression && { compress: ['zlib@openssh.com', 'zlib', 'none'] }),
  };
}

/** Checks the host's key, and logs in. A key among `welcomeKeys` need not be known. */
export async function logIn(
  session: Session,
  ask: Ask,
  reach: () => Promise<Duplex>,
  welcomeKeys: string,
): Promise<SshConnection> {
  const keyFile = session.keyFile ? await readKeyFile(session.keyFile) : {};
  const username = session.user || userInfo().username;
  const known = await knownKeys(session);
  const credentials = new Credentials(session, username, keyFile, ask);
  const agent = session.forwardAgent ? await runningAgent() : undefined;
  const socket = await reach();
  const client = new Client();
  const closed = new Promise((resolve) => socket.once('close', resolve));

  await new Promise<void>((resolve, reject) => {
    let accepted: Buffer | undefined;
    const fail = (error: unknown): void => {
      clearTimeout(silence);
      socket.destroy();
      reject(error);
    };
    const failWith = (why: string): void =>
      fail(new InputError(`No SSH connection to ${hostLabel(session)}: ${why}.`));
    const refuseLogin = (): void => fail(credentials.refusal);
    // The library's own time limit would also count the time that the user takes to answer.
    const silence = setTimeout(failWith, CONNECT_MS, 'it does not answer as an SSH server');
    const attempts = credentials.attempts(refuseLogin);
    client.on('ready', resolve).on('close', () => failWith('it closed the connection'));
    client.on('error', (error) => error.level === 'agent' || failWith(printable(error.message)));
    client.connect({
      sock: socket,
      username,
      agent,
      readyTimeout: 0,
      keepaliveInterval: 1000 * session.keepaliveS,
      algorithms: algorithmsFor(session, known),
      hostVerifier: (hostKey: Buffer, answer: (valid: boolean) => void): void => {
        clearTimeout(silence);
        // A long session changes keys now and then, and must not ask again.
        const check = accepted?.equals(hostKey)
          ? Promise.resolve()
          : verifyHostKey(hostKey, session, known, welcomeKeys, ask);
        check.then(() => {
          accepted = hostKey;
          answer(true);
        }, fail);
      },
      authHandler: (left, _partial, next) => {
        credentials.methods = left ?? credentials.methods;
        attempts.next().then(({ done, value }) => (done ? refuseLogin() : next(value)), fail);
      },
    });
  });

  const close = async (): Promise<void> => {
    client.end();
    const timer = setTimeout(() => socket.destroy(), GOODBYE_MS);
    await closed;
    clearTimeout(timer);
  };
  return { client, forwardsAgent: agent !== undefined, close };
}
