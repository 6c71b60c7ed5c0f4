import { InputError } from '../../common/errors';
import type { Law } from '../../common/experiment';
import {
  abs,
  add,
  type Complex,
  divide,
  fromLag,
  lagDegOf,
  multiply,
  nearestTurn,
  real,
} from '../../maths/complex';
import {
  type Bode,
  bodeOf,
  inSeries,
  logSpaced,
  lowFrequencySign,
  type TransferFunction,
} from '../../model/transfer-function';
import { lawResponse } from '../law';
import { type Margins, marginsOver } from '../margins';
import { controllerOf, suggestPid } from '../pid';
import { differenceAt, sampledFrequencies, sampledLoop, sampledPlant } from '../sampled-loop';

/** A derivative that is asked for by its crossover is filtered at this many times that frequency. */
const FILTER_ABOVE_CROSSOVER = 8;
/** A weaker filter than this would be none to speak of. */
export const WEAKEST_FILTER = 0.8;
const QUICK_GRID = { points: 160, lowestTurns: 2e-5 };

function continuousLoop(plant: TransferFunction, { kp, ki, kd }: Law, tickS: number): TransferFunction {
  return inSeries(controllerOf({ kp, ki: ki / tickS, kd: kd * tickS }, tickS), plant);
}

/** The law in series with a plant that is in counts. */
export function loopOf(plant: TransferFunction, law: Law, tickS: number): Bode {
  return sampledLoop(plant, lawResponse(law), tickS, bodeOf(continuousLoop(plant, law, tickS)));
}

export function lawMargins(plant: TransferFunction, law: Law, tickS: number): Margins {
  return marginsOver(loopOf(plant, law, tickS), sampledFrequencies(continuousLoop(plant, law, tickS), tickS));
}

/** A loop's least phase margin, and how near it comes to -1. */
export type Clearance = { phaseDeg: number; distance: number };

/** Returns a quick way to judge many laws on one plant. */
export function clearanceOn(plant: TransferFunction, tickS: number): (law: Law) => Clearance {
  const grid = logSpaced(QUICK_GRID.lowestTurns / tickS, 0.5 / tickS, QUICK_GRID.points).map((hz) => ({
    difference: differenceAt(hz, tickS),
    response: sampledPlant(plant, tickS, hz),
  }));
  const marginOf = (loop: Complex): number => Math.abs(nearestTurn(180 - lagDegOf(loop), 0));
  return (law) => {
    const controller = lawResponse(law);
    const clearance = { phaseDeg: 180, distance: 1 };
    let before: Complex | undefined;
    for (const { difference, response } of grid) {
      const loop = multiply(controller(difference), response);
      clearance.distance = Math.min(clearance.distance, abs(add(loop, real(1))));
      if (before && abs(before) > 1 !== abs(loop) > 1)
        clearance.phaseDeg = Math.min(clearance.phaseDeg, marginOf(before), marginOf(loop));
      before = loop;
    }
    return clearance;
  };
}

/** The gains that give this crossover and phase margin exactly, filter and sampling included. */
export function lawAtCrossover(
  plant: TransferFunction,
  crossoverHz: number,
  phaseMarginDeg: number,
  tickS: number,
): Omit<Law, 'friction'> {
  if (crossoverHz >= 0.5 / tickS)
    throw new InputError(`A crossover must be under half the rate of the ticks, which is ${0.5 / tickS} Hz.`);
  const suggested = suggestPid(plant, crossoverHz, phaseMarginDeg, tickS);
  const filter = Math.min(
    WEAKEST_FILTER,
    1 - Math.exp(-2 * Math.PI * FILTER_ABOVE_CROSSOVER * crossoverHz * tickS),
  );
  const termOf = (ki: number, kd: number): Complex =>
    lawResponse({ kp: 0, ki, kd, filter, friction: 0 })(differenceAt(crossoverHz, tickS));
  const [integral, derivative] = [termOf(1, 0), termOf(0, 1)];
  const wanted = divide(fromLag(1, 180 - phaseMarginDeg), sampledPlant(plant, tickS, crossoverHz));
  const ki = suggested.kd ? suggested.ki * tickS : wanted.im / integral.im;
  const kd = suggested.kd ? (wanted.im - ki * integral.im) / derivative.im : 0;
  const kp = wanted.re - ki * integral.re - kd * derivative.re;
  if (kp * lowFrequencySign(plant) <= 0)
    throw new InputError(
      'That needs more lead than a filtered derivative gives. Ask for a lower crossover or a smaller margin.',
    );
  return { kp, ki, kd, filter };
}
