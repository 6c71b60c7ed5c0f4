import type { Destination } from '../../shared/link/forward-spec';
import { unescapeName } from '../../shared/link/putty-store';
import { readWhole } from '../files/disk';
import { attempted, type DiskWork } from '../files/disk-work';
import { PUTTY_REGISTRY, puttyPath, puttyRegistry } from '../settings/putty-places';
import { ED25519_BYTES, strings } from './wire';

export interface KnownKey {
  type: string;
  key: Buffer;
  revoked: boolean;
  where: string;
}

/** PuTTY files a key under `type@port:host`, as numbers in hexadecimal. */
interface Entry {
  name: string;
  numbers: string;
  where: string;
}

function bytesOf(number: string, count: number): Buffer {
  return Buffer.from(number.slice('0x'.length).padStart(2 * count, '0'), 'hex');
}

/** As SSH writes a number: with a leading zero where the first bit would read as a sign. */
function signed(number: string): Buffer {
  return bytesOf(number, Math.floor(BigInt(number).toString(2).length / 8) + 1);
}

function blobOf(type: string, numbers: string[]): Buffer {
  if (type === 'ssh-rsa') return strings(type, ...numbers.map(signed));
  if (type === 'ssh-ed25519') {
    // The point is its y, lowest byte first, with the lowest bit of x on top.
    const point = bytesOf(numbers[1], ED25519_BYTES).reverse();
    point[ED25519_BYTES - 1] |= Number(BigInt(numbers[0]) & 1n) << 7;
    return strings(type, point);
  }
  const [curve, ...coordinates] = numbers;
  const size = Math.ceil(Number(curve.slice('nistp'.length)) / 8);
  const uncompressed = Buffer.of(4);
  return strings(type, curve, Buffer.concat([uncompressed, ...coordinates.map((one) => bytesOf(one, size))]));
}

function* entriesInFile(): DiskWork<Entry[]> {
  const path = process.env.PUTTYSSHHOSTKEYS || (yield* puttyPath('sshhostkeys'));
  const text = String((path && (yield* attempted(readWhole(path)))) ?? '');
  return text.split('\n').map((line, index) => {
    const [name, numbers = ''] = line.trim().split(' ');
    return { name, numbers, where: `line ${index + 1} of ${path}` };
  });
}

function* entriesInRegistry(): DiskWork<Entry[]> {
  const [values = []] = (yield* puttyRegistry('SshHostKeys')).values();
  return [...values].map(([name, numbers]) => ({
    name: unescapeName(name),
    numbers,
    where: `${name} from ${PUTTY_REGISTRY}\\SshHostKeys in the registry`,
  }));
}

/** The keys that PuTTY has accepted for a host. Its cache is only read. */
export function* puttyHostKeys({ host, port }: Destination): DiskWork<KnownKey[]> {
  const entries = yield* process.platform === 'win32' ? entriesInRegistry() : entriesInFile();
  return entries.flatMap(({ name, numbers, where }) => {
    const [, kind, place] = /^(rsa2|ssh-ed25519|ecdsa-sha2-nistp\d+)@(.*)$/.exec(name) ?? [];
    if (place?.toLowerCase() !== `${port}:${host}`.toLowerCase()) return [];
    const type = kind === 'rsa2' ? 'ssh-rsa' : kind;
    // A damaged entry matches no key, and must not make its host look new.
    const isWhole = (
      kind.startsWith('ecdsa') ? /^nistp\d{3}(,0x[\da-f]+){2}$/i : /^0x[\da-f]+,0x[\da-f]+$/i
    ).test(numbers);
    return { type, key: isWhole ? blobOf(type, numbers.split(',')) : Buffer.alloc(0), revoked: false, where };
  });
}
