import { Z_95 } from '../../common/run';
import { lowestTerm } from '../../maths/polynomial';
import type { OutputModel } from '../../model/output-model';
import { wheelIn } from '../../model/predict';
import { integrates, type TransferFunction } from '../../model/transfer-function';
import { plantFor, withoutHold } from '../firmware';
import { linearPlant, type SteppedPlant, wheelPlant } from '../plants';
import { type MoveTask, noiseCounts } from './task';

/** One plant that the rig might be, in counts. */
export interface Case {
  /** Without its friction, as margins need it. */
  plant: TransferFunction;
  /** The rms noise of its readings. */
  noise: number;
  start(): SteppedPlant;
}

/** Where in its interval each part of the model lies, from -1 to 1. */
export interface Corner {
  gain: number;
  slowness: number;
  delay: number;
  friction: number;
  /** Whether it is harder to start than to keep going, which no fit tells. */
  sticks?: boolean;
}

/** A reading may lie this many times the sensor's rms noise from the truth. */
export const NOISE_REACH = 4;

export const CENTRE: Corner = { gain: 0, slowness: 0, delay: 0, friction: 0 };

/** No interval is taken to be narrower than this: a motor warms up, and its gears are not alike all the way round. */
const LEAST = { gain: 0.02, slowness: 0.04, delayTicks: 0.25, friction: 0.15, frictionOfLimit: 0.004 };
/** Nor wider than this share. A model so unsure gets a verdict that says so. */
const WIDEST = 0.3;
/** A wheel at rest may need this many times its running friction to start. */
const STICTION = 2;

/** Half of each 95% interval: as shares for the first two, in seconds, and in the input's units. */
function spreadOf(model: OutputModel, { tickS, range }: MoveTask): Corner {
  const half = (...keys: string[]): number =>
    Z_95 * Math.hypot(...model.estimates.filter(({ key }) => keys.includes(key)).map(({ sigma }) => sigma));
  const share = (least: number, key?: string): number => {
    const own = key && key in model.parameters ? half(key) / Math.abs(model.parameters[key]) : model.rmsError;
    return Number.isFinite(own) ? Math.max(least, Math.min(own, WIDEST)) : WIDEST;
  };
  const { friction = 0, deadBand = 0 } = wheelIn(model) ?? {};
  const timeKey = ['timeConstantS', 'naturalFrequencyRadPerS'].find((key) => key in model.parameters);
  const lost = LEAST.friction * (friction + deadBand) + LEAST.frictionOfLimit * range.high;
  return {
    gain: share(LEAST.gain, 'gain'),
    slowness: share(LEAST.slowness, timeKey),
    delay: Math.max(
      LEAST.delayTicks * tickS,
      Math.min(half('delayS'), tickS + model.transferFunction.delayS) || 0,
    ),
    friction: Math.max(lost, Math.min(half('friction', 'deadBand'), WIDEST * range.high) || 0),
  };
}

/** With every corner frequency lower by `slowness`, and the gain at low frequencies as it was. */
function slowed({ numerator, denominator, delayS }: TransferFunction, slowness: number): TransferFunction {
  const integrators = lowestTerm(denominator).power;
  const stretched = (terms: number[], less: number): number[] =>
    terms.map((term, k) => term * slowness ** (terms.length - 1 - k - less));
  return { numerator: stretched(numerator, 0), denominator: stretched(denominator, integrators), delayS };
}

/** Once it has stopped, it stays until the command is over `breakaway`. */
function sticking(plant: SteppedPlant, breakaway: number): SteppedPlant {
  const felt: number[] = [];
  let last = plant.read();
  return {
    read: plant.read,
    advance: (commands) => {
      const [command, now] = [commands[commands.length - 1], plant.read()];
      const isFree = now !== last || Math.abs(command) > breakaway;
      last = now;
      felt.push(isFree ? command : 0);
      plant.advance(felt);
    },
  };
}

/** `strength` is volts over nominal volts. */
export function caseOf(model: OutputModel, task: MoveTask, corner: Corner, strength: number): Case {
  const { tickS, count, range } = task;
  const spread = spreadOf(model, task);
  const [gain, slowness] = [(1 + corner.gain * spread.gain) / count, 1 + corner.slowness * spread.slowness];
  const linear = slowed(plantFor(model, { tickS, limit: range.high }), slowness);
  const plant = {
    ...linear,
    numerator: linear.numerator.map((term) => term * gain * strength),
    delayS: Math.max(tickS / 2, linear.delayS + corner.delay * spread.delay),
  };
  const [held, fitted, noise] = [withoutHold(plant, tickS), wheelIn(model), noiseCounts(model, count)];
  if (!fitted) return { plant, noise, start: () => linearPlant(held, tickS) };
  const wheel = {
    ...fitted,
    gain: fitted.gain * gain,
    timeConstantS: fitted.timeConstantS * slowness,
    delayS: held.delayS,
    friction: Math.max(0, fitted.friction + corner.friction * spread.friction),
  };
  const start = (): SteppedPlant => wheelPlant(wheel, integrates(model.transferFunction), tickS, strength);
  const breakaway = wheel.deadBand + (STICTION * fitted.friction) / strength;
  return { plant, noise, start: corner.sticks ? () => sticking(start(), breakaway) : start };
}

/** Both ends of every interval, in all their combinations. */
export const CORNERS: Corner[] = Array.from({ length: 16 }, (_, bits) => {
  const [gain, slowness, delay, friction] = [1, 2, 4, 8].map((bit) => (bits & bit ? 1 : -1));
  return { gain, slowness, delay, friction };
});
