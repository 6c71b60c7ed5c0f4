import { InputError } from '../common/errors';
import { divide, fromLag } from '../maths/complex';
import { product, sum } from '../maths/polynomial';
import { bodeOf, lowFrequencySign, responseAt, type TransferFunction } from '../model/transfer-function';

/** command = kp error + ki integral(error) + kd d(error)/dt, with time in seconds. */
export interface Pid {
  kp: number;
  ki: number;
  kd: number;
}

export const PID_KINDS = ['P', 'PI', 'PD', 'PID'] as const;
export type PidKind = (typeof PID_KINDS)[number];

export function kindOf({ ki, kd }: Pid): PidKind {
  return `P${ki ? 'I' : ''}${kd ? 'D' : ''}` as const;
}

export function roundedPid({ kp, ki, kd }: Pid, digits: number): Pid {
  const rounded = (gain: number): number => Number(gain.toPrecision(digits));
  return { kp: rounded(kp), ki: rounded(ki), kd: rounded(kd) };
}

/** A suggested integral acts below this share of the crossover, where it costs about 6 degrees. */
const INTEGRAL_CORNER = 0.1;

/** The same as MATLAB's `pid(kp, ki, kd, tickS / 2)`. A difference over one tick lags like a derivative behind that filter. */
export function controllerOf({ kp, ki, kd }: Pid, tickS: number): TransferFunction {
  const filter = kd === 0 ? [1] : [tickS / 2, 1];
  const numerator = sum(product([kp], filter), [kd, 0]);
  if (ki === 0) return { numerator, denominator: filter, delayS: 0 };
  return {
    numerator: sum(product(numerator, [1, 0]), product([ki], filter)),
    denominator: [...filter, 0],
    delayS: 0,
  };
}

/** Gains that put the loop's crossover at this frequency with this phase margin: a PI where that will do. */
export function suggestPid(
  plant: TransferFunction,
  crossoverHz: number,
  phaseMarginDeg: number,
  tickS: number,
): Pid {
  const sign = lowFrequencySign(plant);
  const leadDeg = bodeOf(plant)(crossoverHz).lagDeg - (sign < 0 ? 180 : 0) - 180 + phaseMarginDeg;
  const wanted = divide(fromLag(sign, 180 - phaseMarginDeg), responseAt(plant, crossoverHz));
  const radPerS = 2 * Math.PI * crossoverHz;
  const ki = Math.max(INTEGRAL_CORNER * wanted.re, -wanted.im) * radPerS;
  const filtered = radPerS * (tickS / 2);
  const kd = Math.max(0, ((wanted.im + ki / radPerS) * (1 + filtered ** 2)) / radPerS);
  const kp = wanted.re - (kd * radPerS * filtered) / (1 + filtered ** 2);
  if (!(Math.abs(leadDeg) < 90 && kp > 0)) {
    const advice =
      leadDeg > 0 ? 'a lower crossover or a smaller margin' : 'a higher crossover or a larger margin';
    const need = `${Math.abs(leadDeg).toFixed(0)} degrees of ${leadDeg > 0 ? 'lead' : 'lag'}`;
    throw new InputError(`That needs ${need}, which a PID cannot give. Ask for ${advice}.`);
  }
  return { kp: sign * kp, ki: sign * ki, kd: kd > 1e-12 * kp ? sign * kd : 0 };
}

/** The gains of `kp * e + ki * sum(e) + kd * (e - last e)`, run every sample on an error in counts. */
export function firmwareGains({ kp, ki, kd }: Pid, countsPerOutputUnit: number, tickS: number): Pid {
  return {
    kp: kp / countsPerOutputUnit,
    ki: (ki * tickS) / countsPerOutputUnit,
    kd: kd / tickS / countsPerOutputUnit,
  };
}
