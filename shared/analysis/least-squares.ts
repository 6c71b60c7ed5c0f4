import { dot } from './statistics';

/**
 * For each target, the coefficients of the columns that come closest to it. A column that adds
 * nothing to those before it gets 0. Normal equations are safe for our few, near-orthogonal
 * columns, and several times faster than a general solver.
 */
export function leastSquares(columns: Float64Array[], targets: Float64Array[]): number[][] {
  const size = columns.length;
  const factor = columns.map(() => new Array<number>(size).fill(0));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const product = dot(columns[i], columns[j]);
      let rest = product;
      for (let k = 0; k < j; k++) rest -= factor[i][k] * factor[j][k];
      if (j < i) factor[i][j] = rest / factor[j][j];
      else
        factor[i][i] = rest > 1e-11 * product && product > 1e-18 ? Math.sqrt(rest) : Number.POSITIVE_INFINITY;
    }
  }
  return targets.map((target) => {
    const x = columns.map((column) => dot(column, target));
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < i; k++) x[i] -= factor[i][k] * x[k];
      x[i] /= factor[i][i];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let k = i + 1; k < size; k++) x[i] -= factor[k][i] * x[k];
      x[i] /= factor[i][i];
    }
    return x;
  });
}

/** What is left of `target` once the columns, times their coefficients, are taken away. */
export function residualOf(
  target: Float64Array,
  columns: Float64Array[],
  coefficients: number[],
): Float64Array {
  const residual = target.slice();
  columns.forEach((column, k) => {
    subtractScaled(residual, column, coefficients[k]);
  });
  return residual;
}

function subtractScaled(from: Float64Array, column: Float64Array, scale: number): void {
  for (let i = 0; i < from.length; i++) from[i] -= scale * column[i];
}
