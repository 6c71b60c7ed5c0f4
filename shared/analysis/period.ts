import { powerOfTwo, realFft } from '../maths/spectrum';
import { mean } from '../maths/statistics';

/** How far a signal may differ from itself a period later, where 1 is no likeness. A short overlap proves less. */
const MISMATCH = { most: 0.15, overShortOverlap: 0.005, negligible: 1e-4 };
const LONGEST_SHARE = 0.9;
const MEMORIES = 20;

/** For each shift, the squared difference between a signal and its shifted self, as a share of their power. */
function mismatches(signal: Float64Array): Float64Array {
  const count = signal.length;
  const centre = mean(signal);
  const padded = new Float64Array(powerOfTwo(2 * count));
  padded.set(signal.map((value) => value - centre));
  const bins = realFft(padded);
  const products = realFft(
    padded.map((_, i) => {
      const k = Math.min(i, padded.length - i);
      return (bins[2 * k] ** 2 + bins[2 * k + 1] ** 2) / padded.length;
    }),
  );
  let power = 2 * products[0];
  return new Float64Array(Math.floor(LONGEST_SHARE * count)).map((_, shift) => {
    if (shift > 0) power -= padded[shift - 1] ** 2 + padded[count - shift] ** 2;
    return 1 - (2 * products[2 * shift]) / power;
  });
}

/** The bottom of the valley that `near` lies in, between samples. */
function valleyAt(mismatch: Float64Array, near: number): number {
  let at = Math.round(near);
  while (at < mismatch.length - 2 && mismatch[at + 1] < mismatch[at]) at++;
  while (at > 1 && mismatch[at - 1] < mismatch[at]) at--;
  const [before, here, after] = [mismatch[at - 1], mismatch[at], mismatch[at + 1]];
  return at + ((before - after) / (2 * (before - 2 * here + after)) || 0);
}

/** The shortest period of an evenly sampled signal, in samples, or null if it does not repeat. */
export function findPeriod(signal: Float64Array): number | null {
  const mismatch = mismatches(signal);
  const valleys: number[] = [];
  // A slow signal matches itself by chance, unless the overlap is many times as long as its memory.
  const memory = mismatch.findIndex((share) => share > 0.5);
  const end = Math.min(
    mismatch.length - 1,
    Math.max(signal.length / 2 + 2, signal.length - MEMORIES * memory),
  );
  for (let shift = memory; shift > 0 && shift < end; shift++) {
    const here = mismatch[shift];

    const most = 2 * shift > signal.length + 2 ? MISMATCH.overShortOverlap : MISMATCH.most;
    if (here < most && here < mismatch[shift - 1] && here <= mismatch[shift + 1]) valleys.push(shift);
  }
  const least = valleys.reduce((low, shift) => Math.min(low, mismatch[shift]), 1);
  // A period that is no whole number of samples is missed by up to half of one.
  const slack = mismatch[1] / 2 + MISMATCH.negligible;
  const first = valleys.find((shift) => mismatch[shift] <= 2 * least + slack);
  if (first === undefined) return null;
  let period = valleyAt(mismatch, first);
  for (let repeats = 2; repeats * period < mismatch.length - 2; repeats *= 2) {
    period = valleyAt(mismatch, repeats * period) / repeats;
  }
  return period;
}
