import { printable } from '../../common/text';
import { splitFields, withoutCommentMark } from './fields';
import { multiplierIn } from './multipliers';
import { readNumber } from './numbers';
import { readUnit, withoutBrackets } from './units';

export const TIME_NAME =
  /^(?:t|time|times|timestamp|timestep|elapsed|micros|millis|ticks?|[muµ]s|(?:milli|micro)?sec(?:ond)?s?|zeit|temps|tiempo|tempo|tijd|czas)(?![a-z])/i;
export const INPUT_NAME = /^(?:u|in|input|cmd|command|pwm|duty|drive)(?: |$)/;
export const OUTPUT_NAME =
  /(?:^(?:y|left|right)|(?:^| )(?:v?out|output|response|angle|theta|pos|position|enc|encoder|counts?|speed|vel|velocity|omega|rpm|displacement|distance|drehzahl|winkel|vitesse|velocidad))\d*(?: |$)/;
/** Names at the end of a header whose columns may well hold no numbers. */
const WORDY_NAME =
  /^(?:$|notes?|comments?|remarks?|label|status|state|mode|events?|start|increment|t0|tinc)/i;
const NAME_LENGTH = 60;
/** Only the last few lines may be the header. Those above them are an instrument's settings. */
const HEADER_LINES = 8;

/** `timeUs` and `time_us` alike become `time us`. */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .toLowerCase();
}

/** A line's fields, without the empty ones at its end. */
export function headerFields(text: string): { fields: string[]; isSpaced: boolean } {
  const { fields, separator } = splitFields(withoutCommentMark(text).replace(/ +([[(])/g, '$1'));
  while (fields.at(-1) === '') fields.pop();
  const isSpaced = separator === ' ';
  // `(s) (V) (rpm)` has just lost its spaces.
  const parted = isSpaced ? fields.flatMap((field) => field.split(/(?<=^[[(].*[\])])(?=[[(])/)) : fields;
  return { fields: parted.map((field) => printable(field, NAME_LENGTH)), isSpaced };
}

function names(fields: string[], pattern: RegExp): boolean {
  return fields.some((field) => pattern.test(wordsOf(field)));
}

function asNames(text: string): string[] | null {
  const { fields, isSpaced } = headerFields(text);
  if (fields.length === 0 || fields.some((field) => readNumber(field))) return null;
  // Any sentence of the right length would pass, so names between spaces must include some that we know.
  const hasSignals = names(fields, OUTPUT_NAME) && (fields.length === 1 || names(fields, INPUT_NAME));
  return !isSpaced || names(fields, TIME_NAME) || hasSignals ? fields : null;
}

/** Whether a line among rows of this many fields begins another table. */
export function isHeaderLine(text: string, fieldCount: number): boolean {
  const fields = asNames(text) ?? [];
  const fits = fields.length >= Math.max(3, fieldCount - 1) && fields.length <= fieldCount;
  return fits && names(fields, TIME_NAME);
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

/** A row of units, with the names above it. An oscilloscope may number its channels, and put settings at the end. */
function withUnits(above: string | undefined, text: string): Header | null {
  const units = headerFields(text).fields;
  while (units.length > 0 && readNumber(units[units.length - 1])) units.pop();
  const isUnit = (field: string): boolean =>
    /^(?:[[(].*[\])]|-)$/.test(field) ||
    !!readUnit(field) ||
    (!/[:=]/.test(field) && !!multiplierIn(field, true)?.meaning);
  const count = units.filter(isUnit).length;
  if (above === undefined || count === 0 || count * 2 < units.filter(Boolean).length) return null;
  const { fields } = headerFields(above);
  const isSetting = fields.slice(1).some((field) => readNumber(field) && !/^\d$/.test(field));
  // `ms,V,rpm` may be the only header, under a title.
  const isTitle = fields.length < units.length || fields.some((field) => field.endsWith(':'));
  // A number given for a column is its place, so a channel's number cannot be its name.
  const named = fields.map((field) => (/^\d$/.test(field) ? `CH${field}` : field));
  return isSetting || isTitle ? null : { names: named, units: units.map(withoutBrackets) };
}

/** Every line that may be the header of the rows below, the nearest first. Their lengths are as in the file. */
export function headersIn(textBefore: string[]): Header[] {
  const headers = textBefore.slice(-HEADER_LINES).flatMap((text, index, lines): Header[] => {
    const own = asNames(text);
    const header = withUnits(lines[index - 1], text);
    return [...(own ? [{ names: own, units: null }] : []), ...(header ? [header] : [])];
  });
  return headers.reverse();
}

/** How many of a header's columns should hold numbers. */
export function namedWidth(header: Header): number {
  return 1 + header.names.findLastIndex((name) => !WORDY_NAME.test(name));
}

/** `count` of a header's columns, from `from` on. Those that it lacks have empty names. */
export function headerPart({ names, units }: Header, from: number, count: number): Header {
  const padded = (items: string[]): string[] =>
    Array.from({ length: count }, (_, k) => items[from + k] ?? '');
  return { names: padded(names), units: units && padded(units) };
}

/** The names of rows that have numbers in the first `width` of their fields. */
export function findHeader(
  { fieldNames, textBefore }: { fieldNames: string[] | null; textBefore: string[] },
  width: number,
  fieldCount: number,
): Header | null {
  const header = fieldNames
    ? { names: fieldNames, units: null }
    : headersIn(textBefore).find((own) => own.names.length >= width && namedWidth(own) <= fieldCount);
  return header ? headerPart(header, 0, width) : null;
}

/** Whether it is beyond doubt a header, and no sentence with commas in it. */
export function isSurelyHeader(header: Header): boolean {
  const known = header.names.filter((name) =>
    [TIME_NAME, INPUT_NAME, OUTPUT_NAME].some((pattern) => pattern.test(wordsOf(name))),
  );
  return known.length >= 2 && known.length * 2 >= header.names.length;
}

/** Whether the last of these lines is surely a header, and `text` has a field for each of its names, but no units. */
export function endsInHeader(lines: string[], text: string): boolean {
  const fields = asNames(lines.at(-1) ?? '');
  const isRowLike = fields?.length === splitFields(text).fields.length && !withUnits(lines.at(-1), text);
  return !!fields && isRowLike && isSurelyHeader({ names: fields, units: null });
}
