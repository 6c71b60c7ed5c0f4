import { leastSquares, residualOf } from '../maths/least-squares';
import { roughPart } from '../maths/smooth';
import { dot, durationS, mean, resolution } from '../maths/statistics';
import { tickCount } from './recording';
import { travels } from './stalls';

/** Rounding that falls on a line itself shows nothing beside it. This share of what was taken off a line may be left. */
export const ROUNDING_LEFT = 0.25;

/** Wander is followed up to this share of the rate of rows. */
const WANDER_TURNS = 0.008;
const ROUNDS = 3;
/** A residual beyond this many steps is no rounding. Only a small share of them may be. */
const BEYOND_ROUNDING = { steps: 0.65, share: 0.02 };
const POWERS = [3, 5, 7];
/** The rows are left as they are unless their noise falls to this share of its variance. */
const WORTHWHILE = 0.7;

/** The residual as a fit by a higher power than the square would weigh it, scaled to pull as hard on average. */
function reweighed(residual: Float64Array, power: number): Float64Array {
  const { steps } = BEYOND_ROUNDING;
  const slope = mean(residual.map((value) => (Math.abs(value) < steps ? power * value ** (power - 1) : 0)));
  return residual.map((value) => Math.min(steps, Math.max(-steps, value)) ** power / slope);
}

/** `unexplained` gives what the lines and the wander leave of a signal. */
function unrounded(output: Float64Array, unexplained: (signal: Float64Array) => Float64Array): Float64Array {
  const step = resolution(output);
  let cleaned = output;
  for (let round = 0; round < ROUNDS; round++) {
    const before = cleaned;
    const residual = unexplained(before).map((left, i) => (output[i] - before[i] + left) / step);
    const beyond = residual.filter((value) => !(Math.abs(value) < BEYOND_ROUNDING.steps)).length;
    if (beyond > BEYOND_ROUNDING.share * residual.length) return output;
    const [best] = POWERS.map((power) => reweighed(residual, power)).sort((a, b) => dot(a, a) - dot(b, b));
    if (!(dot(best, best) < WORTHWHILE * dot(residual, residual))) return output;
    cleaned = output.map((value, i) => value + step * (best[i] - residual[i]));
  }
  return cleaned;
}

/**
 * Rounding never passes half a step, so the rows that come nearest to that say the most, which least squares wastes. This
 * gives an output with each rounding error reweighed, as an M-estimator would, for an input of these frequencies. A linear
 * analysis of that is as unbiased as before, and less noisy. It gives back the very same array for an output that has other
 * noise, has lost rows, or does not run on and so is rounded alike in every period.
 */
export function withLessRounding(
  timeS: Float64Array,
  output: Float64Array,
  frequenciesHz: number[],
): Float64Array {
  if (tickCount(timeS) !== timeS.length - 1 || !travels(output)) return output;
  const tickS = durationS(timeS) / (timeS.length - 1);
  const rough = roughPart(timeS.length, WANDER_TURNS);
  const lines = frequenciesHz.flatMap((hz) =>
    [Math.cos, Math.sin].map((wave) => rough(timeS.map((_, i) => wave(2 * Math.PI * hz * tickS * i)))),
  );
  return unrounded(output, (signal) => {
    const own = rough(signal);
    return residualOf(own, lines, leastSquares(lines, [own])[0]);
  });
}
