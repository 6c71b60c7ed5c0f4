import type { Point } from '../analysis/compare/points';
import { abs } from '../maths/complex';
import { nonzeroRoots } from '../maths/polynomial';
import { type Fit, fitForm } from './fit';
import type { Form } from './forms';
import { doesAsWell } from './judge';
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
