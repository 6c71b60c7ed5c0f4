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
  subtract,
} from '../maths/complex';
import { type Bode, bodeOf, inSeries, responseAt, type TransferFunction } from '../model/transfer-function';
import { withoutHold } from './firmware';
import { frequenciesFor, type Margins, marginsOver } from './margins';
import { controllerOf, type Pid } from './pid';

/** Aliases on each side. Their sum converges as 1/n or faster, to well under 0.1 dB here. */
const ALIASES = 60;

/** A controller's response, given that of a difference over one tick, 1 - 1/z. */
export type SampledController = (difference: Complex) => Complex;

export function differenceAt(frequencyHz: number, tickS: number): Complex {
  return subtract(real(1), fromLag(1, 360 * frequencyHz * tickS));
}

/** The plant's response from one tick's command to the readings, aliases and all. */
export function sampledPlant(plant: TransferFunction, tickS: number, frequencyHz: number): Complex {
  const held = withoutHold(plant, tickS);
  let folded = real(0);
  for (let alias = -ALIASES; alias <= ALIASES; alias++) {
    const hz = frequencyHz + alias / tickS;
    folded = add(folded, divide(responseAt(held, hz), { re: 0, im: 2 * Math.PI * hz * tickS }));
  }
  return multiply(differenceAt(frequencyHz, tickS), folded);
}

/** The loop as the firmware runs it. Its lag takes its whole turns from `near`, a continuous loop that is much like it. */
export function sampledLoop(
  plant: TransferFunction,
  controller: SampledController,
  tickS: number,
  near: Bode,
): Bode {
  return (hz) => {
    const response = multiply(controller(differenceAt(hz, tickS)), sampledPlant(plant, tickS, hz));
    return { magnitude: abs(response), lagDeg: nearestTurn(lagDegOf(response), near(hz).lagDeg) };
  };
}

/** The frequencies to search for a sampled loop's margins. */
export function sampledFrequencies(continuous: TransferFunction, tickS: number): number[] {
  // A hair beyond half the sample rate, since the phase can reach 180 degrees just there.
  const topHz = 0.5001 / tickS;
  return [...frequenciesFor(continuous).filter((hz) => hz < topHz), topHz];
}

/** The margins of the loop as the firmware runs it. Near half the sample rate they are smaller than the continuous loop's. */
export function sampledMargins(plant: TransferFunction, pid: Pid, tickS: number): Margins {
  const continuous = inSeries(controllerOf(pid, tickS), plant);
  const controller: SampledController = (difference) =>
    add(
      add(real(pid.kp), divide(real(pid.ki * tickS), difference)),
      multiply(real(pid.kd / tickS), difference),
    );
  return marginsOver(
    sampledLoop(plant, controller, tickS, bodeOf(continuous)),
    sampledFrequencies(continuous, tickS),
  );
}
