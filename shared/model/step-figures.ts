import { abs } from '../maths/complex';
import { nonzeroRoots } from '../maths/polynomial';
import { forcedResponse, modesOf } from './time/modes';
import type { TransferFunction } from './transfer-function';

export interface StepFigures {
  /** From 10% to 90% of the final value. */
  riseTimeS: number;
  /** The peak beyond the final value, as a share of it. */
  overshoot: number;
  /** From the step until the output stays within 2% of the final value. */
  settlingTimeS: number;
}

const SETTLED = 0.02;
const INSTANTS = 6000;

/** Of a model's response to a step. If it integrates, of its speed's. Null if that never settles. */
export function stepFiguresOf({
  numerator,
  denominator: whole,
  delayS,
}: TransferFunction): StepFigures | null {
  const denominator = whole.at(-1) ? whole : whole.slice(0, -1);
  const poles = nonzeroRoots(denominator);
  const final = numerator[numerator.length - 1] / denominator[denominator.length - 1];
  if (!final || poles.length === 0 || poles.some(({ re }) => re >= 0)) return null;
  const endS = 12 / Math.min(...poles.map(({ re }) => -re));
  const firstS = 1e-3 / Math.max(...poles.map(abs));
  // Evenly on a logarithmic scale, to follow a fast rise and a slow tail alike.
  const timeS = Float64Array.from(
    { length: INSTANTS },
    (_, i) => firstS * (endS / firstS) ** (i / (INSTANTS - 1)),
  );
  const step = {
    timeS,
    edgesS: Float64Array.of(0),
    levels: Float64Array.of(1 / final),
    before: 0,
    strength: 1,
  };
  const output = forcedResponse(modesOf({ numerator, denominator, delayS: 0 }), step);
  const reachesS = (share: number): number => timeS[output.findIndex((value) => value >= share)];
  const peak = output.reduce((most, value) => Math.max(most, value), 1);
  return {
    riseTimeS: reachesS(0.9) - reachesS(0.1),
    overshoot: peak - 1,
    settlingTimeS: delayS + (timeS[output.findLastIndex((value) => Math.abs(value - 1) > SETTLED)] ?? 0),
  };
}
