import type { Point } from '../analysis/compare/points';
import { divide, fromLag } from '../maths/complex';
import { costOf, minimise, type Residuals, standardErrors } from '../maths/minimise';
import { mean, thinned } from '../maths/statistics';
import { firstGuesses } from './first-guess';
import { type Form, transferFunctionOf } from './forms';
import { exceedsNoise, type Residual, showsTrend } from './misfit';
import { responseAt, type TransferFunction } from './transfer-function';

export interface Fit {
  form: Form;
  values: number[];
  sigmas: number[];
  transferFunction: TransferFunction;
  /** The rms of |model / measured - 1|. */
  rmsError: number;
  /** The relative error of either part that the points' own standard errors cannot account for. */
  excessError: number;
  /** Whether the points reject the model, by a test that wrongs a true one about once in a thousand. */
  misfits: boolean;
  /** The Bayesian information criterion. Lower is better supported. */
  score: number;
}

const STARTS = 3;
/** The relative error allowed to every point while looking for a start. */
const ROUGH = 0.05;
/** No measurement is taken to be better than this, so that none can get all the weight. */
const LEAST_SIGMA = 1e-4;
const MOST_RANKING_POINTS = 100;

/** Each point's complex error, as a share of the measured response. */
function errorsOf(system: TransferFunction, points: Point[], sigmas?: number[]): Float64Array {
  const errors = new Float64Array(2 * points.length);
  points.forEach(({ frequencyHz, magnitude, lagDeg }, i) => {
    const { re, im } = divide(responseAt(system, frequencyHz), fromLag(magnitude, lagDeg));
    errors[2 * i] = (re - 1) / (sigmas?.[i] ?? 1);
    errors[2 * i + 1] = im / (sigmas?.[i] ?? 1);
  });
  return errors;
}

function rmsErrorOf(system: TransferFunction, points: Point[]): number {
  return Math.sqrt(2 * mean(errorsOf(system, points).map((error) => error * error)));
}

function sigmasWith(points: Point[], excess: number): number[] {
  return points.map((point) => Math.hypot(Math.max(LEAST_SIGMA, point.relativeSigma), excess));
}

/**
 * No model is exact, and a precise point must not drag the fit for that reason alone. This finds
 * the error that, added to every point's own, makes the misfit as large as chance would.
 */
function excessErrorOf(system: TransferFunction, points: Point[], freedom: number): number {
  const errors = errorsOf(system, points);
  const chiSquared = (excess: number): number =>
    sigmasWith(points, excess).reduce(
      (total, sigma, i) => total + (errors[2 * i] ** 2 + errors[2 * i + 1] ** 2) / sigma ** 2,
      0,
    );
  if (chiSquared(0) <= freedom) return 0;
  let [low, high] = [1e-6, 100];
  for (let step = 0; step < 24; step++) {
    const middle = Math.sqrt(low * high);
    if (chiSquared(middle) > freedom) low = middle;
    else high = middle;
  }
  return high;
}

function misfitsOf(system: TransferFunction, points: Point[], parameters: number): boolean {
  const residualsOf = (some: Point[]): Residual[] => {
    const errors = errorsOf(system, some, sigmasWith(some, 0));
    return some.map((_, i) => [errors[2 * i], errors[2 * i + 1]]);
  };
  return (
    exceedsNoise(residualsOf(points.filter((point) => point.relativeSigma > 0)), parameters) ||
    showsTrend(residualsOf(points.filter((point) => point.relativeSigma === 0)))
  );
}

/** Coordinates around `origin` in which a step of 1 is a large change of any parameter. */
function coordinatesAround(
  form: Form,
  origin: number[],
  points: Point[],
): { start: number[]; values(x: number[]): number[] } {
  const topRadPerS = 2 * Math.PI * points[points.length - 1].frequencyHz;
  const last = origin.length - 1;
  const scales = origin.map((value, k) => (k === last ? 1 / topRadPerS : Math.abs(value) || 1));
  const logarithmic = (k: number): boolean => form.parameters[k].logarithmic;
  return {
    start: origin.map((value, k) => (logarithmic(k) ? 0 : value / scales[k])),
    values: (x) =>
      x.map((value, k) =>
        logarithmic(k) ? origin[k] * Math.exp(Math.max(-30, Math.min(30, value))) : value * scales[k],
      ),
  };
}

