import {
  abs,
  add,
  type Complex,
  divide,
  fromLag,
  lagDegOf,
  multiply,
  nearestTurn,
  subtract,
} from '../maths/complex';
import { bodeOf, inSeries, responseAt, type TransferFunction } from '../model/transfer-function';
import { withoutHold } from './firmware';
import { frequenciesFor, type Margins, marginsOver } from './margins';
import { controllerOf, type Pid } from './pid';

/** Aliases on each side. Their sum converges as 1/n or faster, to well under 0.1 dB here. */
const ALIASES = 60;

function sampledResponse(
  plant: TransferFunction,
  { kp, ki, kd }: Pid,
  tickS: number,
  frequencyHz: number,
): Complex {
  const real = (re: number): Complex => ({ re, im: 0 });
  const difference = subtract(real(1), fromLag(1, 360 * frequencyHz * tickS));
  let folded = real(0);
  for (let alias = -ALIASES; alias <= ALIASES; alias++) {
    const hz = frequencyHz + alias / tickS;
    folded = add(folded, divide(responseAt(plant, hz), { re: 0, im: 2 * Math.PI * hz * tickS }));
  }
  const controller = add(
    add(real(kp), divide(real(ki * tickS), difference)),
    multiply(real(kd / tickS), difference),
  );
  return multiply(controller, multiply(difference, folded));
}

/** The margins of the loop as the firmware runs it. Near half the sample rate they are smaller than the continuous loop's. */
export function sampledMargins(plant: TransferFunction, pid: Pid, tickS: number): Margins {
  const continuous = inSeries(controllerOf(pid, tickS), plant);
  const [bode, held] = [bodeOf(continuous), withoutHold(plant, tickS)];
  // A hair beyond half the sample rate, since the phase can reach 180 degrees just there.
  const topHz = 0.5001 / tickS;
  const loop = (hz: number): { magnitude: number; lagDeg: number } => {
    const response = sampledResponse(held, pid, tickS, hz);
    return { magnitude: abs(response), lagDeg: nearestTurn(lagDegOf(response), bode(hz).lagDeg) };
  };
  return marginsOver(loop, [...frequenciesFor(continuous).filter((hz) => hz < topHz), topHz]);
}
