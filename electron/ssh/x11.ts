import { execFile } from 'node:child_process';
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { connect, type NetConnectOpts } from 'node:net';
import type { Client, ClientChannel, X11Options } from 'ssh2';
import { printable } from '../../shared/common/text';
import { describeFault } from '../files/fault';
import { splice, take } from '../network/streams';

const PROTOCOL = 'MIT-MAGIC-COOKIE-1';
const FIRST_PORT = 6000;
const XAUTH_MS = 3000;
/** The opening of an X connection: the byte order, the version, and the lengths of the two strings that follow. */
const SETUP = { bytes: 12, nameLengthAt: 6, cookieLengthAt: 8 };

interface Display {
  name: string;
  place: NetConnectOpts;
  screen: number;
}

function parseDisplay(text: string): Display | null {
  const [, host, number, screen = 0] = /^(.*):(\d{1,4})(?:\.(\d{1,4}))?$/.exec(text) ?? [];
  if (number === undefined || text.startsWith('-')) return null;
  // macOS names a socket of its own.
  if (host.startsWith('/'))
    return { name: `:${number}`, place: { path: `${host}:${number}` }, screen: +screen };
  const place =
    (host === '' || host === 'unix') && process.platform !== 'win32'
      ? { path: `/tmp/.X11-unix/X${number}` }
      : { host: host || 'localhost', port: FIRST_PORT + Number(number) };
  return { name: text.replace(/^localhost:/, 'unix:'), place, screen: +screen };
}

/** Empty for a display that needs none. */
function cookieOf({ name }: Display): Promise<Buffer> {
  return new Promise((resolve) =>
    execFile('xauth', ['list', name], { timeout: XAUTH_MS, windowsHide: true }, (_error, listed) =>
      resolve(Buffer.from(new RegExp(`${PROTOCOL} +(\\w+)`).exec(listed)?.[1] ?? '', 'hex')),
    ),
  );
}

const paddedLength = (length: number): number => 4 * Math.ceil(length / 4);

/** A program's opening, with the display's cookie in the place of the server's. Null if it lacks that one. */
async function swapCookie(channel: ClientChannel, served: Buffer, real: Buffer): Promise<Buffer | null> {
  const head = Buffer.from(await take(channel, SETUP.bytes));
  const order = head.toString('latin1', 0, 1) === 'B' ? 'BE' : 'LE';
  const [nameLength, cookieLength] = [SETUP.nameLengthAt, SETUP.cookieLengthAt].map((at) =>
    head[`readUInt16${order}`](at),
  );
  if (nameLength !== PROTOCOL.length || cookieLength !== served.length) return null;
  const shown = await take(channel, paddedLength(nameLength) + cookieLength);
  if (!timingSafeEqual(shown.subarray(-cookieLength), served)) return null;
  const name = Buffer.from(real.length > 0 ? PROTOCOL : '');
  head[`writeUInt16${order}`](name.length, SETUP.nameLengthAt);
  head[`writeUInt16${order}`](real.length, SETUP.cookieLengthAt);
  return Buffer.concat([
    head,
    ...[name, real].map((part) => Buffer.concat([part], paddedLength(part.length))),
  ]);
}

/**
 * Lets the server's programs draw on a display here, and returns what to ask the server for. It is given a
 * made-up cookie, which is worth nothing once this connection ends.
 */
export async function serveX11(
  client: Client,
  wanted: string,
  onWarning: (text: string) => void,
): Promise<X11Options | undefined> {
  const text = wanted || process.env.DISPLAY || (process.platform === 'win32' ? ':0' : '');
  const display = parseDisplay(text);
  if (!display) {
    onWarning(
      `X11 is not forwarded, as ${text ? `"${printable(text)}" is no display` : 'DISPLAY is not set'}.`,
    );
    return undefined;
  }
  const [served, real] = [randomBytes(16), await cookieOf(display)];
  const pass = async (channel: ClientChannel): Promise<void> => {
    const opening = await swapCookie(channel, served, real);
    if (!opening) throw new Error('it has the wrong cookie');
    const socket = connect(display.place);
    await once(socket, 'connect');
    socket.on('error', () => {}).write(opening);
    splice(socket, channel);
    channel.on('close', () => socket.end());
  };
  client.on('x11', (_from, accept) => {
    const channel = accept().on('error', () => {});
    pass(channel).catch((error) => {
      channel.resume().close();
      onWarning(
        `A program on the server cannot use the display ${printable(text)}: ${describeFault(error)}.`,
      );
    });
  });
  return { single: false, screen: display.screen, protocol: PROTOCOL, cookie: served.toString('hex') };
}