function polish(form: Form, origin: number[], points: Point[], sigmas?: number[]): number[] {
  const { start, values } = coordinatesAround(form, origin, points);
  return values(minimise((x) => errorsOf(transferFunctionOf(form, values(x)), points, sigmas), start));
}

function costOver(form: Form, points: Point[], values: number[]): number {
  // A wild point must not choose the start, so each counts only as far as it is known.
  return costOf((own) => errorsOf(transferFunctionOf(form, own), points, sigmasWith(points, ROUGH)), values);
}

/** The best few valleys along the delay, each followed to its floor. */
function startsOver(form: Form, points: Point[], count: number): number[][] {
  const guesses = firstGuesses(form, points).map((values) => ({
    values,
    cost: costOver(form, points, values),
  }));
  return guesses
    .filter(
      ({ cost }, k) => Number.isFinite(cost) && !(guesses[k - 1]?.cost < cost || guesses[k + 1]?.cost < cost),
    )
    .sort((a, b) => a.cost - b.cost)
    .slice(0, count)
    .map(({ values }) => polish(form, values, points, sigmasWith(points, ROUGH)));
}

function bestStart(form: Form, all: Point[]): number[] | undefined {
  const points = thinned(all, MOST_RANKING_POINTS);
  // A long delay wraps the highest frequencies beyond recognition, but still shows in the lower ones.
  const lower = points.slice(0, points.length >> 1);
  const fromLower = lower.length >= frequenciesNeeded(form) ? startsOver(form, lower, 1) : [];
  const polished = [
    ...startsOver(form, points, STARTS),
    ...fromLower.map((values) => polish(form, values, points, sigmasWith(points, ROUGH))),
  ].map((values) => ({ values, cost: costOver(form, points, values) }));
  const lowest = Math.min(...polished.map((candidate) => candidate.cost));
  // At evenly spaced frequencies a whole turn more of delay fits just as well. The shortest is meant.
  const tied = polished
    .filter((candidate) => candidate.cost <= lowest * 1.001 + 1e-9)
    .map(({ values }) => values);
  return tied.sort((a, b) => a[a.length - 1] - b[b.length - 1])[0];
}

/** The fewest distinct frequencies that leave something over to judge the fit by. */
export function frequenciesNeeded(form: Form): number {
  return Math.floor(form.parameters.length / 2) + 2;
}

/** Weighted complex least squares, from no starting guess. Points come in order of frequency. */
export function fitForm(form: Form, points: Point[]): Fit | null {
  if (new Set(points.map((point) => point.frequencyHz)).size < frequenciesNeeded(form)) return null;
  let values = bestStart(form, points);
  if (!values) return null;
  const freedom = 2 * points.length - values.length;
  let excessError = excessErrorOf(transferFunctionOf(form, values), points, freedom);
  for (let round = 0; round < 3; round++) {
    values = polish(form, values, points, sigmasWith(points, excessError));
    excessError = excessErrorOf(transferFunctionOf(form, values), points, freedom);
  }
  const sigmas = sigmasWith(points, excessError);
  const around = coordinatesAround(form, values, points);
  const residuals: Residuals = (x) => errorsOf(transferFunctionOf(form, around.values(x)), points, sigmas);
  const nudged = around.values(around.start.map((x) => x + 1e-6));
  const fitted = values;
  // With few points the error itself is poorly known. This widens 1.96 sigma to about Student's t.
  const widening = 1 + 1.3 / freedom + 2 / freedom ** 2;
  const transferFunction = transferFunctionOf(form, values);
  return {
    form,
    values,
    sigmas: standardErrors(residuals, around.start).map(
      (sigma, k) => widening * sigma * Math.abs((nudged[k] - fitted[k]) / 1e-6),
    ),
    transferFunction,
    rmsError: rmsErrorOf(transferFunction, points),
    excessError,
    misfits: misfitsOf(transferFunction, points, values.length),
    score:
      costOf(residuals, around.start) +
      4 * sigmas.reduce((total, sigma) => total + Math.log(sigma), 0) +
      values.length * Math.log(2 * points.length),
  };
}
