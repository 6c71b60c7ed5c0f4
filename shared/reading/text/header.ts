import { printable } from '../../common/text';
import { splitFields, withoutCommentMark } from './fields';

export const TIME_NAME =
  /^(?:t|time|times|timestamp|timestep|elapsed|micros|millis|ticks?|[muµ]s|sec(?:ond)?s?)(?![a-z])/i;
export const INPUT_NAME = /^(?:u|in|input|cmd|command|pwm|duty|drive)(?: |$)/;
export const OUTPUT_NAME =
  /^(?:y|out|output|response|left|right|angle|pos|position|enc|encoder|counts?)\d*(?: |$)/;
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

function asNames(text: string, width: number, fieldCount: number): string[] | null {
  const { fields, separator } = splitFields(withoutCommentMark(text).replace(/ +([[(])/g, '$1'));
  while (fields.at(-1) === '') fields.pop();
  if (
    fields.length < width ||
    fields.length > fieldCount ||
    fields.some((field) => /^[-+]?[\d.,]+$/.test(field))
  )
    return null;
  // Any sentence of the right length would pass, so names between spaces must include a time.
  const plausible = separator !== ' ' || fields.some((f) => TIME_NAME.test(wordsOf(f)) || /^[[(]/.test(f));
  return plausible ? fields.slice(0, width).map((field) => printable(field, NAME_LENGTH)) : null;
}

/** Whether a line among rows of this many fields begins another table. */
export function isHeaderLine(text: string, fieldCount: number): boolean {
  return (
    asNames(text, Math.max(3, fieldCount - 1), fieldCount)?.some((name) => TIME_NAME.test(wordsOf(name))) ??
    false
  );
}

export interface Header {
  names: string[];
  /** From a row of units under the names, if there is one. */
  units: string[] | null;
}

/** The column whose name passes the test, if there is just one. */
export function columnNamed(
  header: Header | null,
  test: RegExp | ((name: string) => boolean),
): number | undefined {
  const passes = test instanceof RegExp ? (name: string): boolean => test.test(wordsOf(name)) : test;
  const matches = header?.names.flatMap((name, column) => (passes(name) ? [column] : [])) ?? [];
  return matches.length === 1 ? matches[0] : undefined;
}

/** The column names in the text just before a block's rows. */
export function findHeader(
  block: { fieldNames: string[] | null; textBefore: string[] },
  width: number,
  fieldCount: number,
): Header | null {
  if (block.fieldNames?.length === width) return { names: block.fieldNames, units: null };
  const candidates = block.textBefore
    .map((text) => asNames(text, width, fieldCount))
    .filter((names) => names !== null);
  const [last, before] = candidates.reverse();
  if (!last) return null;
  const isUnits = before && last.filter((field) => UNIT_FIELD.test(field)).length * 2 >= width;
  return isUnits ? { names: before, units: last } : { names: last, units: null };
}
