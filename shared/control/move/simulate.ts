import { InputError } from '../../common/errors';
import type { Law } from '../../common/experiment';
import { seededRandom } from '../../maths/random';
import { startController } from '../law';
import type { Case } from './cases';
import type { MoveTask } from './task';

/** One value a tick, from the start of the move. Positions are whole counts from where it began. */
export interface Trace {
  position: number[];
  command: number[];
}

/** Longer than this, a move is too slow for its tick to be followed. */
const MOST_TICKS = 20_000;

/** A move must have settled by this share of the time for which it is followed. */
export const SETTLED_BY = 0.75;

/** Seeded, and near enough to normal. */
const UNIT_NOISE = ((random) =>
  Array.from({ length: 4096 }, () => 2 * (random() + random() + random() - 1.5)))(seededRandom(1));

/** The law is given noisy readings, and the trace holds the true ones. `goesOn` may end it early, given each tick and its error. */
export function simulateMove(
  { start, noise }: Case,
  law: Law,
  { move, within, range }: MoveTask,
  ticks: number,
  goesOn = (_tick: number, _error: number): boolean => true,
): Trace {
  const [plant, controller] = [start(), startController(law, within, range)];
  const trace: Trace = { position: [], command: [] };
  for (let tick = 0; tick < ticks; tick++) {
    const truth = plant.read();
    const position = Math.round(truth);
    trace.position.push(position);
    trace.command.push(controller(move, Math.round(truth + noise * UNIT_NOISE[tick % UNIT_NOISE.length])));
    if (!goesOn(tick, move - position)) break;
    plant.advance(trace.command);
  }
  return trace;
}

/** The first row from which it stays within reach of its target. Null if that is too late to be sure. */
export function settledRow(
  position: number[],
  { move, within }: Pick<MoveTask, 'move' | 'within'>,
): number | null {
  const row = position.findLastIndex((counts) => !(Math.abs(move - counts) <= within)) + 1;
  return row <= SETTLED_BY * position.length && position.length > 0 ? row : null;
}

/** Drives at `push` for this many ticks, which need not be whole, and then at `brake` until the output stops. */
function stopAfter(
  own: Case,
  sign: number,
  push: number,
  brake: number,
  ticks: number,
): { ticks: number; counts: number } {
  const [plant, commands] = [own.start(), [] as number[]];
  let [counts, speed, fastest] = [0, 0, 0];
  for (let tick = 0; tick < 2 * MOST_TICKS; tick++) {
    const share = Math.max(0, Math.min(1, ticks - tick));
    commands.push(share * push + (1 - share) * brake);
    plant.advance(commands);
    const next = sign * plant.read() - counts;
    fastest = Math.max(fastest, next);
    // Each speed is the mean over a tick, and so belongs to its middle.
    if (tick > ticks && fastest > 0 && next < 1e-3 * fastest)
      return {
        ticks: tick - 0.5 + Math.min(1, speed / (speed - next) || 0),
        counts: counts + Math.max(0, next),
      };
    [counts, speed] = [counts + next, next];
  }
  return { ticks: 2 * MOST_TICKS, counts };
}

/**
 * The least time that the move can take: full input, and then full brake so as to stop on the target. That is the
 * optimum for a motor. For a plant of higher order it may be beaten, or out of any controller's reach.
 */
export function leastTimeS(own: Case, { move, range, tickS }: MoveTask, gainSign: number): number {
  const sign = Math.sign(move);
  const [push, brake] = sign * gainSign > 0 ? [range.high, range.low] : [range.low, range.high];
  const [plant, commands] = [own.start(), [] as number[]];
  while (sign * plant.read() < Math.abs(move)) {
    if (commands.push(push) > MOST_TICKS)
      throw new InputError(
        `An input of ${push} takes the output only ${Math.round(sign * plant.read())} counts that way in ${MOST_TICKS} ticks, so a move of ${move} is out of reach. Ask for a smaller one.`,
      );
    plant.advance(commands);
  }
  let [early, late] = [0, commands.length];
  while (late - early > 0.01) {
    const middle = (early + late) / 2;
    if (stopAfter(own, sign, push, brake, middle).counts > Math.abs(move)) late = middle;
    else early = middle;
  }
  return stopAfter(own, sign, push, brake, late).ticks * tickS;
}
