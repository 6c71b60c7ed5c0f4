import { decimalText, type Law } from '../common/experiment';
import { add, divide, multiply, real, subtract } from '../maths/complex';
import type { SampledController } from './sampled-loop';

/** The whole numbers that a command may be. */
export interface InputRange {
  low: number;
  high: number;
}

/** Called once a tick, with counts. Returns the command. */
export type Controller = (target: number, position: number) => number;

const float = Math.fround;

/** Within this many counts of the target, the integral and the friction term rest, so that the wheel can. */
export function restCounts(within: number): number {
  return Math.floor(within / 2);
}

/**
 * A PID with a filtered derivative of the measurement, a push against friction, and an integral that stands still
 * while it would drive the command further past its limit. Each step is rounded to a float, in the order of the
 * header and of the library's `Law.h`, so that all three give the same commands.
 */
export function startController(law: Law, within: number, { low, high }: InputRange): Controller {
  const [kp, ki, kd, filter, friction] = [law.kp, law.ki, law.kd, law.filter, law.friction].map(float);
  const rest = restCounts(within);
  let [last, speed, sum] = [Number.NaN, 0, 0];
  return (target, position) => {
    const error = float(target - position);
    const change = Number.isNaN(last) ? 0 : float(position - last);
    last = position;
    speed = float(speed + float(filter * float(change - speed)));
    let command = float(float(float(kp * error) + sum) - float(kd * speed));
    if (error > rest || error < -rest) {
      command = float(command + (error > 0 ? friction : -friction));
      const growth = float(ki * error);
      if (growth > 0 ? command < high : command > low) sum = float(sum + growth);
    }
    if (command >= high) return high;
    if (command <= low) return low;
    return Math.trunc(float(command + (command < 0 ? -0.5 : 0.5))) + 0;
  };
}

/** The law's response to small changes, with no limit and no friction term. The integral acts from the next tick on. */
export function lawResponse({ kp, ki, kd, filter }: Law): SampledController {
  return (difference) => {
    const integral = multiply(real(ki), subtract(divide(real(1), difference), real(1)));
    const smoothing = add(real(filter), multiply(real(1 - filter), difference));
    return add(add(real(kp), integral), divide(multiply(real(kd * filter), difference), smoothing));
  };
}

/** To four digits, as the header and the board's command both spell it. */
export function roundedLaw({ kp, ki, kd, filter, friction }: Law): Law {
  const rounded = (value: number): number => Number(decimalText(Number(value.toPrecision(4))));
  return {
    kp: rounded(kp),
    ki: rounded(ki),
    kd: rounded(kd),
    filter: rounded(filter),
    friction: rounded(friction),
  };
}

/** The same law for a sensor that counts the other way. */
export function mirrored({ kp, ki, kd, filter, friction }: Law): Law {
  return { kp: 0 - kp, ki: 0 - ki, kd: 0 - kd, filter, friction: 0 - friction };
}
