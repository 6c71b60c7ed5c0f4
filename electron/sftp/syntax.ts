import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';

/** Double quotes group words, and a doubled one stands for itself. */
export function splitWords(line: string): string[] {
  const words = line.match(/(?:""|"(?:""|[^"])*"?|[^\s"])+/g) ?? [];
  return words.map((word) => word.replace(/""|"/g, (quotes) => quotes.slice(1)));
}

const WHO: Record<string, number> = { u: 0o4700, g: 0o2070, o: 0o0007, a: 0o6777 };
const WHAT: Record<string, number> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000 };
const STICKY = 0o1000;

/** Reads `640` or `go-w,u+x`, and returns what it makes of a mode. */
export function modeChange(text: string): (mode: number) => number {
  if (/^[0-7]{1,4}$/.test(text)) return () => Number.parseInt(text, 8);
  const changes = text.split(',').map((clause) => {
    const [, who, sign, what] = /^([ugoa]*)([-+=])([rwxst]*)$/.exec(clause) ?? [];
    const setsIdForNobody = what?.includes('s') && who !== 'u' && who !== 'g';
    if (!sign || (!who && what !== 't') || setsIdForNobody) {
      throw new InputError(`"${printable(clause)}" is not a mode. Write it like 640 or go-w,u+x.`);
    }
    const bitsOf = (letters: string, table: Record<string, number>): number =>
      [...letters].reduce((bits, letter) => bits | (table[letter] ?? 0), 0);
    const bits = (bitsOf(who, WHO) & bitsOf(what, WHAT)) | (what.includes('t') ? STICKY : 0);
    return (mode: number): number =>
      sign === '-' ? mode & ~bits : (sign === '=' ? mode & ~bitsOf(who, WHO) : mode) | bits;
  });
  return (mode) => changes.reduce((sofar, change) => change(sofar), mode & 0o7777);
}
