import { dot, mean, median, ROUNDING_VARIANCE, resolution } from '../../maths/statistics';
import { type Binned, countOf, errorsOf, powerOf, reduce } from './bins';
import { errorsAt, type Problem, solved, sumOfSquares } from './problem';
import { crossingsOf } from './stretch';

/** Each is an rms, as a share of the output's own: of its speed, if the output is a position. */
export interface Quality {
  /** Measured less simulated. */
  error: number;
  /** What the sensor's noise alone would leave. */
  noise: number;
  /** The part of the error that is neither that noise nor a slow wander. */
  excess: number;
  /** The rms noise of one reading, in the output's units. */
  sensorNoise: number;
}

export interface Unseen {
  /** What was kept from the fit, each part in turn. */
  of: 'runs' | 'trials';
  error: number;
}

/** An error is wild if it is this many times the usual one, and as large as the output itself. */
const WILD = 10;
/** About five time constants. */
const SHORTEST_SWING_BINS = 30;
/** Where between two of the sensor's steps the output may have begun. */
const ROUNDING_PHASES = [1 / 8, 3 / 8, 5 / 8, 7 / 8];
/** With more noise than this many times the rounding's, a reading flickers between steps, and its errors are white. */
const FLICKERS = 2;

/** From the third differences of what the model leaves, in which anything smooth has all but vanished. */
function noiseVariance({ stretch: { output }, counts, rows }: Binned, simulated: Float64Array): number {
  let [sum, count] = [0, 0];
  for (let i = 3; i < output.length; i++) {
    if (!counts[Math.floor(i / rows)] || !counts[Math.max(0, Math.floor((i - 3) / rows) - 1)]) continue;
    const measured = output[i] - 3 * output[i - 1] + 3 * output[i - 2] - output[i - 3];
    sum += (measured - simulated[i] + 3 * simulated[i - 1] - 3 * simulated[i - 2] + simulated[i - 3]) ** 2;
    count++;
  }
  return sum / (20 * count) || 0;
}

/** What is left of the errors without their mean over each of the input's swings, which the input does not cause. */
function withoutWander(
  { stretch: { frequencyHz, tickS, input }, rows }: Binned,
  errors: Float64Array,
): number {
  const swingRows = frequencyHz
    ? 1 / (frequencyHz * tickS)
    : Math.max(SHORTEST_SWING_BINS * rows, (2 * input.length) / crossingsOf(input).length);
  const length = Math.round(swingRows / rows);
  let power = dot(errors, errors);
  for (let from = 0; length > 2 && from + length <= errors.length; from += length) {
    let sum = 0;
    for (let bin = from; bin < from + length; bin++) sum += errors[bin];
    power -= (sum * sum) / length;
  }
  return power;
}

/**
 * The squared errors that the sensor alone would leave, given the variance of its noise and its step. Rounding's are
 * not white: a slow output keeps one error for many rows, which no average lessens, and a fast one's soon cancel. So
 * they are found by rounding the simulated output.
 */
function noisePower(binned: Binned, simulated: Float64Array, variance: number, step: number): number {
  const ofWhite = (own: number): number =>
    ((binned.differenced ? 2 : 1) * countOf([binned]) * own) / binned.rows;
  if (variance >= FLICKERS * ROUNDING_VARIANCE * step ** 2) return ofWhite(variance);
  const powers = ROUNDING_PHASES.map((phase) => {
    const output = simulated.map((value) => step * (Math.round(value / step + phase) - phase));
    const rounded = { ...binned, stretch: { ...binned.stretch, output }, measured: reduce(binned, output) };
    const rest = Math.max(0, variance - noiseVariance(rounded, simulated));
    return withoutWander(binned, errorsOf(rounded, simulated)) + ofWhite(rest);
  });
  return mean(powers);
}

export function qualityOf({ family, values, settled, binned }: Problem): Quality {
  const simulate = family.simulator(values, settled);
  let [error, quick, noise, variance] = [0, 0, 0, 0];
  for (const own of binned) {
    const simulated = simulate(own);
    const errors = errorsOf(own, simulated);
    const [white, step] = [noiseVariance(own, simulated), resolution(own.stretch.output)];
    error += dot(errors, errors);
    quick += withoutWander(own, errors);
    noise += noisePower(own, simulated, white, step);
    variance += countOf([own]) * Math.max(white, step === 1 ? 0 : ROUNDING_VARIANCE * step ** 2);
  }
  const power = powerOf(binned);
  const share = (squares: number): number => Math.sqrt(Math.max(0, squares) / power);
  return {
    error: share(error),
    noise: share(noise),
    excess: share(quick - noise),
    sensorNoise: Math.sqrt(variance / countOf(binned)),
  };
}

/** The problem without the bins that no model could explain, such as stale or garbled readings. */
export function withoutWildBins(problem: Problem, errors: Float64Array[]): Problem {
  const usual = median(errors.map((own) => median(own.map(Math.abs))));
  const limit = Math.max(WILD * 1.5 * usual, Math.sqrt(powerOf(problem.binned) / countOf(problem.binned)));
  const binned = problem.binned.map((own, k) => ({
    ...own,
    counts: own.counts.map((counts, bin) => (Math.abs(errors[k][bin]) > limit ? 0 : counts)),
  }));
  // Many such bins are no accident, but the model's own failing.
  return countOf(binned) > 0.99 * countOf(problem.binned) ? { ...problem, binned } : problem;
}

/** Fits every other run, or else every other trial, and simulates the rest; then the other way round. */
export function unseenOf(problem: Problem): Unseen | null {
  const { binned } = problem;
  const distinct = (key: 'run' | 'trial'): number[] => [
    ...new Set(binned.map(({ stretch }) => stretch[key])),
  ];
  const key = distinct('run').length > 1 ? 'run' : 'trial';
  const parts = distinct(key);
  if (parts.length < 2) return null;
  const halves = [0, 1].map((half) =>
    binned.filter(({ stretch }) => parts.indexOf(stretch[key]) % 2 === half),
  );
  const errors = halves.flatMap((seen, half) =>
    errorsAt({ ...solved({ ...problem, binned: seen }, 1e-2), binned: halves[1 - half] }),
  );
  return { of: `${key}s`, error: Math.sqrt(sumOfSquares(errors) / powerOf(binned)) };
}
