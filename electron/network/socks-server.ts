import type { Duplex } from 'node:stream';
import type { Destination } from '../../shared/link/forward-spec';
import { take } from './streams';

/** Where a SOCKS client wants to go. It waits until it is told whether that worked. */
export interface SocksRequest extends Destination {
  answer(reached: boolean): void;
}

const CONNECT = 1;
const LONGEST_NAME = 255;
const V4 = { granted: 90, refused: 91 };
const V5 = {
  noLogin: 0,
  noMethodFits: 255,
  granted: 0,
  refused: 5,
  unsupported: 7,
  ipv4: 1,
  name: 3,
  ipv6: 4,
};

async function takeText(client: Duplex): Promise<string> {
  const bytes: number[] = [];
  for (let [byte] = await take(client, 1); byte !== 0; [byte] = await take(client, 1))
    if (bytes.push(byte) > LONGEST_NAME) throw new Error('a name is too long');
  return Buffer.from(bytes).toString();
}

async function readVersion4(client: Duplex): Promise<SocksRequest | null> {
  const head = await take(client, 7);
  await takeText(client);
  // Version 4a marks with the address 0.0.0.x that a name follows.
  const host = head.readUIntBE(3, 3) === 0 ? await takeText(client) : head.subarray(3).join('.');
  const answer = (reached: boolean): void =>
    void client.write(Buffer.of(0, reached ? V4.granted : V4.refused, 0, 0, 0, 0, 0, 0));
  if (head[0] === CONNECT) return { host, port: head.readUInt16BE(1), answer };
  answer(false);
  return null;
}

async function takeAddress(client: Duplex, type: number): Promise<string | null> {
  if (type === V5.ipv4) return (await take(client, 4)).join('.');
  if (type === V5.name) return String(await take(client, (await take(client, 1))[0]));
  return type === V5.ipv6 ? (await take(client, 16)).toString('hex').replace(/.{4}(?!$)/g, '$&:') : null;
}

async function readVersion5(client: Duplex): Promise<SocksRequest | null> {
  const fits = (await take(client, (await take(client, 1))[0])).includes(V5.noLogin);
  client.write(Buffer.of(5, fits ? V5.noLogin : V5.noMethodFits));
  if (!fits) return null;
  const [, command, , type] = await take(client, 4);
  const reply = (code: number): void => void client.write(Buffer.of(5, code, 0, V5.ipv4, 0, 0, 0, 0, 0, 0));
  const host = await takeAddress(client, type);
  if (host === null || command !== CONNECT) {
    reply(V5.unsupported);
    return null;
  }
  const port = (await take(client, 2)).readUInt16BE();
  return { host, port, answer: (reached) => reply(reached ? V5.granted : V5.refused) };
}

/** Reads the opening of SOCKS 4, 4a or 5. Null for anything but a request to connect. */
export async function readSocksRequest(client: Duplex): Promise<SocksRequest | null> {
  try {
    const [version] = await take(client, 1);
    if (version === 4) return await readVersion4(client);
    return version === 5 ? await readVersion5(client) : null;
  } catch {
    return null;
  }
}
