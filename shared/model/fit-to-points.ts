import type { Point } from '../analysis/compare/points';
import { abs } from '../maths/complex';
import { nonzeroRoots } from '../maths/polynomial';
import { type Fit, fitForm } from './fit';
import { type Form, general } from './forms';
import { doesAsWell, judge } from './judge';
import { isUnstable } from './transfer-function';

/** Left free, an integrator's pole lands a little to one side of zero, and so makes half of all motors unstable. */
function withIntegrators(free: Fit, points: Point[]): Fit {
  const held = free.form.withPoleAtZero && fitForm(free.form.withPoleAtZero(), points);
  if (!held || !doesAsWell(held, free)) return free;
  const lowestRadPerS = 2 * Math.PI * points[0].frequencyHz;
  const isCancelled = nonzeroRoots(held.transferFunction.numerator).some((zero) => abs(zero) < lowestRadPerS);
  return isCancelled ? free : withIntegrators(held, points);
}

/** As `fitForm`, but a general form holds the poles at zero that the points support, and drops a spare unstable one. */
export function fitToPoints(form: Form, points: Point[]): Fit | null {
  const free = fitForm(form, points);
  const fit = free && withIntegrators(free, points);
  if (!fit || !isUnstable(fit.transferFunction) || !form.withOnePoleLess) return fit;
  const fewer = fitToPoints(form.withOnePoleLess(), points);
  return fewer && !isUnstable(fewer.transferFunction) && doesAsWell(fewer, fit) ? fewer : fit;
}

const FAR_BETTER = 0.25;

/** Those with the fewest coefficients come first. They reach high-passes, a lead, a band-pass, a notch and two masses. */
function formsWithZeros(): Form[] {
  return [
    general(1, 1, { differentiators: 1 }),
    general(1, 1),
    general(2, 1, { differentiators: 1 }),
    general(2, 2, { differentiators: 2 }),
    general(2, 1),
    general(2, 2),
    general(3, 1),
    general(3, 2),
  ];
}

/**
 * The simplest general form with zeros that is a good fit. Enough coefficients come near anything, so one that is
 * less than good must leave a small share of `usualError`, which the usual forms leave.
 */
export function fitWithZeros(points: Point[], usualError: number): Fit | undefined {
  const fits: Fit[] = [];
  for (const form of formsWithZeros()) {
    const fit = fitToPoints(form, points);
    if (fit && judge(fit, fit, points).verdict.tone === 'good') return fit;
    if (fit && fit.rmsError < FAR_BETTER * usualError) fits.push(fit);
  }
  const [best] = fits.toSorted((a, b) => a.score - b.score);
  return fits.find((fit) => doesAsWell(fit, best));
}
