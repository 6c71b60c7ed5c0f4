import { durationS, median, quantile } from '../../maths/statistics';
import { meansOf, type Stretch } from './stretch';

/** How measured and simulated outputs are compared. */
export interface Yardstick {
  /** Rows are averaged over this long, which takes out most of a sensor's noise. */
  binS: number;
  /** True for a position. Its changes from bin to bin are compared, so that drift does not add up. */
  differenced: boolean;
}

export interface Binned {
  stretch: Stretch;
  rows: number;
  differenced: boolean;
  measured: Float64Array;
  /** 1 for a bin that counts, and 0 for one that does not. */
  counts: Uint8Array;
}

const BINS = { perTimeConstant: 6, perCycle: 6, perStretch: 50 };
/** A position that moves this many times as fast as it usually does at most has jumped. */
const JUMP = 6;

/** Bins short enough to show the lag, the fastest sinusoid and a short trial. */
export function binSFor(stretches: Stretch[], timeConstantS: number): number {
  const tickS = median(stretches.map((stretch) => stretch.tickS));
  return Math.min(
    timeConstantS / BINS.perTimeConstant,
    Math.max(10 * tickS, timeConstantS / 30),
    median(stretches.map(({ timeS }) => durationS(timeS))) / BINS.perStretch,
    ...stretches.map(({ frequencyHz }) => 1 / (BINS.perCycle * (frequencyHz ?? 0))),
  );
}

/** A signal as it is compared. */
export function reduce(
  { rows, differenced }: Pick<Binned, 'rows' | 'differenced'>,
  signal: Float64Array,
): Float64Array {
  const means = meansOf(signal, rows);
  if (!differenced) return means;
  for (let bin = 1; bin < means.length; bin++) means[bin - 1] = means[bin] - means[bin - 1];
  return means.subarray(0, -1);
}

/** The first `delayS` answer an input from before the first row. Unless that was steady, they do not count. */
export function binnedOf(stretch: Stretch, { binS, differenced }: Yardstick, delayS: number): Binned {
  const { timeS, tickS, output, stepped } = stretch;
  const rows = Math.max(1, Math.min(Math.round(binS / tickS), timeS.length >> 3));
  const measured = reduce({ rows, differenced }, output);
  const counts = new Uint8Array(measured.length).fill(1);
  for (let bin = 0; !stepped && bin < counts.length / 2 && timeS[bin * rows] < delayS - tickS; bin++)
    counts[bin] = 0;
  if (differenced) {
    const limit = JUMP * quantile(measured.map(Math.abs).filter(Boolean), 0.9);
    for (let bin = 0; !stepped && bin < counts.length; bin++)
      if (Math.abs(measured[bin]) > limit) counts[bin] = 0;
  }
  return { stretch, rows, differenced, measured, counts };
}

/** Measured less simulated, and 0 where a bin does not count. */
export function errorsOf(binned: Binned, simulated: Float64Array): Float64Array {
  const { measured, counts } = binned;
  const errors = reduce(binned, simulated);
  for (let bin = 0; bin < errors.length; bin++) errors[bin] = counts[bin] ? measured[bin] - errors[bin] : 0;
  return errors;
}

export function countOf(all: Binned[]): number {
  let count = 0;
  for (const { counts } of all) for (let bin = 0; bin < counts.length; bin++) count += counts[bin];
  return count;
}

/** The sum of squares that errors are a share of: of a position's changes, or of another output about its mean. */
export function powerOf(all: Binned[]): number {
  let power = 0;
  for (const { measured, counts, differenced, stretch } of all) {
    const own = measured.filter((_, bin) => counts[bin] === 1);
    // A step is measured from where it began, or a long tail would make it seem small.
    const level = differenced ? 0 : stretch.stepped ? own[0] : own.reduce((a, b) => a + b, 0) / own.length;
    for (let bin = 0; bin < own.length; bin++) power += (own[bin] - level) ** 2;
  }
  return power;
}
