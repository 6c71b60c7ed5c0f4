import { InputError } from '../../../common/errors';
import { printable } from '../../../common/text';

/** Tried in this order. Two or more spaces come before one, since names may hold single spaces. */
export const SEPARATORS = ['\t', ';', ',', '|', '  ', ' '] as const;
export type Separator = (typeof SEPARATORS)[number];

const CELL_UNIT = String.raw`[kKMGm]?[hH]z|rad\/s|dB[Vm]?|deg(?:rees)?|rad|[mµu]?V(?:pp|rms)?|[mnµμu]?s`;
const NUMBER = new RegExp(
  String.raw`^([-+]?(?:\d[\d.,' \u00a0\u202f]{0,40}?|[.,]\d{1,40}))((?:[eE][-+]?\d{1,3})?) ?(${CELL_UNIT}|Â?[°º˚\ufffd]|[kKMGmuµ]|Meg|)$`,
);
const PREFIXES: Record<string, number> = {
  k: 1e3,
  K: 1e3,
  M: 1e6,
  Meg: 1e6,
  G: 1e9,
  m: 1e-3,
  u: 1e-6,
  µ: 1e-6,
};
const PLAIN_NUMBER = /^-?\d{1,40}(?:\.\d{1,40})?(?:[eE][-+]?\d{1,3})?$/;
const PLAIN_ROW = /^[-\d][-+\d.eE,;]*\d$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;
/** Between spaces, a unit belongs to the name or number before it. */
const LOOSE_UNIT = new RegExp(String.raw`(?<=\S) (?=[[(])|(?<=\d) (?=(?:${CELL_UNIT}|°)(?:\s|$))`, 'g');

/** Separators inside quotes or brackets part nothing. */
export function splitCells(line: string, separator: Separator): string[] {
  if ((separator === ',' || separator === ';') && PLAIN_ROW.test(line)) return line.split(separator);
  const isSpace = separator.startsWith(' ');
  const text = separator === ' ' ? line.replace(LOOSE_UNIT, '').replace(/(?<=e[-+]\d\d),\s+/g, ',') : line;
  const cut = isSpace ? (separator === ' ' ? /\s+/ : /\s{2,}|\t/) : separator;
  const cells = [''];
  (isSpace ? text.trim() : text)
    .split(/("[^"]*"|\([^()"]{0,80}\)|\[[^[\]"]{0,80}\]|\|(?:[A-Z](?:\(\S{1,4}\))?|V\w*\/V\w*)\|)/)
    .forEach((part, index) => {
      const [first, ...rest] = index % 2 ? [part] : part.split(cut);
      cells[cells.length - 1] += first;
      for (const cell of rest) cells.push(cell);
    });
  const clean = cells.map((cell) =>
    cell.trim().replace(/^"(.*)"$/, (_, inner) => inner.replaceAll('""', '"').trim()),
  );
  while (clean.at(-1) === '') clean.pop();
  return clean;
}

/** The two parts of `(-3dB,45°)`, `0.5,-0.5` or `0.5-0.5j`, with what they are. */
export function pairIn(cell: string): { kinds: [string, string]; parts: [string, string] } | null {
  const inner = cell.replace(/^\((.*)\)$/, '$1');
  const sum = /^([-+]?[\d.]+(?:e[-+]?\d+)?) ?([-+]) ?([\d.]+(?:e[-+]?\d+)?)[ij]$/i.exec(inner);
  if (sum) return { kinds: ['real', 'imaginary'], parts: [sum[1], sum[2] + sum[3]] };
  const [first, second, extra] = inner.split(',').map((part) => part.trim());
  if (!second || extra || !(inner !== cell || (first.includes('.') && second.includes('.')))) return null;
  if (!isNumber(first) || !isNumber(second)) return null;
  return {
    kinds: /\d$/.test(second) && !first.endsWith('dB') ? ['real', 'imaginary'] : ['magnitude', 'phase'],
    parts: [first, second],
  };
}

export function isNumber(cell: string): boolean {
  return PLAIN_NUMBER.test(cell) || NUMBER.test(cell);
}

export function isValue(cell: string): boolean {
  return isNumber(cell) || pairIn(cell) !== null;
}

/** Rows are mostly parted as their header is, but one in a comment may be parted otherwise. */
export function rowSeparator(text: string, own: Separator): Separator | undefined {
  return [own === '  ' ? ' ' : own, ...SEPARATORS].find(
    (separator) => splitCells(text, separator).filter(isValue).length > 1,
  );
}

export interface Reading {
  /** NaN if the cell holds no number. */
  value: number;
  /** The cell's own, which beats its column's. */
  unit: string;
}

/** The marks that some cell shows to be decimal, and those in cells such as `1,500` that could be either. */
function marksIn(rows: string[][]): { decimal: Set<string>; unsure: Set<string> } {
  const [decimal, unsure] = [new Set<string>(), new Set<string>()];
  for (const cells of rows) {
    for (const cell of cells) {
      if (decimal.has('.') && PLAIN_NUMBER.test(cell)) continue;
      const [, digits = '', exponent] = NUMBER.exec(cell) ?? [];
      const [mark, before] = (digits.match(/[.,]/g) ?? []).reverse();
      if (mark && mark !== before) (exponent || !GROUPED.test(digits) ? decimal : unsure).add(mark);
      else if (/^-?\d{1,3}([.,]\d{3})+$/.test(digits)) decimal.add(mark === '.' ? ',' : '.');
    }
  }
  return { decimal, unsure };
}

/** Reads the numbers of one table, all of whose cells together settle what `1,500` and `1.500` mean. */
export function numberReader(rows: string[][], separator: Separator): (cell?: string) => Reading {
  const { decimal, unsure } = marksIn(rows);
  const isDecimal = (mark: string, cell: string): boolean => {
    if (decimal.size === 1) return decimal.has(mark);
    if (mark === '.' || (separator === ';' && decimal.size === 0 && unsure.size === 1)) return true;
    throw new InputError(
      `"${printable(cell)}" may have a decimal comma or a thousands separator. Save it with no thousands separators.`,
    );
  };
  return (cell = '') => {
    if (decimal.has('.') && PLAIN_NUMBER.test(cell)) return { value: Number(cell), unit: '' };
    const [, spelled, exponent, suffix] = NUMBER.exec(cell) ?? [];
    if (!spelled) return { value: Number.NaN, unit: '' };
    const digits = spelled.replace(/[' \u00a0\u202f](?=\d{3}(\D|$))/g, '');
    const [mark, before] = (digits.match(/[.,]/g) ?? []).reverse();
    const hasDecimals =
      mark && mark !== before && (exponent || !GROUPED.test(digits) || isDecimal(mark, cell));
    const at = hasDecimals ? digits.lastIndexOf(mark) : digits.length;
    const whole = digits.slice(0, at).replace(/[.,](?=\d{3}(\D|$))/g, '');
    const value = Number(`${whole}.${digits.slice(at + 1)}${exponent}`) * (PREFIXES[suffix] ?? 1);
    return { value, unit: suffix in PREFIXES ? '' : suffix };
  };
}
