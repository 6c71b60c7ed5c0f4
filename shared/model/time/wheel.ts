import { mean } from '../../maths/statistics';
import { FRICTION_FORM, formOf, transferFunctionOf } from '../forms';
import { type Binned, reduce } from './bins';
import type { Family } from './family';
import type { Stretch } from './stretch';

/** The parameters of `motor-friction`. A negative gain stands for a sensor that counts backwards. */
export interface Wheel {
  gain: number;
  timeConstantS: number;
  delayS: number;
  friction: number;
  deadBand: number;
  offset: number;
}

/** The starting speed is judged by this many bins, which is about a time constant, or by a quarter of a cycle. */
const HEAD_BINS = 6;
const SECANT = { steps: 12, leastSlope: 0.02, tolerance: 1e-11 };

/** 1 - exp(-x). The series is exact to 1e-12 of the result, and several times faster. */
function risen(x: number): number {
  if (x > 0.05) return 1 - Math.exp(-x);
  return x * (1 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120 - x * (1 / 720))))));
}

function driveOf(input: number, deadBand: number, strength: number): number {
  return strength * (input > deadBand ? input - deadBand : input < -deadBand ? input + deadBand : 0);
}

/** The speed that a steady input leads to. */
function steadySpeed({ gain, friction, deadBand, offset }: Wheel, input: number, strength: number): number {
  return gain * driveOf(driveOf(input, deadBand, strength) + offset, friction, 1);
}

/** The position or speed at the first `rows` rows. It is exact: each edge and each stop is met at its own instant. */
export function turnWheel(
  wheel: Wheel,
  {
    timeS,
    edgesS,
    levels,
    before,
    strength,
  }: Pick<Stretch, 'timeS' | 'edgesS' | 'levels' | 'before' | 'strength'>,
  startSpeed: number,
  integrates: boolean,
  rows = timeS.length,
): Float64Array {
  const { gain, timeConstantS, delayS, friction, deadBand, offset } = wheel;
  const output = new Float64Array(rows);
  const rate = 1 / timeConstantS;
  // Speed and position are kept over the gain, so in the input's units.
  let speed = startSpeed / gain;
  let position = 0;
  // A step at the first row has its edge before it.
  let nowS = Math.min(0, (edgesS[0] ?? 0) + delayS);
  let edge = 0;
  let drive = driveOf(before, deadBand, strength) + offset;
  for (let row = 0; row < rows; ) {
    const edgeS = edge < edgesS.length ? edgesS[edge] + delayS : Number.POSITIVE_INFINITY;
    const isEdge = edgeS < timeS[row];
    const endS = isEdge ? edgeS : timeS[row];
    if (endS > nowS) {
      if (speed !== 0 || Math.abs(drive) > friction) {
        const way = speed > 0 || (speed === 0 && drive > 0) ? 1 : -1;
        const final = drive - friction * way;
        const change = (final - speed) * risen((endS - nowS) * rate);
        if ((speed + change) * way < 0) {
          const spentS = timeConstantS * Math.log1p(-speed / final);
          position += final * spentS + speed * timeConstantS;
          speed = 0;
          nowS += spentS;
          continue;
        }
        position += final * (endS - nowS) - change * timeConstantS;
        speed += change;
      }
      nowS = endS;
    }
    if (isEdge) drive = driveOf(levels[edge++], deadBand, strength) + offset;
    else output[row++] = gain * (integrates ? position : speed);
  }
  return output;
}

/**
 * The starting speed that gives the measured mean speed over the first few bins. That mean rises with it, by
 * at most as much, and hardly at all where friction soon stops the wheel. So the secant's slope is bounded.
 */
function startSpeedOf(wheel: Wheel, binned: Binned, integrates: boolean): number {
  const { stretch, measured, counts, rows } = binned;
  const binS = rows * stretch.tickS;
  const first = Math.max(0, counts.indexOf(1));
  const wanted = Math.min(HEAD_BINS, Math.ceil(1 / (4 * (stretch.frequencyHz ?? 0) * binS)));
  const broken = counts.indexOf(0, first);
  const end = Math.min(first + wanted, broken > first ? broken : counts.length);
  const meanSpeed = (bins: Float64Array): number => mean(bins.subarray(first, end)) / (integrates ? binS : 1);
  const aim = meanSpeed(measured);
  const headRows = (end + Number(integrates)) * rows;
  const missAt = (speed: number): number =>
    meanSpeed(reduce(binned, turnWheel(wheel, stretch, speed, integrates, headRows))) - aim;
  let [speed, miss, slope] = [aim, missAt(aim), 1];
  const close = SECANT.tolerance * (Math.abs(aim) + Math.abs(miss));
  for (let step = 0; step < SECANT.steps && Math.abs(miss) > close; step++) {
    const [change, before] = [-miss / slope, miss];
    speed += change;
    miss = missAt(speed);
    slope = Math.max(SECANT.leastSlope, (miss - before) / change);
  }
  return speed;
}

export function wheelOf([gain, timeConstantS, delayS, friction, deadBand, offset]: number[]): Wheel {
  return { gain, timeConstantS, delayS, friction, deadBand, offset };
}

/** `motor-friction`, for an output that is the wheel's position if it `integrates`, and else its speed. */
export function wheelFamily(integrates: boolean): Family {
  const linear = formOf({ model: integrates ? 'motor' : 'first-order', poles: 1, zeros: 0 });
  return {
    name: FRICTION_FORM.name,
    formula: `${FRICTION_FORM.formula}, where w is the output${integrates ? "'s speed" : ''}`,
    parameters: [...linear.parameters, ...FRICTION_FORM.terms],
    transferFunction: (values) => transferFunctionOf(linear, values.slice(0, 3)),
    simulator: (values, settled) => (binned) => {
      const [wheel, { stretch }] = [wheelOf(values), binned];
      const speed =
        settled && stretch.stepped
          ? steadySpeed(wheel, stretch.before, stretch.strength)
          : startSpeedOf(wheel, binned, integrates);
      return turnWheel(wheel, stretch, speed, integrates);
    },
  };
}
