import { abs, add, multiply, real } from '../maths/complex';
import type { OutputModel } from '../model/fit-runs';
import { bodeOf, inSeries, logSpaced, lowFrequencySign, responseAt } from '../model/transfer-function';
import { frequenciesFor, isStable } from './margins';
import { controllerOf, type Pid, type PidKind, roundedPid } from './pid';

type Plant = Pick<OutputModel, 'transferFunction' | 'bandHz'>;

/** The largest |1 / (1 + L)|, which gives a gain margin over 8 dB, and |L / (1 + L)|, which limits overshoot. */
const PEAK = { sensitivity: 1.6, closedLoop: 1.1 };
/** The sizes to try for the integral and derivative terms at the crossover, as shares of the proportional. */
const SHARES = { integral: [0.03, 0.1, 0.3, 1, 3, 10], derivative: [0.15, 0.3, 0.6, 1] };

/** A plant that integrates needs no integral to reach its target, and any other does. */
export function usualKind({ transferFunction, bandHz: [lowHz] }: Plant): PidKind {
  const bode = bodeOf(transferFunction);
  return bode(lowHz / 30).magnitude > 5 * bode(lowHz / 3).magnitude ? 'PD' : 'PI';
}

/** The strongest well-damped gains of this kind whose crossover the measurements still cover. */
export function suggestGains(
  { transferFunction: plant, bandHz: [lowHz, highHz] }: Plant,
  kind: PidKind,
  tickS: number,
): Pid {
  const topHz = Math.min(highHz / 2, 0.05 / tickS);
  const sign = lowFrequencySign(plant);
  const grid = frequenciesFor(plant).map((hz) => ({ hz, response: responseAt(plant, hz) }));
  const candidates = logSpaced(Math.min(lowHz, topHz) / 100, topHz, 70).flatMap((hz) =>
    (kind.includes('I') ? SHARES.integral : [0]).flatMap((integral) =>
      (kind.includes('D') ? SHARES.derivative : [0]).map((derivative) => {
        const kp = sign / (abs(responseAt(plant, hz)) * Math.hypot(1, derivative - integral));
        return { kp, ki: kp * integral * 2 * Math.PI * hz, kd: (kp * derivative) / (2 * Math.PI * hz) };
      }),
    ),
  );
  // A flat or resonant response may allow no crossover at all.
  const weaker = candidates
    .slice(-SHARES.derivative.length)
    .flatMap(({ kp, ki, kd }) =>
      logSpaced(1e-5, 0.8, 50).map((share) => ({ kp: share * kp, ki: share * ki, kd: share * kd })),
    );
  const isSound = (pid: Pid): boolean => {
    const controller = controllerOf(pid, tickS);
    const isDamped = grid.every(({ hz, response }) => {
      const loop = multiply(responseAt(controller, hz), response);
      const distance = abs(add(real(1), loop));
      const isCovered = hz < 1.1 * topHz || abs(loop) < 1;
      return isCovered && distance * PEAK.sensitivity > 1 && abs(loop) < PEAK.closedLoop * distance;
    });
    return isDamped && isStable(inSeries(controller, plant));
  };
  const strongestFirst = (a: Pid, b: Pid): number => sign * (b.ki - a.ki || b.kp - a.kp);
  const ranked = [...candidates.sort(strongestFirst), ...weaker.sort(strongestFirst)];
  const merelyStable = (pid: Pid): boolean => isStable(inSeries(controllerOf(pid, tickS), plant));
  // Where nothing is well damped, the design's verdict says so.
  return roundedPid(ranked.find(isSound) ?? ranked.findLast(merelyStable) ?? ranked[ranked.length - 1], 3);
}
