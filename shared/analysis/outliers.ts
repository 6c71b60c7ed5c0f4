import { extreme, median, quantile, quantum as quantumOf, spread } from '../maths/statistics';

/** Nothing this small, in counts, is an outlier: an encoder's own steps can do as much. */
const QUANTA = 4;
const NEIGHBOURS = 4;

/** A quick test that spares clean trials the searches below. */
export function hasAbruptStep(residual: Float64Array, quantum: number): boolean {
  let sum = 0;
  let largest = 0;
  for (let i = 1; i < residual.length; i++) {
    const step = Math.abs(residual[i] - residual[i - 1]);
    sum += step;
    if (step > largest) largest = step;
  }
  return largest > Math.max((10 * sum) / residual.length, QUANTA * quantum);
}

/** Samples that stand far from their neighbours on both sides, as a corrupted digit does. */
export function findSpikes(residual: Float64Array, quantum: number, floor: number): number[] {
  const width = 2 * NEIGHBOURS + 1;
  const distances = residual.map((value, i) => {
    const from = Math.max(0, Math.min(i - NEIGHBOURS, residual.length - width));
    return Math.abs(value - median(residual.subarray(from, from + width)));
  });
  const limit = Math.max(8 * usualStep(residual), QUANTA * quantum, floor);
  const spikes: number[] = [];
  distances.forEach((distance, i) => {
    if (distance > limit) spikes.push(i);
  });
  return spikes;
}

function usualStep(residual: Float64Array): number {
  return quantile(
    residual.subarray(1).map((value, i) => Math.abs(value - residual[i])),
    0.9,
  );
}

/** Samples at which a signal jumps and stays, as after stale samples or a counter being reset. */
export function findJumps(residual: Float64Array, quantum: number, floor: number): number[] {
  const limit = Math.max(15 * usualStep(residual), 2 * QUANTA * quantum, floor);
  const jumps: number[] = [];
  for (let i = 1; i < residual.length; i++)
    if (Math.abs(residual[i] - residual[i - 1]) > limit) jumps.push(i);
  return jumps;
}

const TRANSIENT_BLOCKS = 32;
const SMALLEST_BLOCK = 6;

/** How many samples at the start fit far worse than the second half of the trial does. */
export function transientLength(residual: Float64Array, quantum: number, floor: number): number {
  const size = Math.max(SMALLEST_BLOCK, Math.floor(residual.length / TRANSIENT_BLOCKS));
  const count = Math.floor(residual.length / size);
  if (count < 8) return 0;
  const misfit = Array.from({ length: count }, (_, block) =>
    spread(residual, block * size, (block + 1) * size),
  );
  const late = misfit.slice(count >> 1);
  const limit = Math.max(3 * median(late), 1.5 * Math.max(...late), quantum, floor);
  // Wander can spoil any block a little. A transient is at its worst near the start.
  if (Math.max(...misfit.slice(0, count >> 2)) < 2 * limit) return 0;
  const last = misfit.slice(0, count >> 1).findLastIndex((value) => value > limit);
  // One block more, for the tail that is already under the limit.
  return last < 0 ? 0 : (last + 2) * size;
}

/** Whether a signal rests at `limit`, its highest or lowest value, for longer than its resolution explains. */
export function hasFlatTop(signal: Float64Array, amplitude: number, limit: number): boolean {
  const explained = Math.acos(Math.max(0, 1 - quantumOf(signal) / amplitude)) / Math.PI;
  return signal.filter((value) => value === limit).length / signal.length > explained + 0.08;
}

export function hasFlatTops(signal: Float64Array, amplitude: number): boolean {
  return [extreme(signal, 1), extreme(signal, -1)].some((limit) => hasFlatTop(signal, amplitude, limit));
}

/** Whether a signal leaps between two levels. A clipped sinusoid takes some samples to get across. */
export function isTwoLevel(signal: Float64Array): boolean {
  const [low, high] = [quantile(signal, 0.02), quantile(signal, 0.98)];
  const [middle, margin] = [(low + high) / 2, (high - low) / 10];
  let edges = 0;
  let between = 0;
  for (let i = 1; i < signal.length; i++) {
    if (signal[i] > middle !== signal[i - 1] > middle) edges++;
    if (signal[i] > low + margin && signal[i] < high - margin) between++;
  }
  return between < edges / 2;
}

const PARTS = 4;

/** The largest amplitude that the residual has at the drive frequency in any quarter of the trial, beyond what white noise gives. */
export function largestLocalChange(timeS: Float64Array, residual: Float64Array, frequencyHz: number): number {
  const partS = (timeS[timeS.length - 1] - timeS[0]) / PARTS;
  if (partS * frequencyHz < 1) return 0;
  const radPerS = 2 * Math.PI * frequencyHz;
  const sums = Array.from({ length: PARTS + 1 }, () => ({ re: 0, im: 0 }));
  let roughness = 0;
  for (let i = 1; i < residual.length; i++) {
    roughness += (residual[i] - residual[i - 1]) ** 2;
    // The slope is used, under a window, so that wander does not leak in.
    const time = (timeS[i] + timeS[i - 1]) / 2 - timeS[0];
    const step = (residual[i] - residual[i - 1]) * Math.sin((Math.PI * time) / partS) ** 2;
    const sum = sums[Math.floor(time / partS)];
    sum.re += step * Math.cos(radPerS * time);
    sum.im += step * Math.sin(radPerS * time);
  }
  const largest = (4 * Math.max(...sums.map(({ re, im }) => Math.hypot(re, im)))) / (radPerS * partS);
  // Each part's phasor has three times the noise's variance over its count of samples.
  const noiseSigma = Math.sqrt((1.5 * PARTS * roughness) / residual.length ** 2);
  return Math.max(0, largest - 4 * noiseSigma);
}
