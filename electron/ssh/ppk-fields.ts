import { ED25519_BYTES, strings, uint32, WireReader } from './wire';

const OPENSSH_BLOCK_BYTES = 8;

/** The numbers in the private part of a .ppk, or null if that is not what it holds. RSA has four, and the rest one. */
export function privateFields(type: string, plain: Buffer): Buffer[] | null {
  const reader = new WireReader(plain);
  try {
    return Array.from({ length: type === 'ssh-rsa' ? 4 : 1 }, () => reader.string());
  } catch {
    return null;
  }
}

function inOpenSshOrder(type: string, publicBlob: Buffer, secrets: Buffer[]): Buffer {
  const known = new WireReader(publicBlob);
  known.string();
  if (type === 'ssh-rsa') {
    const [exponent, modulus] = [known.string(), known.string()];
    const [d, p, q, inverseOfQ] = secrets;
    return strings(type, modulus, exponent, d, inverseOfQ, p, q);
  }
  if (type !== 'ssh-ed25519') return Buffer.concat([publicBlob, strings(...secrets)]);
  // Some releases of PuTTYgen leave out a seed's last bytes where they are zero.
  const seed = Buffer.concat(secrets, ED25519_BYTES);
  return Buffer.concat([publicBlob, strings(Buffer.concat([seed, known.string()]))]);
}

/** OpenSSH's form of a key, which the SSH library reads. It is never written anywhere. */
export function openSshText(type: string, publicBlob: Buffer, secrets: Buffer[]): string {
  const checkWords = Buffer.alloc(8);
  const key = Buffer.concat([checkWords, inOpenSshOrder(type, publicBlob, secrets), strings('')]);
  const padding = Buffer.of(1, 2, 3, 4, 5, 6, 7).subarray(0, -key.length & (OPENSSH_BLOCK_BYTES - 1));
  const body = Buffer.concat([
    Buffer.from('openssh-key-v1\0'),
    strings('none', 'none', ''),
    uint32(1),
    strings(publicBlob, Buffer.concat([key, padding])),
  ]);
  const edge = (word: string): string => `-----${word} OPENSSH PRIVATE KEY-----`;
  return [edge('BEGIN'), body.toString('base64'), edge('END')].join('\n');
}
