import { printable } from '../text';
import type { Block } from './block-reader';
import { splitFields, withoutCommentMark } from './fields';

export const TIME_NAME =
  /^(?:t|time|times|timestamp|timestep|elapsed|micros|millis|ticks?|[muµ]s|sec(?:ond)?s?)(?![a-z])/i;
const UNIT_FIELD = /^(?:[[(].*[\])]|[muµ]?s|sec|v|rad|deg|counts?|-|)$/i;
const NAME_LENGTH = 60;

/** `timeUs` and `time_us` alike become `time us`. */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .toLowerCase();
}

function asNames(text: string, width: number): string[] | null {
  const { fields, separator } = splitFields(withoutCommentMark(text).replace(/ +([[(])/g, '$1'));
  if (fields.length !== width || fields.some((field) => /^[-+]?[\d.,]+$/.test(field))) return null;
  // Any sentence of the right length would pass, so names between spaces must include a time.
  const plausible = separator !== ' ' || fields.some((f) => TIME_NAME.test(wordsOf(f)) || /^[[(]/.test(f));
  return plausible ? fields.map((field) => printable(field, NAME_LENGTH)) : null;
}

export interface Header {
  names: string[];
  /** From a row of units under the names, if there is one. */
  units: string[] | null;
}

/** The column names in the text just before a block's rows. */
export function findHeader(block: Block, width: number): Header | null {
  if (block.fieldNames?.length === width) return { names: block.fieldNames, units: null };
  const candidates = block.textBefore.map((text) => asNames(text, width)).filter((names) => names !== null);
  const [last, before] = candidates.reverse();
  if (!last) return null;
  const isUnits = before && last.filter((field) => UNIT_FIELD.test(field)).length * 2 >= width;
  return isUnits ? { names: before, units: last } : { names: last, units: null };
}
