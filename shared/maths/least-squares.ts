import { floats } from './scratch';
import { dot } from './statistics';

// The loops over samples here and in this folder's other files stand in small functions of their own,
// which the JIT compiles early and once. Inside larger ones they ran several times slower.

/** Four products at once read `shared` a quarter as often, and keep four additions in flight. */
function dotFour(
  shared: Float64Array,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  d: Float64Array,
  sums: Float64Array,
): void {
  let sumA = 0;
  let sumB = 0;
  let sumC = 0;
  let sumD = 0;
  for (let i = 0; i < shared.length; i++) {
    const value = shared[i];
    sumA += value * a[i];
    sumB += value * b[i];
    sumC += value * c[i];
    sumD += value * d[i];
  }
  sums[0] = sumA;
  sums[1] = sumB;
  sums[2] = sumC;
  sums[3] = sumD;
}

const fourSums = new Float64Array(4);

/** The products of `vector` with the first `count` columns, into `out` from `at` on. */
function dotEach(
  vector: Float64Array,
  columns: Float64Array[],
  count: number,
  out: Float64Array,
  at: number,
): void {
  for (let k = 0; k < count; k += 4) {
    const last = count - 1;
    if (k === last) fourSums[0] = dot(vector, columns[k]);
    else
      dotFour(
        vector,
        columns[k],
        columns[k + 1],
        columns[Math.min(last, k + 2)],
        columns[Math.min(last, k + 3)],
        fourSums,
      );
    for (let j = k; j < count && j < k + 4; j++) out[at + j] = fourSums[j - k];
  }
}

/** Cholesky's factor, in place in the lower triangle. A dependent column gets an infinite pivot. */
function factorise(matrix: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const product = matrix[i * size + j];
      let rest = product;
      for (let k = 0; k < j; k++) rest -= matrix[i * size + k] * matrix[j * size + k];
      if (j < i) matrix[i * size + j] = rest / matrix[j * size + j];
      else
        matrix[i * size + i] =
          rest > 1e-11 * product && product > 1e-18 ? Math.sqrt(rest) : Number.POSITIVE_INFINITY;
    }
  }
}

function solveInPlace(factor: Float64Array, x: Float64Array): void {
  const size = x.length;
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) x[i] -= factor[i * size + k] * x[k];
    x[i] /= factor[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) x[i] -= factor[k * size + i] * x[k];
    x[i] /= factor[i * size + i];
  }
}

/**
 * For each target, the coefficients of the columns that come closest to it. A column that adds
 * nothing to those before it gets 0. Normal equations are safe for our few, near-orthogonal
 * columns, and several times faster than a general solver.
 */
export function leastSquares(columns: Float64Array[], targets: Float64Array[]): number[][] {
  const size = columns.length;
  const factor = floats(size * size);
  for (let i = 0; i < size; i++) dotEach(columns[i], columns, i + 1, factor, i * size);
  factorise(factor, size);
  return targets.map((target) => {
    const x = floats(size);
    dotEach(target, columns, size, x, 0);
    solveInPlace(factor, x);
    return Array.from(x);
  });
}

function subtractTwo(
  from: Float64Array,
  a: Float64Array,
  scaleA: number,
  b: Float64Array,
  scaleB: number,
): void {
  for (let i = 0; i < from.length; i++) from[i] -= scaleA * a[i] + scaleB * b[i];
}

/** What is left of `target` once the columns, times their coefficients, are taken away. */
export function residualOf(
  target: Float64Array,
  columns: Float64Array[],
  coefficients: number[],
): Float64Array {
  const residual = floats(target.length);
  residual.set(target);
  for (let k = 0; k < columns.length; k += 2) {
    const paired = k + 1 < columns.length;
    subtractTwo(
      residual,
      columns[k],
      coefficients[k],
      columns[paired ? k + 1 : k],
      paired ? coefficients[k + 1] : 0,
    );
  }
  return residual;
}
