import { createDecipheriv, createHash, createHmac } from 'node:crypto';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { type Argon2Work, argon2 } from './argon2';
import { openSshText, privateFields } from './ppk-fields';
import { strings, uint32 } from './wire';

/** One of PuTTY's key files, of version 2 or 3. */
export interface Ppk {
  version: number;
  type: string;
  encryption: string;
  comment: Buffer;
  publicBlob: Buffer;
  privateBlob: Buffer;
  mac: Buffer;
  /** Null unless it is of version 3 and has a passphrase. */
  argon2: Argon2Work | null;
}

const KEY_TYPES = /^(ssh-(rsa|dss|ed25519)|ecdsa-sha2-nistp(256|384|521))$/;
const [KEY_BYTES, BLOCK_BYTES, MAC_KEY_BYTES] = [32, 16, 32];
/** PuTTYgen asks for 8 MiB and a few dozen passes. Far more would exhaust the memory, or take minutes. */
const MOST = { memoryKiB: 2 ** 20, passedKiB: 2 ** 26 };

const damaged = (why: string): InputError => new InputError(`is damaged: ${why}`);

class Lines {
  private readonly lines: string[];

  constructor(text: string) {
    this.lines = text.split(/\r\n|[\r\n]/);
  }

  value(name: string, form = /^/): string {
    const line = this.lines.find((candidate) => candidate.startsWith(`${name}:`));
    const value = line?.slice(name.length + 2);
    if (value === undefined || !form.test(value)) throw damaged(`its ${name} line is missing or wrong`);
    return value;
  }

  count(name: string): number {
    return Number(this.value(name, /^[1-9]\d{0,8}\s*$/));
  }

  hex(name: string): Buffer {
    return Buffer.from(this.value(name, /^([\da-f]{2})+\s*$/i), 'hex');
  }

  blob(name: string): Buffer {
    const first = this.lines.findIndex((line) => line.startsWith(`${name}:`)) + 1;
    const text = this.lines.slice(first, first + this.count(name)).join('');
    if (!/^[\w+/=\s]+$/.test(text)) throw damaged(`its ${name} are cut short`);
    return Buffer.from(text, 'base64');
  }
}

function readArgon2(lines: Lines): Argon2Work {
  const flavour = lines.value('Key-Derivation', /^Argon2(d|i|id)$/).toLowerCase();
  const [memoryKiB, passes, lanes] = ['Memory', 'Passes', 'Parallelism'].map((name) =>
    lines.count(`Argon2-${name}`),
  );
  const salt = lines.hex('Argon2-Salt');
  if (memoryKiB > MOST.memoryKiB || memoryKiB * passes > MOST.passedKiB)
    throw new InputError(`asks for ${passes} passes over ${memoryKiB} KiB, which is too much to unlock it`);
  if (memoryKiB < 8 * lanes || salt.length < 8) throw damaged('its Argon2 lines do not fit together');
  return { flavour, salt, memoryKiB, passes, lanes };
}

/** Null for any other kind of file. The message of an `InputError` goes on from "The key ...". */
export function readPpk(bytes: Buffer): Ppk | null {
  // The comment is signed as bytes, and on Windows is in no set encoding.
  const text = bytes.toString('latin1').replace(/^(\xef\xbb\xbf)?\s*/, '');
  const [, version, type] = /^PuTTY-User-Key-File-(\d+): *(\S*)/.exec(text) ?? [];
  if (!version) return null;
  if (version !== '2' && version !== '3')
    throw new InputError(`is a .ppk of version ${version}, and only 2 and 3 can be read`);
  if (!KEY_TYPES.test(type))
    throw new InputError(
      `is of the type ${printable(type)}, which is not available. Use Ed25519, ECDSA or RSA`,
    );
  const lines = new Lines(text);
  const encryption = lines.value('Encryption', /^(none|aes256-cbc)$/);
  const ppk = {
    ...{ version: Number(version), type, encryption },
    comment: Buffer.from(lines.value('Comment'), 'latin1'),
    publicBlob: lines.blob('Public-Lines'),
    privateBlob: lines.blob('Private-Lines'),
    mac: lines.hex('Private-MAC'),
    argon2: version === '3' && encryption !== 'none' ? readArgon2(lines) : null,
  };
  if (encryption !== 'none' && ppk.privateBlob.length % BLOCK_BYTES)
    throw damaged('its Private-Lines are cut short');
  return ppk;
}

async function secretsOf(
  ppk: Ppk,
  passphrase: Uint8Array,
): Promise<[key: Buffer, iv: Buffer, macKey: Buffer]> {
  if (ppk.version === 2) {
    const sha1 = (start: Buffer | string): Buffer =>
      createHash('sha1').update(start).update(passphrase).digest();
    const key = Buffer.concat([sha1(uint32(0)), sha1(uint32(1))], KEY_BYTES);
    return [key, Buffer.alloc(BLOCK_BYTES), sha1('putty-private-key-file-mac-key')];
  }
  const ivEnd = KEY_BYTES + BLOCK_BYTES;
  const all = ppk.argon2 ? await argon2(passphrase, ppk.argon2, ivEnd + MAC_KEY_BYTES) : Buffer.alloc(0);
  return [all.subarray(0, KEY_BYTES), all.subarray(KEY_BYTES, ivEnd), all.subarray(ivEnd)];
}

/** The key as OpenSSH would write it with no passphrase, or null if this is the wrong one. */
export async function unlockPpk(ppk: Ppk, passphrase: Uint8Array): Promise<string | null> {
  const isLocked = ppk.encryption !== 'none';
  const [key, iv, macKey] = await secretsOf(ppk, passphrase);
  const plain = isLocked
    ? createDecipheriv('aes-256-cbc', key, iv).setAutoPadding(false).update(ppk.privateBlob)
    : ppk.privateBlob;
  const mac = createHmac(ppk.version === 2 ? 'sha1' : 'sha256', macKey)
    .update(strings(ppk.type, ppk.encryption, ppk.comment, ppk.publicBlob, plain))
    .digest();
  const fields = privateFields(ppk.type, plain);
  if (fields && mac.equals(ppk.mac)) return openSshText(ppk.type, ppk.publicBlob, fields);
  // A wrong passphrase gives noise. Numbers that can be read show that it was right, and the file is at fault.
  if (isLocked && !fields) return null;
  throw damaged('it does not match its MAC, so it has changed since it was saved');
}
