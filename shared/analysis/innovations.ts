import { ROUNDING_VARIANCE, spread } from '../maths/statistics';
import { type ControlLaw, filtered, fitLaw, type LoopData, noiseGain } from './control-law';
import { ALL_TERMS, delayed, termsOf } from './filter-bank';

/** The outputs' past must explain this many times what its terms would by chance. */
const BEYOND_CHANCE = 4;
/** Under this share of the command's variance, a misfit shows only the limits of the arithmetic. */
export const FINEST_SHARE = 1e-7;

/** The variance that the outputs' rounding puts into the command through a law. */
export function roundingThrough({ steps }: LoopData, law: ControlLaw): number {
  return steps.reduce((sum, step, k) => sum + ROUNDING_VARIANCE * step ** 2 * noiseGain(law, k), 0);
}

/** Granger's test. A plant only repeats the command's past, so its output's past has nothing to add to that. */
function isForetoldByOutputs(data: LoopData, delayRows: number): boolean {
  const ownPast = termsOf(data.command).map((term) => delayed(term, 1));
  const floor = FINEST_SHARE * spread(data.command) ** 2;
  const [alone, helped] = [[], data.terms].map(
    (terms) => fitLaw({ ...data, terms }, Math.max(1, delayRows), ALL_TERMS, [1], ownPast).misfit + floor,
  );
  const added = ALL_TERMS * data.terms.length;
  const freedom = data.rows.length - added - ownPast.length;
  return freedom * Math.log(alone / helped) > BEYOND_CHANCE * added;
}

/** Whether the command answers what the outputs have of their own: their rounding, noise or disturbances. */
export function answersOutputs(data: LoopData, law: ControlLaw): boolean {
  const left = spread(filtered(law.rest, data.rows, [1])) ** 2;
  return left < 0.5 * roundingThrough(data, law) || isForetoldByOutputs(data, law.delayRows);
}
