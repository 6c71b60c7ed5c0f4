import { discretised, type StateSpace, stateSpaceOf } from '../model/state-space';
import { turnWheel, type Wheel } from '../model/time/wheel';
import type { TransferFunction } from '../model/transfer-function';

/** A plant at rest that is advanced exactly, a tick at a time, with each command held and delayed. */
export interface SteppedPlant {
  read(): number;
  /** It is given all the commands so far. */
  advance(commands: number[]): void;
}

/** Within a tick, one command acts for `earlyS` and then the next. */
function delayed(delayS: number, tickS: number): { earlyS: number; pair(commands: number[]): number[] } {
  const whole = Math.floor(delayS / tickS + 1e-9);
  return {
    earlyS: Math.max(1e-9 * tickS, delayS - whole * tickS),
    pair: (commands) => [
      commands[commands.length - 2 - whole] ?? 0,
      commands[commands.length - 1 - whole] ?? 0,
    ],
  };
}

export function linearPlant(plant: TransferFunction, tickS: number): SteppedPlant {
  const system = stateSpaceOf(plant);
  const { earlyS, pair } = delayed(plant.delayS, tickS);
  const [early, late] = [earlyS, tickS - earlyS].map((stepS) => discretised(system, stepS));
  let [state, next, input] = [new Float64Array(system.b.length), new Float64Array(system.b.length), 0];
  const run = ({ a, b }: StateSpace, command: number): void => {
    for (let row = 0; row < state.length; row++) {
      next[row] = b[row] * command;
      for (let i = 0; i < state.length; i++) next[row] += a[row][i] * state[i];
    }
    [state, next, input] = [next, state, command];
  };
  return {
    read: () => state.reduce((total, value, i) => total + value * system.c[i], system.d * input),
    advance: (commands) => {
      const [before, now] = pair(commands);
      run(early, before);
      run(late, now);
    },
  };
}

/** The output is the wheel's position if it `integrates`, and else its speed. `strength` is volts over nominal volts. */
export function wheelPlant(wheel: Wheel, integrates: boolean, tickS: number, strength = 1): SteppedPlant {
  const { earlyS, pair } = delayed(wheel.delayS, tickS);
  const prompt = { ...wheel, delayS: 0 };
  const drive = {
    timeS: Float64Array.of(tickS),
    edgesS: Float64Array.of(earlyS),
    levels: new Float64Array(1),
    before: 0,
    strength,
  };
  let [position, speed] = [0, 0];
  return {
    read: () => (integrates ? position : speed),
    advance: (commands) => {
      [drive.before, drive.levels[0]] = pair(commands);
      if (integrates) position += turnWheel(prompt, drive, speed, true)[0];
      [speed] = turnWheel(prompt, drive, speed, false);
    },
  };
}
