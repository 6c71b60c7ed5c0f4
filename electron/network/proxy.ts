import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { request } from 'node:http';
import type { Socket } from 'node:net';
import { InputError, messageOf, Refusal } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { parseHost, portOf } from '../../shared/link/address';
import type { Ask } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';
import { codeOf } from '../files/fault';
import { heldFor, holdFor } from '../settings/unstored';
import { library } from './library';
import { CONNECT_MS, connectTcp, hostLabel } from './tcp';

interface Login {
  user: string;
  password: string;
}

const USUAL_PORTS = { socks: 1080, http: 80 };
const LOGIN_NEEDED = 407;

/** Trying again would not help, and could lock the account. */
class LoginRefused extends Error {}

async function throughSocks(socket: Socket, session: Session, login: Login): Promise<void> {
  const { SocksClient }: typeof import('socks') = library('socks');
  const type = session.proxyKind === 'socks4' ? 4 : 5;
  // Plain SOCKS 4 knows only addresses. A name that is not known here is left to the proxy, as version 4a.
  const found = type === 4 ? await lookup(session.host, 4).catch(() => null) : null;
  try {
    await SocksClient.createConnection({
      command: 'connect',
      existing_socket: socket,
      proxy: { host: 'connected', port: 0, type, userId: login.user, password: login.password },
      destination: { host: found?.address ?? session.host, port: portOf(session) },
      timeout: CONNECT_MS,
    });
  } catch (error) {
    throw /authentication/i.test(messageOf(error)) ? new LoginRefused() : error;
  }
}

async function throughHttp(socket: Socket, session: Session, { user, password }: Login): Promise<void> {
  const path = `${session.host.includes(':') ? `[${session.host}]` : session.host}:${portOf(session)}`;
  const basic = `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
  const headers = { Host: path, Connection: 'keep-alive', ...(user && { 'Proxy-Authorization': basic }) };
  const asking = request({ method: 'CONNECT', path, headers, createConnection: () => socket });
  const answered = once(asking.on('error', () => {}).end(), 'connect', {
    signal: AbortSignal.timeout(CONNECT_MS),
  });
  const [{ statusCode, statusMessage }, , firstBytes] = await answered;
  if (statusCode === LOGIN_NEEDED) throw new LoginRefused();
  if (Math.floor(statusCode / 100) !== 2) throw new Error(`it answers ${statusCode} ${statusMessage}`);
  socket.unshift(firstBytes);
}

async function passwordFor(session: Session, proxy: Session, ask: Ask): Promise<string> {
  if (!proxy.user || session.proxyKind === 'socks4') return '';
  const text = `Password for ${proxy.user} at the proxy ${proxy.host}:`;
  const password = heldFor(session).proxyPassword ?? (await ask({ title: 'Proxy', text, answers: 'secret' }));
  if (password !== null) return password;
  throw new Refusal(`The proxy ${proxy.host} needs a password. Type it when asked, or add -proxy-pwfile.`);
}

/** The host's first bytes come in the next turn of the event loop, so the caller must listen at once. */
export async function connectByProxy(session: Session, ask: Ask): Promise<Socket> {
  const isHttp = session.proxyKind === 'http';
  const port = isHttp ? USUAL_PORTS.http : USUAL_PORTS.socks;
  const proxy = { ...session, user: '', port, ...parseHost(session.proxyAddress) };
  const login = { user: proxy.user, password: await passwordFor(session, proxy, ask) };
  const socket = await connectTcp(proxy, `the proxy ${hostLabel(proxy)}`);
  try {
    await (isHttp ? throughHttp : throughSocks)(
      socket.on('error', () => {}),
      session,
      login,
    );
  } catch (error) {
    socket.destroy();
    if (error instanceof LoginRefused) {
      throw new Refusal(
        `The proxy ${hostLabel(proxy)} ${proxy.user ? `did not let ${proxy.user} in. Check the password` : 'wants a login. Give it as user@host'}.`,
      );
    }
    const why = codeOf(error) === 'ABORT_ERR' ? 'it did not answer' : printable(messageOf(error));
    throw new InputError(`The proxy ${hostLabel(proxy)} did not connect to ${hostLabel(session)}: ${why}.`);
  }
  if (login.password) holdFor(session, { proxyPassword: login.password });
  return socket;
}
