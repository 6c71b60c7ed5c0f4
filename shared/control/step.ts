import type { Firmware } from './firmware';
import type { Pid } from './pid';
import type { SteppedPlant } from './plants';

export interface StepResponse {
  /** One value a tick, from the step on. */
  output: number[];
  command: number[];
}

export interface Move {
  size: number;
  ticks: number;
  /** One step of the encoder, in the output's units. With one, commands are whole numbers too. */
  count?: number;
}

export interface StepFigures {
  /** Past the target, or past where it ends if that is short of it, as a share of that. */
  overshoot: number;
  /** As a share of the step's size. */
  shortfall: number;
  /** Until the output stays within 2%, or a count, of where it ends. Null if it never does. */
  settlingS: number | null;
  /** How far it goes on swinging each way, in the output's units. 0 if it comes to rest. */
  swing: number;
}

export const SETTLED = 0.02;

/** The loop as the firmware runs it, with no anti-windup, after a step in the wanted output. */
export function stepResponse(
  plant: SteppedPlant,
  { kp, ki, kd }: Pid,
  { tickS, limit }: Firmware,
  { size, ticks, count }: Move,
): StepResponse {
  const response: StepResponse = { output: [], command: [] };
  const sensed = (value: number): number => (count ? count * Math.round(value / count) : value);
  let [integral, lastError] = [0, 0];
  for (let k = 0; k < ticks; k++) {
    const output = plant.read();
    if (!(Math.abs(output) < 1e6 * Math.abs(size))) break;
    const error = sensed(size) - sensed(output);
    integral += error * tickS;
    const command = kp * error + ki * integral + (kd * (error - lastError)) / tickS;
    lastError = error;
    response.output.push(output);
    response.command.push(Math.max(-limit, Math.min(limit, count ? Math.round(command) : command)));
    plant.advance(response.command);
  }
  return response;
}

export function stepFigures(
  { output }: StepResponse,
  tickS: number,
  { size, count = 0 }: Omit<Move, 'ticks'>,
): StepFigures {
  const tail = output.slice(output.length >> 1);
  const [low, high] = [Math.min, Math.max].map((pick) => tail.reduce((a, b) => pick(a, b), tail[0]));
  const last = output[output.length - 1];
  // An output that only creeps has its extremes at the ends.
  const turnsBack = high - low - Math.abs(last - tail[0]) > Math.max(count / 2, 1e-4 * Math.abs(size));
  const end = turnsBack ? (low + high) / 2 : last;
  const band = Math.max(SETTLED * Math.abs(end), count);
  const ticks = output.findLastIndex((value) => Math.abs(value - end) > band) + 1;
  // An output that ends short of its target can still overshoot where it ends.
  const level = end > 0 && end < size && !turnsBack ? end : size;
  return {
    overshoot: output.reduce((most, value) => Math.max(most, value / level - 1), 0),
    shortfall: 1 - end / size,
    // An output that has not moved yet has not settled.
    settlingS: ticks > 0 && ticks < 0.8 * output.length ? ticks * tickS : null,
    swing: turnsBack ? (high - low) / 2 : 0,
  };
}
