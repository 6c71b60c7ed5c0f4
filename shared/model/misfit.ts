import { dot } from '../maths/statistics';

/** One point's complex error, in standard errors if it has one and else as a share of the response. */
export type Residual = [re: number, im: number];

/** A normal variable exceeds this one time in a thousand. */
const RARE_Z = 3.09;
/** However smooth the residuals, they are taken to hold this many independent values. */
const LEAST_FREEDOM = 3;

/** How much each residual resembles its neighbour's, from -1 to 1. */
function correlation(residuals: Residual[]): number {
  const values = Float64Array.from(residuals.flat());
  return dot(values.subarray(2), values.subarray(0, -2)) / dot(values, values) || 0;
}

/**
 * A chi-squared test of residuals in order of frequency. Neighbours on a curve share their noise,
 * so the degrees of freedom are cut by their correlation (Satterthwaite).
 */
export function exceedsNoise(residuals: Residual[], parameters: number): boolean {
  const freedom = 2 * residuals.length - parameters;
  if (freedom < 1) return false;
  const shared = Math.max(0, correlation(residuals)) ** 2;
  const effective = Math.max(Math.min(freedom, LEAST_FREEDOM), (freedom * (1 - shared)) / (1 + shared));
  const ratio = residuals.reduce((total, [re, im]) => total + re * re + im * im, 0) / freedom;
  // Wilson and Hilferty: the cube root of this ratio is nearly normal.
  const variance = 2 / (9 * effective);
  return Math.cbrt(ratio) > 1 - variance + RARE_Z * Math.sqrt(variance);
}

/** Where the noise is not stated, only a trend can show a wrong model. */
export function showsTrend(residuals: Residual[]): boolean {
  // Each counts by its direction alone, so that a few noisy points cannot decide.
  const directions = residuals.map(([re, im]): Residual => {
    const size = Math.hypot(re, im) || 1;
    return [re / size, im / size];
  });
  return residuals.length > 2 && correlation(directions) * Math.sqrt(2 * residuals.length) > RARE_Z;
}
