import type { Law } from '../common/experiment';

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
