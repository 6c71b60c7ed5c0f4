import { COURSE } from '../../common/course';
import { InputError } from '../../common/errors';
import { RADIANS_PER_COMMAND } from '../../common/run';
import { lowestTerm } from '../../maths/polynomial';
import { ROUNDING_VARIANCE } from '../../maths/statistics';
import type { OutputModel } from '../../model/output-model';
import { wheelIn } from '../../model/predict';
import { integrates } from '../../model/transfer-function';
import type { Firmware } from '../firmware';
import type { InputRange } from '../law';
import { MOST } from './limits';

/** A move, and the board that is to make it. */
export interface MoveTask {
  /** In counts, from rest. */
  move: number;
  /** It has settled once it stays within this many counts of its target. */
  within: number;
  /** One count, in the output's units. */
  count: number;
  /** True if neither the data nor the user gave that. */
  isCountAssumed?: boolean;
  tickS: number;
  range: InputRange;
}

export type MoveChoice = Partial<Pick<MoveTask, 'move' | 'within' | 'count'>> & { lowest?: number };

/** The course's exercise is half a turn, to within this. */
const USUAL_WITHIN = 5;
/** With fewer whole numbers than this to choose from, a command is all rounding. */
const FEWEST_LEVELS = 10;
/** Rounding alone gives 0.29 counts rms. */
const LEAST_NOISE = 0.5;
const NOISE_ROOM = 6;

/** The counts that a steady input leads to, or the counts a second if the plant integrates. */
export function steadyCounts(model: OutputModel, input: number, count: number): number {
  const { numerator, denominator } = model.transferFunction;
  const { friction = 0, deadBand = 0 } = wheelIn(model) ?? {};
  const drive = Math.sign(input) * Math.max(0, Math.abs(input) - friction - deadBand);
  return (drive * lowestTerm(numerator).coefficient) / lowestTerm(denominator).coefficient / count;
}

/** Null if nothing says how large a count is. `countsPerTurn` serves for tables, which do not state theirs. */
export function knownCount(
  { count, magnitudeUnit }: OutputModel,
  countsPerTurn: number = COURSE.countsPerTurn,
): number | null {
  return count ?? (magnitudeUnit === RADIANS_PER_COMMAND ? (2 * Math.PI) / countsPerTurn : null);
}

/** The sensor's rms noise in counts, beyond its rounding. */
export function noiseCounts({ inTime }: OutputModel, count: number): number {
  const all = (inTime?.sensorNoise ?? 0) / count;
  return all > LEAST_NOISE ? Math.sqrt(all * all - ROUNDING_VARIANCE) : 0;
}

/** The least distance that readings with this noise can stay within, with some room for the output itself. */
export function withinNoise(model: OutputModel, count: number): number {
  return Math.ceil(NOISE_ROOM * noiseCounts(model, count));
}

function isWheel(model: OutputModel): boolean {
  const hasTurns = model.countsPerTurn.length > 0 || !!model.rig?.outputs[model.index]?.countsPerTurn;
  return integrates(model.transferFunction) && (hasTurns || model.magnitudeUnit === RADIANS_PER_COMMAND);
}

/** Half a turn of a wheel. Of anything else, about half of what full input reaches, or covers in a fifth of a second. */
function usualMove(model: OutputModel, count: number, { high }: InputRange): number {
  if (isWheel(model)) return Math.round(Math.PI / count);
  const reach = steadyCounts(model, high, count) * (integrates(model.transferFunction) ? 0.2 : 0.5);
  return Math.round(Number(reach.toPrecision(1)));
}

/** The task, with what the user has not chosen filled in from the model and its rig. */
export function moveTask(model: OutputModel, { tickS, limit }: Firmware, choice: MoveChoice): MoveTask {
  const given = choice.count ?? knownCount(model);
  const count = given ?? 1;
  const high = Math.floor(limit);
  const range = { low: choice.lowest ?? Math.max(-high, model.rig?.input.low ?? -high), high };
  const usual = usualMove(model, count, range);
  // A coarse sensor has too few counts to spare five.
  const nearest = Math.max(
    1,
    withinNoise(model, count),
    Math.min(USUAL_WITHIN, Math.floor(Math.abs(usual) / 4)),
  );
  const [move, within] = [choice.move ?? usual, choice.within ?? nearest];
  return { move, within, count, ...(given === null && { isCountAssumed: true }), tickS, range };
}

export function checkTask({ move, within, range }: MoveTask): void {
  if (range.high < FEWEST_LEVELS || range.high > MOST.command)
    throw new InputError(
      `The controller writes whole numbers, so its limit must be from ${FEWEST_LEVELS} to ${MOST.command}, not ${range.high}. Log the input as the number that the board writes, or give the limit.`,
    );
  if (Math.abs(move) > MOST.move) throw new InputError(`A move may be at most ${MOST.move} counts.`);
  if (Math.abs(move) <= within)
    throw new InputError(
      `A move of ${move} counts is already within ${within} of its target. Ask for a larger move, or check the size of a count.`,
    );
}
