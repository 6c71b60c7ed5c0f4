import { InputError } from '../../common/errors';
import { printable } from '../../common/text';
import { wordsOf } from '../text/header';
import { multiplierIn } from '../text/multipliers';
import { DAY_S } from '../text/wall-clock';

const UNITS = [
  { unit: 'ns', seconds: 1e-9, words: /\b(?:ns|nanos|nanoseconds?)\b/ },
  { unit: 'us', seconds: 1e-6, words: /(?:^| )(?:[uµμ]s|usecs?|micros|microseconds?)\b/ },
  { unit: 'ms', seconds: 1e-3, words: /\b(?:ms|msecs?|millis|milliseconds?)\b/ },
  { unit: 'min', seconds: 60, words: /\bmin(?:s|utes?)?\b/ },
  { unit: 'h', seconds: 3600, words: /\b(?:h|hrs?|hours?)\b/ },
  { unit: 'd', seconds: DAY_S, words: /\bdays\b|\bserial (?:date|day)|\bdatenum\b/ },
  { unit: 's', seconds: 1, words: /(?:^| )(?:s|secs?|seconds?)\b/ },
];

/**
 * The unit that a column's name spells out, or its field in a row of units. One with a multiplier may be a tick rate.
 * A rate in a name is not trusted: real files get it wrong.
 */
export function unitInName(name: string, isUnitAlone = false): string | undefined {
  const multiplier = multiplierIn(name, isUnitAlone);
  if (!multiplier || multiplier.meaning?.unit.kind === 'Hz')
    return UNITS.find(({ words }) => words.test(wordsOf(name)))?.unit;
  if (multiplier.meaning?.unit.kind !== 's') return undefined;
  const tickS = multiplier.meaning.size * multiplier.meaning.unit.factor;
  const known = UNITS.find(({ seconds }) => Math.abs(seconds / tickS - 1) < 1e-9);
  return known?.unit ?? `${Number((1 / tickS).toPrecision(12))}Hz`;
}

/** `us`, `ms`, `s`, or a tick rate such as `8000Hz` or `8kHz`. */
export function secondsPerTick(unit: string): number {
  const known = UNITS.find((entry) => entry.unit === unit.toLowerCase());
  if (known) return known.seconds;
  const rate = /^(\d+(?:\.\d+)?(?:e[-+]\d+)?) ?(k?)hz$/i.exec(unit);
  if (rate && Number(rate[1]) > 0) return 1 / (Number(rate[1]) * (rate[2] ? 1000 : 1));
  throw new InputError(
    `"${printable(unit)}" is not a time unit. Use us, ms, s, min, h, d or a tick rate such as 8000Hz.`,
  );
}
