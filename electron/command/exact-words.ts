import { readFileSync } from 'node:fs';
import { nameFromBytes } from '../../shared/link/remote-names';

const UNREADABLE = '\ufffd';

/**
 * Node reads its arguments as UTF-8, and makes one character of every byte that is not, so that two file names may
 * become one. Linux keeps the bytes. Other systems have no such names.
 */
export function exactWords(words: string[]): string[] {
  if (process.platform !== 'linux' || !words.some((word) => word.includes(UNREADABLE))) return words;
  const given = readFileSync('/proc/self/cmdline', 'latin1')
    .split('\0')
    .map((word) => Buffer.from(word, 'latin1'));
  return words.map((word) => {
    const at = given.findIndex((bytes) => bytes.toString() === word);
    return at < 0 ? word : nameFromBytes(given.splice(at, 1)[0]);
  });
}
