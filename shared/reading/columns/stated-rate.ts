import { withoutCommentMark } from '../text/fields';
import { headerFields } from '../text/header';
import { readNumber } from '../text/numbers';
import { readUnit } from '../text/units';

const VALUE = String.raw`(?: ?[[(]([^\])]{1,8})[\])]|_([a-z]{1,3}))?[\s:=,;"]+(\d{1,20}(?:[.,]\d{1,20}(?![.,]\d))?(?:e[-+]?\d{1,3})?) ?([\p{L}/]{0,12})`;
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

function rateInLine(text: string): number | undefined {
  const interval = INTERVAL.exec(text);
  const [, isSpelledOut, bracketed, suffix, digits, after] = interval ?? RATE.exec(text) ?? [];
  const spelling = readNumber(digits ?? '');
  if (!spelling || spelling.spelling === 'eitherComma') return undefined;
  const { value } = spelling;
  const spelled = bracketed ?? suffix ?? after;
  if (interval) {
    const unit = readUnit(spelled);
    if (unit?.kind === 's') return 1 / (value * unit.factor);
    return !spelled && value < SURELY_SECONDS ? 1 / value : undefined;
  }
  const prefix = /^([kKMG]?)(?:[hH][zZ]|[sS]a?\/s|sps|SPS|[sS]amples\/s(?:ec)?)$/.exec(spelled)?.[1];
  if (prefix === undefined) return !spelled && isSpelledOut ? value : undefined;
  return value * 1000 ** ['', 'K', 'M', 'G'].indexOf(prefix.toUpperCase());
}

/** The rows a second that the text above a table states, as a rate or as an interval. */
export function statedRateHz(textBefore: string[]): number | undefined {
  return textBefore
    .map((text, k) => rateUnderIncrement(text, textBefore[k + 1]) ?? rateInLine(withoutCommentMark(text)))
    .findLast((rateHz) => rateHz !== undefined && rateHz > 0 && Number.isFinite(rateHz));
}
