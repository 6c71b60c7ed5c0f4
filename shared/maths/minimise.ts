import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { leastSquares } from './least-squares';
import { dot } from './statistics';

export type Residuals = (x: number[]) => Float64Array;

const STEP = 1e-6;
const MOST_STEPS = 60;

export function costOf(residuals: Residuals, x: number[]): number {
  const values = residuals(x);
  const cost = dot(values, values);
  return Number.isNaN(cost) ? Number.POSITIVE_INFINITY : cost;
}

/** Each coordinate must be scaled so that a change of 1 is a large one. */
function jacobian(residuals: Residuals, x: number[], at: Float64Array): Float64Array[] {
  return x.map((_, k) => residuals(x.with(k, x[k] + STEP)).map((value, i) => (value - at[i]) / STEP));
}

/** Levenberg-Marquardt. The last coordinate, a delay, is kept from going negative. */
export function minimise(residuals: Residuals, start: number[]): number[] {
  const last = start.length - 1;
  let x = start;
  let cost = costOf(residuals, x);
  let damping = 1e-4;
  for (let step = 0; step < MOST_STEPS; step++) {
    const at = residuals(x);
    const columns = jacobian(residuals, x, at);
    if (x[last] === 0 && dot(columns[last], at) > 0) columns[last].fill(0);
    const before = cost;
    for (; damping < 1e8; damping *= 8) {
      const padded = (column: Float64Array, k: number): Float64Array => {
        const longer = new Float64Array(at.length + x.length);
        longer.set(column);
        if (k >= 0) longer[at.length + k] = Math.sqrt(damping * dot(column, column));
        return longer;
      };
      const [change] = leastSquares(columns.map(padded), [padded(at, -1)]);
      const next = x.map((value, k) => (k === last ? Math.max(0, value - change[k]) : value - change[k]));
      const nextCost = costOf(residuals, next);
      if (nextCost < cost) {
        [x, cost, damping] = [next, nextCost, Math.max(1e-10, damping / 10)];
        break;
      }
    }
    if (!(before - cost > 1e-9 * cost)) break;
  }
  return x;
}

/** The standard error of each coordinate, for residuals of unit variance. Huge where the data say nothing. */
export function standardErrors(residuals: Residuals, x: number[]): number[] {
  const columns = jacobian(residuals, x, residuals(x));
  if (!columns.every((column) => column.every(Number.isFinite))) return x.map(() => Number.POSITIVE_INFINITY);
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(new Matrix(columns).transpose(), {
    computeLeftSingularVectors: false,
  });
  return x.map((_, k) =>
    Math.hypot(...diagonal.map((size, j) => rightSingularVectors.get(k, j) / Math.max(size, 1e-30))),
  );
}
