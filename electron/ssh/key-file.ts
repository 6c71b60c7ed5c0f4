import { readFile } from 'node:fs/promises';
import { type ParsedKey, utils } from 'ssh2';
import { messageOf } from '../../shared/common/errors';
import { encodeText } from '../../shared/link/character-set';
import { describeFault } from '../files/fault';
import { type Ppk, readPpk, unlockPpk } from './ppk';

/** A private key, or why there is none. */
export interface Opened {
  key?: ParsedKey;
  fault?: string;
}

export interface KeyFile extends Opened {
  /** For a key under a passphrase. It gives null for a wrong one. */
  unlock?(passphrase: string): Promise<Opened | null>;
}

function privateKeyIn(text: string, passphrase?: string): ParsedKey | null {
  const key = utils.parseKey(text, passphrase);
  return key instanceof Error || !key?.isPrivateKey() ? null : key;
}

async function keyInPpk(ppk: Ppk, passphrase: string): Promise<ParsedKey | null> {
  // PuTTYgen takes a passphrase as UTF-8 on Unix, and in the system's code page on Windows.
  const [modern, legacy] = [Buffer.from(passphrase), encodeText(passphrase, 'windows-1252')];
  for (const bytes of modern.equals(legacy) ? [modern] : [modern, legacy]) {
    const text = await unlockPpk(ppk, bytes);
    if (text === null) continue;
    const key = privateKeyIn(text);
    if (!key) throw new Error('is damaged: its numbers are no key');
    return key;
  }
  return null;
}

function adviceFor(path: string, text: string): string {
  if (text.includes('SSH2 ENCRYPTED')) return 'Load it in PuTTYgen, and save it as a .ppk';
  if (text.includes('PRIVATE KEY')) return `Convert it in place with: ssh-keygen -p -f "${path}"`;
  return 'Give the private key, not the .pub file';
}

/** Reads a key in PuTTY's, OpenSSH's or the PEM format. */
export async function readKeyFile(path: string): Promise<KeyFile> {
  const faulty = (error: unknown): Opened => ({ fault: `The key ${path} ${messageOf(error)}.` });
  const opened = (key: ParsedKey | null): Opened | null => key && { key };
  try {
    const bytes = await readFile(path).catch((error) => {
      throw new Error(`cannot be read: ${describeFault(error)}`);
    });
    const ppk = readPpk(bytes);
    if (ppk && ppk.encryption !== 'none')
      return {
        unlock: async (passphrase) => (passphrase ? keyInPpk(ppk, passphrase).then(opened, faulty) : null),
      };
    const text = bytes.toString();
    const key = ppk ? await keyInPpk(ppk, '') : privateKeyIn(text);
    if (key) return { key };
    if (/passphrase/i.test(messageOf(utils.parseKey(text))))
      return { unlock: async (passphrase) => opened(privateKeyIn(text, passphrase)) };
    throw new Error(`is in a format that cannot be read. ${adviceFor(path, text)}`);
  } catch (error) {
    return faulty(error);
  }
}
