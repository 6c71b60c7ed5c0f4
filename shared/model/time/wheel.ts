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

/** The starting speed is judged by this many time constants, after which it is forgotten. */
const REMEMBERED = 3;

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

/** Two Gauss-Newton steps from the measured speed, over the first few time constants. */
function startSpeedOf(wheel: Wheel, binned: Binned, integrates: boolean): number {
  const { stretch, measured, counts, rows } = binned;
  const first = Math.max(0, counts.indexOf(1));
  const binS = rows * stretch.tickS;
  // A power of two, so that a small change of the time constant seldom changes it.
  const bins = first + 2 ** Math.ceil(Math.log2(4 + (REMEMBERED * wheel.timeConstantS) / binS));
  const head = (speed: number): Float64Array =>
    reduce(binned, turnWheel(wheel, stretch, speed, integrates, Math.min(stretch.timeS.length, bins * rows)));
  let speed = integrates ? measured[first] / binS : measured[first];
  const nudge = 1e-3 * (Math.abs(speed) + Math.abs(wheel.gain * (stretch.levels[0] - stretch.before || 1)));
  for (let step = 0; step < 2; step++) {
    const [at, nudged] = [head(speed), head(speed + nudge)];
    // The small start keeps a wheel that stops at once, whatever its speed, from being given a wild one.
    let [along, size] = [0, 1e-3 * (integrates ? nudge * binS : nudge) ** 2];
    for (let bin = 0; bin < at.length; bin++) {
      along += counts[bin] * (nudged[bin] - at[bin]) * (measured[bin] - at[bin]);
      size += counts[bin] * (nudged[bin] - at[bin]) ** 2;
    }
    speed += (nudge * along) / size;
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
