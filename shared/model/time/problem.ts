import { minimise, type Residuals } from '../../maths/minimise';
import { dot } from '../../maths/statistics';
import { type Binned, binnedOf, countOf, errorsOf, powerOf, type Yardstick } from './bins';
import { delayIndex, type Family } from './family';
import { isOneLevel, peakInputOf, type Stretch } from './stretch';
import { plainWhitener, type Whitener, whiten } from './whiten';

/** A family, the data that it is fitted to, and its values so far. */
export interface Problem {
  family: Family;
  values: number[];
  yardstick: Yardstick;
  binned: Binned[];
  settled: boolean;
  whitener: Whitener;
  peakInput: number;
  /** The places of the terms that are held at 0. */
  dropped: number[];
}

/** Before the data speak, a term in the input's units is known to about this share of the largest input. */
const TERM_PRIOR = 0.25;

export function isTerm(family: Family, index: number): boolean {
  return index > delayIndex(family);
}

export function errorsAt({ family, values, settled, binned }: Problem): Float64Array[] {
  const simulate = family.simulator(values, settled);
  return binned.map((own) => errorsOf(own, simulate(own)));
}

export function sumOfSquares(errors: Float64Array[]): number {
  const sum = errors.reduce((total, own) => total + dot(own, own), 0);
  return Number.isNaN(sum) ? Number.POSITIVE_INFINITY : sum;
}

export function problemOf(
  family: Family,
  values: number[],
  stretches: Stretch[],
  yardstick: Yardstick,
  settled: boolean,
): Problem {
  const binned = stretches.map((stretch) => binnedOf(stretch, yardstick, values[delayIndex(family)]));
  // Until there are errors to go by, they are taken to be a tenth of the output.
  const whitener = plainWhitener(0.1 * Math.sqrt(powerOf(binned) / countOf(binned)));
  return {
    family,
    values,
    yardstick,
    binned,
    settled,
    whitener,
    peakInput: peakInputOf(stretches),
    dropped: [],
  };
}

export interface Coordinates {
  /** The places of the values that are free. */
  free: number[];
  start: number[];
  /** How much each free value moves for a step of 1. */
  scales: number[];
  values(x: number[]): number[];
  /** The whitened errors, and then one for each term's prior. */
  residuals: Residuals;
}

/** The response to a step at the first row cannot begin before that row, so the delay is at least the hold's half tick. */
function leastDelayS(binned: Binned[]): number {
  const earlyS = binned.flatMap(({ stretch }) => (isOneLevel(stretch) ? -stretch.edgesS[0] : []));
  return earlyS.length ? Math.min(...earlyS) : 0;
}

/** Coordinates about the present values, in which a step of 1 is a large change. */
export function coordinatesOf(problem: Problem): Coordinates {
  const { family, values: origin, binned, whitener, peakInput, dropped, yardstick } = problem;
  const places = origin.map((_, k) => k);
  const free = places.filter((k) => !dropped.includes(k));
  const terms = places.filter((k) => isTerm(family, k));
  const isLog = free.map((k) => family.parameters[k].logarithmic);
  const scales = free.map((k) =>
    isTerm(family, k) ? peakInput : k === delayIndex(family) ? 10 * yardstick.binS : Math.abs(origin[k]) || 1,
  );
  const least = free.map((k) => (k === delayIndex(family) ? leastDelayS(binned) : 0));
  const startOf = (k: number, at: number): number =>
    (least[at] ? Math.max(0, origin[k] - least[at]) : origin[k]) / scales[at];
  const values = (x: number[]): number[] =>
    origin.map((value, k) => {
      const at = free.indexOf(k);
      if (at < 0) return 0;
      return isLog[at] ? value * Math.exp(Math.max(-8, Math.min(8, x[at]))) : least[at] + x[at] * scales[at];
    });
  const length = binned.reduce((sum, { measured }) => sum + measured.length, 0);
  const residuals: Residuals = (x) => {
    const [out, now] = [new Float64Array(length + terms.length), values(x)];
    let at = 0;
    errorsAt({ ...problem, values: now }).forEach((errors, k) => {
      whiten(whitener, errors, binned[k].counts, out, at);
      at += errors.length;
    });
    out.set(
      terms.map((k) => now[k] / (TERM_PRIOR * peakInput)),
      at,
    );
    return out;
  };
  return {
    free,
    start: free.map((k, at) => (isLog[at] ? 0 : startOf(k, at))),
    scales,
    values,
    residuals,
  };
}

/** The problem at its nearest minimum. The search ends when a step gains less than `tolerance` of the cost. */
export function solved(problem: Problem, tolerance: number, mostSteps = 30): Problem {
  const { free, start, values, residuals } = coordinatesOf(problem);
  const nonNegative = free.flatMap((k, at) =>
    ['delayS', 'friction', 'deadBand'].includes(problem.family.parameters[k].key) ? at : [],
  );
  return { ...problem, values: values(minimise(residuals, start, { nonNegative, tolerance, mostSteps })) };
}

/** The one with the smallest errors, of problems on the same data. */
export function closest(problems: Problem[]): Problem {
  const costs = problems.map((problem) => sumOfSquares(errorsAt(problem)) / countOf(problem.binned));
  return problems[Math.max(0, costs.indexOf(Math.min(...costs)))];
}
