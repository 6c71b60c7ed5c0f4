import { abs } from '../maths/complex';
import { floats } from '../maths/scratch';
import { dot, durationS, mean, median, ROUNDING_VARIANCE, resolution, spread } from '../maths/statistics';
import type { SignalFit } from './sine-fit';
import type { SteadyFit } from './steady-fit';

/** An output whose centre strays by this many steps meets new thresholds in each cycle, so its rounding is noise. */
const DITHERED_STEPS = 3;
const BLOCK_ROWS = 32;
const COPIES = 32;
/** The error's tails are heavier than a normal one's. This keeps 95% within 1.96 of it at the worst frequencies. */
const WIDENING = 1.3;
/** Irrational strides spread the copies evenly over offset, amplitude and phase. */
const STRIDES = [0.8191725, 0.6710436, 0.5497005];
/** Rounding alone can leave this variance in the residual, when a cycle has few samples. */
const MOST_OF_ROUNDING = 1.5 * ROUNDING_VARIANCE;

/** The output's mean over each cycle, in steps. Null as soon as it has strayed far enough to dither. */
function centreLine(signal: Float64Array, fit: SignalFit, step: number, cycles: number): Float64Array | null {
  const { phasor, carrier } = fit;
  const centre = floats(signal.length);
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let cycle = 0; cycle < cycles; cycle++) {
    const from = Math.round((cycle * signal.length) / cycles);
    const to = Math.round(((cycle + 1) * signal.length) / cycles);
    let sum = 0;
    for (let i = from; i < to; i++)
      sum += signal[i] - phasor.re * carrier.cosine[i] + phasor.im * carrier.sine[i];
    const level = sum / (to - from) / step;
    [low, high] = [Math.min(low, level), Math.max(high, level)];
    if (high - low > DITHERED_STEPS) return null;
    centre.fill(level, from, to);
  }
  return centre;
}

/** The share of the rounding's pattern, as a variance, that survives the sensor's own noise. */
function undithered(variance: number): number {
  return Math.exp(-4 * Math.PI ** 2 * Math.max(0, variance - MOST_OF_ROUNDING));
}

/** The variance of a residual's white part. */
function roughness(residual: Float64Array): number {
  let squares = 0;
  for (let i = 1; i < residual.length; i++) squares += (residual[i] - residual[i - 1]) ** 2;
  return squares / (2 * residual.length);
}

/** What rounding adds to this sinusoid's phasor, along it and across it, before dividing by the weights. */
function roundingError(
  { cosine, sine }: SignalFit['carrier'],
  weights: Float64Array,
  centre: Float64Array,
  offset: number,
  amplitude: number,
  angleRad: number,
): [number, number] {
  const c = Math.cos(angleRad);
  const s = Math.sin(angleRad);
  let along = 0;
  let across = 0;
  for (let i = 0; i < centre.length; i++) {
    const wave = c * cosine[i] - s * sine[i];
    const exact = centre[i] + offset + amplitude * wave;
    const error = weights[i] * (Math.floor(exact + 0.5) - exact);
    along += error * wave;
    across += error * (s * cosine[i] + c * sine[i]);
  }
  return [along, across];
}

/**
 * Rounding that repeats each cycle falls on the drive frequency itself, and leaves no trace beside it.
 * Copies of the fitted motion, at other phases and moved by up to half a step, are rounded to see how much that can be.
 * Returns the standard errors that it adds to an output's phasor, along it and across it.
 */
export function repeatedRounding({ steady, frequencyHz, outputs }: SteadyFit, index: number): number[] {
  const [signal, fit] = [steady.outputs[index], outputs[index]];
  const step = resolution(signal);
  const cycles = Math.min(signal.length >> 3, Math.round(frequencyHz * durationS(steady.timeS)));
  const centre = step > 0 ? centreLine(signal, fit, step, Math.max(1, cycles)) : null;
  if (!centre) return [0, 0];
  const weights = fit.carrier.taper.map((root) => root * root);
  const halfWeight = dot(fit.carrier.taper, fit.carrier.taper) / 2;
  const amplitude = abs(fit.phasor) / step;
  const errors = Array.from({ length: COPIES }, (_, copy) => {
    const [offset, swing, turn] = STRIDES.map((stride) => ((stride * (copy + 1)) % 1) - 0.5);
    return roundingError(fit.carrier, weights, centre, offset, amplitude + swing, 2 * Math.PI * turn);
  });
  const white = (ROUNDING_VARIANCE * dot(weights, weights)) / 2;
  const known = ((fit.sigma * halfWeight) / step) ** 2;
  // Real noise shows both from row to row and beside the drive frequency. A repeating pattern shows only in the first.
  const share = undithered(
    Math.min(roughness(fit.residual) / step ** 2, (2 * ROUNDING_VARIANCE * known) / white),
  );
  return [0, 1].map((part) => {
    const variance = errors.reduce((sum, error) => sum + error[part] ** 2, 0) / COPIES;
    // The part that does not repeat is already in the fit's own standard error.
    const repeating = Math.max(0, variance - Math.min(white, known));
    return (WIDENING * step * Math.sqrt(share * repeating)) / halfWeight;
  });
}

/** 1 if an output is rounded the same way in every period, and 0 if afresh. */
function likenessOfPeriods(output: Float64Array, periods: number, step: number): number {
  const period = output.length / periods;
  const [rows, part] = [Math.floor(period), period % 1];
  const changes = output
    .subarray(0, output.length - rows - 1)
    .map((value, i) => ((1 - part) * output[i + rows] + part * output[i + rows + 1] - value) / step);
  // Blocks are short so that wander does not count, and the median passes over a transient.
  const variances = Array.from(
    { length: Math.floor(changes.length / BLOCK_ROWS) },
    (_, block) => spread(changes, block * BLOCK_ROWS, (block + 1) * BLOCK_ROWS) ** 2,
  );
  const afresh = ROUNDING_VARIANCE * (1 + part ** 2 + (1 - part) ** 2);
  return Math.max(0, 1 - median(variances) / (0.9 * afresh)) || 0;
}

/**
 * The same for an output that spans whole periods of any input. Given the noise in either part of the bins
 * beside a line, the result gives the noise that rounding adds on the line itself.
 */
export function periodicRounding(
  output: Float64Array,
  periods: number,
  step: number,
): (noise: number) => number {
  if (periods < 2 || step === 0) return () => 0;
  const alike = likenessOfPeriods(output, periods, step);
  // The error of an output that moves by less than a step a row lies in the lower frequencies.
  const stepsARow = mean(output.subarray(1).map((value, i) => Math.abs(value - output[i]))) / step;
  const crowding = Math.max(1, 1 / Math.max(stepsARow, 0.01));
  const perBin = (step ** 2 * output.length) / 2;
  const variance = ROUNDING_VARIANCE * crowding * (periods - 1) * alike;
  // The noise is known from only a few bins, so half of it is counted on to dither.
  return (noise) => Math.sqrt(perBin * variance * undithered(noise ** 2 / perBin / crowding / 2));
}
