import { jacobian } from '../../maths/minimise';
import { dot, mean } from '../../maths/statistics';
import { coordinatesOf, type Problem } from './problem';

/** The errors near a minimum, as linear in the free values, summed over each block of the data. */
export interface Linearised {
  /** Whether the blocks are whole trials, and not pieces of a few. */
  whole: boolean;
  values: number[];
  free: number[];
  scales: number[];
  /** For each block and last for the priors: the products of the slopes with each other, and with the errors. */
  blocks: { products: number[][]; pulls: number[] }[];
}

/** With fewer trials than this, they are cut into about `BLOCKS` blocks. */
const [FEWEST_BLOCKS, BLOCKS] = [8, 12];

/** Many whole trials give the variance by themselves. The curvature's is then only a floor, for what none of them shows. */
const CURVATURE_SHARE = 0.5;
/** A block is needed if without it some value's variance is this many times as large. */
const INDISPENSABLE = 5;

function blockEnds({ binned }: Problem): number[] {
  const lengths = binned.map(({ measured }) => measured.length);
  const total = lengths.reduce((a, b) => a + b, 0);
  let at = 0;
  return lengths.flatMap((length) => {
    const parts = lengths.length >= FEWEST_BLOCKS ? 1 : Math.max(1, Math.round((BLOCKS * length) / total));
    at += length;
    return Array.from({ length: parts }, (_, part) => at - Math.floor((length * (parts - 1 - part)) / parts));
  });
}

export function linearised(problem: Problem): Linearised {
  const { free, scales, start, residuals } = coordinatesOf(problem);
  const errors = residuals(start);
  const slopes = jacobian(residuals, start, errors);
  const ends = [...blockEnds(problem), errors.length];
  const blocks = ends.map((end, k) => {
    const own = slopes.map((slope) => slope.subarray(ends[k - 1] ?? 0, end));
    const ownErrors = errors.subarray(ends[k - 1] ?? 0, end);
    return { products: own.map((a) => own.map((b) => dot(a, b))), pulls: own.map((a) => dot(a, ownErrors)) };
  });
  return { whole: problem.binned.length >= FEWEST_BLOCKS, values: problem.values, free, scales, blocks };
}

/** Gaussian elimination, which needs no pivoting for a positive definite matrix. Null if it is singular. */
function solve(matrix: number[][], right: number[]): number[] | null {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (const [i, pivot] of rows.entries()) {
    if (!(pivot[i] > 1e-14 * matrix[i][i])) return null;
    for (const row of rows) {
      const share = row === pivot ? 0 : row[i] / pivot[i];
      for (let j = i; j < row.length; j++) row[j] -= share * pivot[j];
    }
  }
  return rows.map((row, i) => row[rows.length] / row[i]);
}

/** The diagonal of the inverse, which is infinite if there is none. */
function variancesOf(products: number[][]): number[] {
  const unit = (i: number): number[] => products.map((_, j) => Number(i === j));
  return products.map((_, i) => solve(products, unit(i))?.[i] ?? Number.POSITIVE_INFINITY);
}

/** From the estimates with each block in turn left out. */
function jackknifeVariance(estimates: number[], whole: boolean): number {
  const count = estimates.length;
  if (count < 3) return 0;
  const middle = mean(estimates);
  const moves = Float64Array.from(estimates, (estimate) => estimate - middle);
  if (whole) return ((count - 1) * dot(moves, moves)) / count;
  // A slow wander makes neighbouring pieces of a trial alike.
  const alike = Math.max(0, dot(moves.subarray(1), moves));
  // With few blocks the variance itself is poorly known. This widens 1.96 sigma to about Student's t.
  const widening = 1 + 1.3 / (count - 1) + 2 / (count - 1) ** 2;
  return (widening ** 2 * (count - 1) * (dot(moves, moves) + 2 * alike)) / count;
}

/**
 * The values and standard errors that the fit would have with the `dropped` terms held at 0. Each error
 * is the larger of two: from the curvature, and from a jackknife over the blocks, which holds however the
 * errors within a block are correlated.
 */
export function estimated(
  { whole, values, free, scales, blocks }: Linearised,
  dropped: number[],
): { values: number[]; sigmas: number[] } {
  const kept = free.flatMap((k, at) => (dropped.includes(k) ? [] : at));
  const moved = free.map((k, at) => (dropped.includes(k) ? -values[k] / scales[at] : 0));
  const own = blocks.map(({ products, pulls }) => ({
    products: kept.map((i) => kept.map((j) => products[i][j])),
    pulls: kept.map((i) => -products[i].reduce((sum, product, j) => sum + product * moved[j], pulls[i])),
  }));
  const products = kept.map((_, i) =>
    kept.map((_, j) => own.reduce((sum, block) => sum + block.products[i][j], 0)),
  );
  const pulls = kept.map((_, i) => own.reduce((sum, block) => sum + block.pulls[i], 0));
  const [step, ofCurvature] = [solve(products, pulls), variancesOf(products)];
  const steps = own.slice(0, -1).flatMap((block) => {
    const rest = products.map((row, i) => row.map((product, j) => product - block.products[i][j]));
    // A block that alone shows some value or tells two apart, as the one with the only steps does, cannot be left out.
    const isSpare = variancesOf(rest).every((variance, i) => variance < INDISPENSABLE * ofCurvature[i]);
    const without =
      isSpare &&
      solve(
        rest,
        pulls.map((pull, i) => pull - block.pulls[i]),
      );
    return without ? [without] : [];
  });
  const result = {
    values: values.map((value, k) => (dropped.includes(k) ? 0 : value)),
    sigmas: values.map(() => 0),
  };
  kept.forEach((at, i) => {
    const ofBlocks = jackknifeVariance(
      steps.map((one) => one[i]),
      whole,
    );
    result.sigmas[free[at]] =
      scales[at] * Math.sqrt(Math.max((whole ? CURVATURE_SHARE : 1) * ofCurvature[i], ofBlocks));
    result.values[free[at]] += scales[at] * (step?.[i] ?? 0);
  });
  return result;
}
