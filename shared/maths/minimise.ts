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
export function jacobian(residuals: Residuals, x: number[], at: Float64Array): Float64Array[] {
  return x.map((_, k) => {
    const column = residuals(x.with(k, x[k] + STEP));
    for (let i = 0; i < column.length; i++) column[i] = (column[i] - at[i]) / STEP;
    return column;
  });
}

export interface Search {
  /** The coordinates that are kept from going negative. Unless given, the last, which is a delay. */
  nonNegative?: number[];
  /** It ends at a step that gains less than this share of the cost. */
  tolerance?: number;
  mostSteps?: number;
}

/** Levenberg-Marquardt. `residuals` must return a new array each time. */
export function minimise(
  residuals: Residuals,
  start: number[],
  { nonNegative = [start.length - 1], tolerance = 1e-9, mostSteps = MOST_STEPS }: Search = {},
): number[] {
  let x = start;
  let at = residuals(x);
  let cost = costOf(() => at, x);
  let damping = 1e-4;
  const padded = (column: Float64Array): Float64Array => {
    const longer = new Float64Array(column.length + x.length);
    longer.set(column);
    return longer;
  };
  for (let step = 0; step < mostSteps; step++) {
    const target = padded(at);
    const columns = jacobian(residuals, x, at).map(padded);
    for (const k of nonNegative) if (x[k] === 0 && dot(columns[k], target) > 0) columns[k].fill(0);
    const sizes = columns.map((column) => dot(column, column));
    const before = cost;
    for (; damping < 1e8; damping *= 8) {
      for (const [k, column] of columns.entries()) column[at.length + k] = Math.sqrt(damping * sizes[k]);
      const [change] = leastSquares(columns, [target]);
      const next = x.map((value, k) =>
        nonNegative.includes(k) ? Math.max(0, value - change[k]) : value - change[k],
      );
      const there = residuals(next);
      const nextCost = dot(there, there);
      if (nextCost < cost) {
        [x, at, cost, damping] = [next, there, nextCost, Math.max(1e-10, damping / 10)];
        break;
      }
    }
    if (!(before - cost > tolerance * cost)) break;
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
