import { significant } from '../common/text';

export type Range = [low: number, high: number];

export interface Ticks {
  values: number[];
  labels: string[];
  /** Grid lines between the labelled ones. */
  minor: number[];
}

const DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
/** Which leading digits get a label, from the fewest to the most. */
const LOG_STEPS = [[1], [1, 3], [1, 2, 5], [1, 2, 3, 5, 7], DIGITS];
/** More labels than this are added only while they are needed to read the axis. */
const ENOUGH = 4;
const LEAST_MINOR_DECADE_PX = 60;

function multiplesIn([low, high]: Range, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.max(0, Math.floor(high / step + 1e-9) - first + 1);
  return Array.from({ length: count }, (_, k) => Number(((first + k) * step).toPrecision(12)) + 0);
}

/** The smallest of 1, 2 and 5 times a power of ten that is at least this. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
}

/** Angles are counted in 15, 45 and 90 degrees, and in whole turns beyond. */
export function angleStep(least: number): number {
  if (least <= 5) return roundStep(least);
  return [15, 45, 90, 180].find((step) => step >= least) ?? 360 * roundStep(Math.max(1, least / 360));
}

function numberLabel(value: number): string {
  const size = Math.abs(value);
  const minus = (text: string): string => text.replace('-', '−');
  if (size >= 1e4 && size < 1e12) {
    const power = Math.floor(Math.log10(size) / 3 + 1e-9);
    return minus(significant(value / 1000 ** power, 9)) + ' kMG'[power];
  }
  if (size === 0 || (size >= 1e-4 && size < 1e4)) return minus(significant(value, 9));
  const [digits, exponent] = value.toExponential().split('e');
  return `${digits === '1' ? '' : `${minus(digits)}×`}10<sup>${minus(String(+exponent))}</sup>`;
}

function labelled(values: number[], minor: number[] = []): Ticks {
  return { values, labels: values.map(numberLabel), minor };
}

/** Ticks at least `gapPx` apart on an axis `lengthPx` long. */
export function linearTicks(range: Range, lengthPx: number, gapPx: number, stepOver = roundStep): Ticks {
  return labelled(multiplesIn(range, stepOver(((range[1] - range[0]) * gapPx) / lengthPx)));
}

/** The same for a logarithmic axis, whose range is in decades. */
export function logTicks(decades: Range, lengthPx: number, gapPx: number): Ticks {
  const decadePx = lengthPx / (decades[1] - decades[0]);
  const [low, high] = decades.map((power) => 10 ** power);
  const withDigits = (digits: number[], everyDecades = 1): number[] =>
    multiplesIn([decades[0] - 1, decades[1]], everyDecades)
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((value) => value >= low && value <= high);
  const fits = (values: number[]): boolean =>
    values.every((value, k) => k === 0 || decadePx * Math.log10(value / values[k - 1]) >= gapPx);

  const roomy = LOG_STEPS.map((digits) => withDigits(digits)).filter(fits);
  const usual = withDigits([1, 2, 5]);
  const values =
    fits(usual) && usual.length >= ENOUGH
      ? usual
      : (roomy.find(({ length }) => length >= ENOUGH) ??
        roomy.at(-1) ??
        withDigits([1], Math.ceil(gapPx / decadePx)));
  if (values.length < ENOUGH && high / low < 4) {
    // So short a stretch is almost linear. Its ticks are closest at the top.
    const even = multiplesIn([low, high], roundStep(high * (1 - 10 ** (-(1.5 * gapPx) / decadePx))));
    if (even.length > values.length) return labelled(even);
  }
  return labelled(values, decadePx >= LEAST_MINOR_DECADE_PX ? withDigits(DIGITS) : []);
}
