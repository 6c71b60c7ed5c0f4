import { extreme, median, quantile, quantum } from '../../maths/statistics';

/** An Arduino `int` holds a count modulo 2^16. */
const COUNTER_RANGE = 2 ** 16;
const USUAL_WRAPS = [
  360,
  2 * Math.PI,
  1,
  3600,
  36_000,
  ...Array.from({ length: 25 }, (_, k) => 2 ** (k + 8)),
];
const VALUES_SORTED = 4096;
/** Jumps that agree this often give a wrap of any size. */
const JUMPS_TO_MEASURE = 3;
/** A signal that moves less than this share of the wrap may just be switching between two levels. */
const LEAST_TRAVEL = 0.05;

/** Undoes wraps in place, and returns where they were. With no `wrap`, it undoes those of a 16-bit count. */
export function unwrapSignal(signal: Float64Array, wrap: number | null): number[] {
  const range = wrap ?? COUNTER_RANGE;
  const least = range * (wrap ? 0.5 : 0.97);
  const most = wrap ? 1.5 * range : range;
  const wraps: number[] = [];
  let offset = 0;
  let last = signal[0];
  for (let i = 1; i < signal.length; i++) {
    const value = signal[i];
    const size = Math.abs(value - last);
    if (size > least && size < most && (wrap !== null || Number.isInteger(value))) {
      offset -= Math.sign(value - last) * range;
      wraps.push(i);
    }
    last = value;
    signal[i] = value + offset;
  }
  return wraps;
}

/** The lowest and highest, but for a few corrupted values. */
function boundsOf(signal: Float64Array): number[] {
  const length = Math.min(signal.length, VALUES_SORTED);
  // Steps of the golden ratio fall in with no period that the signal may have.
  const place = (k: number): number =>
    length < signal.length ? Math.floor(((k * 0.618034) % 1) * signal.length) : k;
  const sorted = new Float64Array(length).map((_, k) => signal[place(k)]).sort();
  return [0.002, 0.998].map((share) => sorted[Math.floor(share * length)]);
}

export function spanOf(signal: Float64Array): number {
  const [low, high] = boundsOf(signal);
  return high - low;
}

function jumpsIn(signal: Float64Array, size: number): number[] {
  const jumps: number[] = [];
  for (let i = 2; i < signal.length - 1; i++) if (Math.abs(signal[i] - signal[i - 1]) > size) jumps.push(i);
  return jumps;
}

/** How far each jump falls from the motion on either side of it, and how well that motion foretells a step. */
function measureJumps(signal: Float64Array, span: number): { sizes: number[]; noise: number } {
  const step = (i: number): number => signal[i] - signal[i - 1];
  const isJump = (i: number): boolean => Math.abs(step(i)) > span / 2;
  const [sizes, misses]: number[][] = [[], []];
  for (let i = 2; i < signal.length - 1; i++) {
    const beside = [i - 1, i + 1].filter((at) => !isJump(at));
    const expected = beside.reduce((sum, at) => sum + step(at) / beside.length, 0);
    (isJump(i) ? sizes : misses).push(Math.abs(step(i) - expected));
  }
  return { sizes, noise: quantile(misses, 0.95) };
}

/**
 * The size at which an output evidently wraps, or null. Its jumps must all be of one size, which spans its
 * values, and must not be the input's own. `isAngle` says that its name allows it to hover about the wrap.
 */
export function findWrap(signal: Float64Array, input: Float64Array, isAngle: boolean): number | null {
  const span = spanOf(signal);
  const jumps = jumpsIn(signal, span / 2);
  if (jumps.length === 0 || !(span > 0)) return null;
  const inputJumps = new Set(jumpsIn(input, spanOf(input) / 4));
  const driven = jumps.filter((i) => [0, 1, 2, 3].some((delay) => inputJumps.has(i - delay)));
  if (driven.length > 0.8 * jumps.length && inputJumps.size < signal.length / 8) return null;

  const { sizes, noise } = measureJumps(signal, span);
  const size = median(sizes);
  const tolerance = 2 * noise + 1.5 * quantum(signal) + 1e-3 * size;
  const agreeing = sizes.filter((own) => Math.abs(own - size) <= 2 * tolerance).length;
  if (!(tolerance < 0.15 * size) || agreeing < 0.8 * sizes.length || size < span - tolerance) return null;
  // The median of many jumps is surer than one.
  const isNear = (wrap: number): boolean =>
    Math.abs(wrap - size) <= tolerance - 1.5 * noise * (1 - agreeing ** -0.5);
  const [usual] = USUAL_WRAPS.filter(isNear).sort((a, b) => Math.abs(a - size) - Math.abs(b - size));
  const roundest = [2, 3, 4].map((digits) => Number(size.toPrecision(digits))).find(isNear);
  const wrap = usual ?? (agreeing >= JUMPS_TO_MEASURE ? (roundest ?? null) : null);
  if (wrap === null) return null;

  // Wrapped values run from 0 up, or evenly about 0.
  const [low, high] = boundsOf(signal);
  const isWithin = (from: number): boolean => low >= from - tolerance && high <= from + wrap + tolerance;
  const unwrapped = signal.slice();
  unwrapSignal(unwrapped, wrap);
  const travels = extreme(unwrapped, 1) - extreme(unwrapped, -1) > LEAST_TRAVEL * wrap;
  const mayHover = isAngle && usual !== undefined && wrap !== 1;
  return (isWithin(0) || isWithin(-wrap / 2)) && (travels || mayHover) ? wrap : null;
}
