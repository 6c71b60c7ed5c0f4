import { dot } from '../../maths/statistics';

/** For each length of history, from none up: how an error follows from those before it, and how much is left. */
export type Whitener = { weights: number[]; sigma: number }[];

const ORDER = 4;
/** This share of the errors is taken to be white, so that slow errors always keep some weight. */
const WHITE_SHARE = 0.02;

export function plainWhitener(sigma: number): Whitener {
  return [{ weights: [], sigma }];
}

/** An autoregression of `count` errors, by Levinson's recursion. No error is taken to be under `leastSigma`. */
export function whitenerOf(errors: Float64Array[], count: number, leastSigma: number): Whitener {
  const covariances = Array.from(
    { length: ORDER + 1 },
    (_, lag) => errors.reduce((sum, own) => sum + dot(own.subarray(lag), own), 0) / count,
  );
  let variance = covariances[0] * (1 + WHITE_SHARE) + leastSigma ** 2;
  const whitener = plainWhitener(Math.sqrt(variance));
  for (let order = 1; order <= Math.min(ORDER, count / 20); order++) {
    const { weights } = whitener[order - 1];
    const last =
      weights.reduce((rest, weight, k) => rest - weight * covariances[order - 1 - k], covariances[order]) /
      variance;
    variance *= 1 - last * last;
    whitener.push({
      weights: [...weights.map((weight, k) => weight - last * weights[order - 2 - k]), last],
      sigma: Math.sqrt(variance),
    });
  }
  return whitener;
}

/** Writes the part of each error that those before it do not foretell, in standard deviations. */
export function whiten(
  whitener: Whitener,
  errors: Float64Array,
  counts: Uint8Array,
  out: Float64Array,
  at: number,
): void {
  for (let bin = 0, history = 0; bin < errors.length; bin++) {
    if (!counts[bin]) {
      history = 0;
      continue;
    }
    const { weights, sigma } = whitener[history];
    let surprise = errors[bin];
    for (let k = 0; k < history; k++) surprise -= weights[k] * errors[bin - 1 - k];
    out[at + bin] = surprise / sigma;
    if (history < whitener.length - 1) history++;
  }
}
