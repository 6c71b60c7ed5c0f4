import { printable } from '../../common/text';
import { withoutCommentMark } from '../text/fields';
import { headerFields } from '../text/header';
import { type Mark, readNumber } from '../text/numbers';
import { readUnit } from '../text/units';

/** What the text above a table says of its rate. */
export interface StatedRate {
  line: string;
  /** Missing if the line cannot be read, or can be in two ways. */
  rateHz?: number;
  /** Whether its number is such as `10.000`, and was read as the rows' numbers are. */
  isTwoWay?: boolean;
}

/** What the rest of the file tells: the rows' decimal mark, and the unit of its times. */
interface Context {
  decimalMark?: Mark;
  timeUnit?: string;
}

/** After the name: a unit if it comes first, what parts the name from the number, and the rest of the line. */
const VALUE = String.raw`(?: ?[[(]([^\])]{1,12})[\])]|(?:_| in | ?/ ?|[,;\t](?=\p{L}+(?:/s)?[,;\t]))([\p{L}/]{1,9}))?([\s:=,;"]+)(\.?\d.*)`;
const DIGITS = /^\.?\d+(?:[.,]\d+|['’ \u00a0\u202f]\d{3}(?!\d))*\.?(?:e[-+]?\d{1,3})?/i;
const PER_SECOND =
  /^([kKMGm]?)(?:hz|hertz|sps|(?:sa?|samples?|scans?|rows?|points?|pts)? ?(?:\/|per )s(?:ec(?:ond)?)?)(?![\p{L}/])/iu;
const PREFIXES: Record<string, number> = { '': 1, k: 1e3, K: 1e3, M: 1e6, G: 1e9, g: 1e9 };
/** A short name counts only by itself: `PWM rate` and `control dt` are not the rows' own. */
const ALONE = '(?:(?<![a-z] )|(?<=(?:log|logging|data|acquisition|time) ))';
const INTERVAL = new RegExp(
  String.raw`(?:^|[\s,;"])(?:(sampl(?:e|ing)[ _]?(?:interval|period|time)|(?:time |x[ _]?)?increment|[xt]inc|delta[ _]?[tx])|${ALONE}(?:time[ _]?step|interval|dt|ts))${VALUE}`,
  'iu',
);
const RATE = new RegExp(
  String.raw`(?:^|[\s,;"])(?:(sampl(?:e|ing)[ _]?(?:rate|freq|frequency)|scan[ _]?rate|fs)|${ALONE}rate)${VALUE}`,
  'iu',
);
/** A bare interval under this is in seconds. A sketch's `dt = 10` is more likely in milliseconds. */
const SURELY_SECONDS = 0.5;

/** An oscilloscope's `Start,Increment` at the end of its header has their values on the next line. */
function rateUnderIncrement(text: string, next = ''): number | undefined {
  const column = headerFields(text).fields.findIndex((field) => /^increment$/i.test(field));
  const intervalS = column > 0 ? readNumber(headerFields(next).fields[column] ?? '')?.value : undefined;
  return intervalS ? 1 / intervalS : undefined;
}

/** The number that begins `text`, and what follows it. Where commas part the fields, they may also part numbers. */
function leadingNumber(
  text: string,
  commasPart: boolean,
  decimalMark?: Mark,
): { value?: number; isTwoWay?: boolean; rest: string } {
  const digits = DIGITS.exec(text)?.[0] ?? '';
  const rest = text.slice(digits.length);
  const parts = digits.split(',');
  // An instrument repeats the value for each channel.
  const repeats = commasPart && parts.length > 1 && parts.every((part) => part === parts[0]);
  if (repeats) return { value: readNumber(parts[0])?.value, rest };
  const number = readNumber(digits);
  if (!number && commasPart && /[.e]/i.test(parts[0]))
    return { value: readNumber(parts[0])?.value, rest: '' };
  if (commasPart && number?.spelling === 'withComma' && decimalMark !== ',') return { rest };
  if (!number?.spelling?.startsWith('either')) return { value: number?.value, rest };
  const mark = number.spelling === 'eitherPoint' ? '.' : ',';
  if (mark === ',' && !decimalMark) return { rest };
  const isDecimal = mark === (decimalMark ?? '.');
  const value = isDecimal ? number.value : Number(digits.replace(mark, ''));
  return { value, rest, isTwoWay: !(mark === '.' && decimalMark === '.') };
}

/** What stands where a unit would: beside the number or in the next field, unless that begins another setting. */
function unitAfter(rest: string): string {
  const [beside, next = '', afterNext = ''] = rest.replaceAll('"', '').split(/[,;\t|]/);
  const isSetting = (text: string): boolean => /^[\p{L}_ ]+[:=]/u.test(text) && !isRateOrTime(text);
  const isOther = !isRateOrTime(next.trim()) && (/\d/.test(next) || /^\s*[-+.\d]/.test(afterNext));
  const text = (beside.trim() || (isOther ? '' : next.trim())).replace(/^[[(]/, '');
  return isSetting(text) ? '' : text;
}

function secondsIn(spelled: string): number | undefined {
  const unit = readUnit(/^\p{L}*/u.exec(spelled)?.[0] ?? '');
  return unit?.kind === 's' ? unit.factor : undefined;
}

function hertzIn(spelled: string): number | undefined {
  return PREFIXES[PER_SECOND.exec(spelled)?.[1] ?? 'none'];
}

function isRateOrTime(spelled: string): boolean {
  return !!(hertzIn(spelled) ?? secondsIn(spelled));
}

function rateInLine(text: string, { decimalMark, timeUnit }: Context): StatedRate | undefined {
  const interval = INTERVAL.exec(text);
  const match = interval ?? RATE.exec(text);
  if (!match) return undefined;
  const [, isSpelledOut, bracketed, suffix, parting, after] = match;
  const commasPart = parting.includes(',') && !parting.endsWith('"');
  const { value = Number.NaN, isTwoWay, rest } = leadingNumber(after, commasPart, decimalMark);
  const spelled = bracketed ?? suffix ?? (unitAfter(rest) || (interval && timeUnit) || '');
  const isBare = !spelled && (interval ? value < SURELY_SECONDS : !!isSpelledOut);
  const size = isBare ? 1 : ((interval ? secondsIn(spelled) : hertzIn(spelled)) ?? Number.NaN);
  // As in `1/100` or `2 x 10^3`, the number goes on.
  const rateHz = /^ ?[/^*×]\s*\d|^ ?x ?\d/.test(rest)
    ? Number.NaN
    : interval
      ? 1 / (value * size)
      : value * size;
  const line = printable(text, 80);
  if (rateHz > 0 && Number.isFinite(rateHz)) return { line, rateHz, isTwoWay };
  return isSpelledOut || interval ? { line } : undefined;
}

/** The last line above a table that gives its rate or interval, or else the last that tries to. */
export function statedRate(textBefore: string[], context: Context = {}): StatedRate | undefined {
  const stated = textBefore.map((text, k): StatedRate | undefined => {
    const rateHz = rateUnderIncrement(text, textBefore[k + 1]);
    return rateHz && rateHz > 0 ? { line: text, rateHz } : rateInLine(withoutCommentMark(text), context);
  });
  return stated.findLast((own) => own?.rateHz) ?? stated.findLast(Boolean);
}

/** The rows a second that the text above a table states, as a rate or as an interval. */
export function statedRateHz(textBefore: string[], decimalMark?: Mark): number | undefined {
  return statedRate(textBefore, { decimalMark })?.rateHz;
}
