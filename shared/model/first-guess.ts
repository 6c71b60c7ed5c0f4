import type { Point } from '../analysis/compare/points';
import { abs, type Complex, fromLag, multiply } from '../maths/complex';
import { leastSquares } from '../maths/least-squares';
import { valueAt } from '../maths/polynomial';
import { thinned } from '../maths/statistics';
import type { Form } from './forms';

const MOST_POINTS = 80;
const REWEIGHTINGS = 5;
/** Delays are tried in steps that turn the highest frequency by this much, up to this far beyond its lag. */
const DELAY_GRID = { stepDeg: 15, beyondDeg: 720, mostSteps: 300 };

function powerOfS(radPerS: number, power: number): Complex {
  return fromLag(radPerS ** power, -90 * power);
}

/**
 * With the delay given, N(s) - H D(s) = 0 is linear in the coefficients. Dividing by the last D
 * each round (Sanathanan and Koerner) makes its error the relative error in H.
 */
function rationalFit({ shape, fromRational }: Form, points: Point[], delayS: number): number[] {
  const { zeros, poles, integrators } = shape;
  const centre = 2 * Math.PI * Math.sqrt(points[0].frequencyHz * points[points.length - 1].frequencyHz);
  const samples = points.map(({ frequencyHz, magnitude, lagDeg }) => {
    const radPerS = 2 * Math.PI * frequencyHz;
    const response = multiply(
      fromLag(magnitude, lagDeg - 360 * frequencyHz * delayS),
      powerOfS(radPerS, integrators),
    );
    const x = radPerS / centre;
    const top = Array.from({ length: zeros + 1 }, (_, i) => powerOfS(x, zeros - i));
    const bottom = Array.from({ length: poles + 1 }, (_, i) => multiply(response, powerOfS(x, poles - i)));
    return { x, size: abs(response), terms: [...top, ...bottom] };
  });
  let numerator: number[] = [];
  let denominator = poles ? [1, ...new Array<number>(poles - 1).fill(0), poles % 4 === 2 ? -1 : 1] : [1];
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const columns = samples[0].terms.map(() => new Float64Array(2 * samples.length));
    samples.forEach(({ x, size, terms }, row) => {
      const weight = 1 / (size * abs(valueAt(denominator, x)));
      terms.forEach(({ re, im }, k) => {
        [columns[k][2 * row], columns[k][2 * row + 1]] = [weight * re, weight * im];
      });
    });
    const [solution] = leastSquares(
      columns.filter((_, k) => k !== zeros + 1),
      [columns[zeros + 1]],
    );
    numerator = solution.slice(0, zeros + 1);
    denominator = [1, ...solution.slice(zeros + 1).map((value) => -value)];
  }
  const unscaled = (coefficients: number[]): number[] =>
    coefficients.map((value, i) => value * centre ** (poles - (coefficients.length - 1 - i)));
  return [...fromRational(unscaled(numerator), unscaled(denominator)), delayS];
}

/** Parameters for each delay on a grid wide enough to hold the true one. Points come in order of frequency. */
export function firstGuesses(form: Form, all: Point[]): number[][] {
  const points = thinned(all, MOST_POINTS);
  const topHz = points[points.length - 1].frequencyHz;
  const spanDeg = Math.max(...points.map((point) => point.lagDeg), 0) + DELAY_GRID.beyondDeg;
  const steps = Math.min(DELAY_GRID.mostSteps, Math.ceil(spanDeg / DELAY_GRID.stepDeg));
  return Array.from({ length: steps }, (_, step) =>
    rationalFit(form, points, (spanDeg * step) / steps / (360 * topHz)),
  );
}
