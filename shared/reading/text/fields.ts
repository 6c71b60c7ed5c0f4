import { printable } from '../../common/text';
import { type Mark, readNumber, type Spelling } from './numbers';
import { DATE, isDate, readWallTime, type WallTime } from './wall-clock';

// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal escape sequences begin with ESC
const ESCAPES = /\x1b(?:\[[0-?]{0,40}[ -/]{0,4}[@-~]|\][^\x07\x1b]{0,200}(?:\x07|\x1b\\)|[()].|[@-~])/g;
const JUNK_AT_START = /^[\p{Cc}\p{Z}\ufeff\ufffd]+/u;
const CLOCK = String.raw`\d{1,2}:\d\d?:\d\d?(?:[.,:]\d{1,9})?(?: ?[AP]M|Z|[+-]\d\d:?\d\d)?`;
/** What serial monitors put before each line: `10:15:00.016 -> `, `[2026-03-02 10:15:00.016] `, ... */
const HOST_STAMP = new RegExp(
  String.raw`^(?:\[(?<bracketed>[^\],]{0,30}\d[:.]\d(?:[^\],]{0,30}|\d:\d\d,\d{3}))\]:?\s*|` +
    String.raw`(?<bare>(?:${DATE}[ T_\t])?${CLOCK})(?:\s?(?:->|>|\|)\s*|:?\s+(?![\s,;]|[AP]M\b)))`,
  'i',
);
/** A sketch that writes whole buffers pads its fields or lines. A NUL within a number stays, as damage. */
const NUL_PADDING = /(?<!\0)\0+(?=[,;\t ]|$)|(?<=[,;\t ])\0+/g;
/** Digits and brackets as East Asian keyboards type them. */
const FULL_WIDTH = /[\uff01-\uff5e]+/g;
const COMMENT = /^(?:#|%|\/\/)+\s*/;
const NOT_A_NUMBER = /^[-+]?(?:nan|inf|ovf|#?n\/a|na|null|none)$/i;
/** `time: 0.002 s` or `"pwm"=17`; and `t 0.002`, where only a number can follow a name. */
const NAMED_VALUE =
  /"?([\p{L}_][\p{L}\w ()[\]/%°.]{0,40}?)"? ?[:=] ?([^\s,;|]{1,50})(?: ([\p{L}/%°]{1,6})(?= ?[,;|\t]|$| +[\p{L}_]\w* ?[:=]))?[\s,;|]*/uy;
const LABELLED_NUMBER = /([\p{L}_]\w{0,40}) (-?[\d.]{1,40})(?: +|$)/uy;
const GLUED_UNIT = /^(-?[\d.]{1,40})([\p{L}/%°]{1,6})$/u;
const BRACKETED = /^[[({](.*)[\])}],?$/;

/** The time that a serial monitor put before a line. */
export interface Stamp extends WallTime {
  /** True if a tab follows it, so that it stands as a table's first column does. */
  isField: boolean;
}

function withoutNuls(raw: string): string {
  if (!raw.includes('\0')) return raw;
  // UTF-16 appended to a byte log has a NUL beside every character.
  return /[^\0]{2}/.test(raw.slice(2)) ? raw.replace(NUL_PADDING, '') : raw.replaceAll('\0', '');
}

function withoutJunk(raw: string): string {
  return withoutNuls(raw)
    .replace(ESCAPES, '')
    .replace(JUNK_AT_START, '')
    .replaceAll('\u2212', '-')
    .replace(FULL_WIDTH, (own) => own.normalize('NFKC'));
}

/** A line without what terminals and serial monitors wrap around it, and the time that was among that. */
export function splitStamp(raw: string): { text: string; stamp: Stamp | null } {
  // Most logs pass both quick tests in every line, and so the large patterns are never even compiled.
  const line = /^[!-~][ -~]*$/.test(raw) ? raw : withoutJunk(raw);
  const match = /^\[|\d:\d/.test(line) && HOST_STAMP.exec(line);
  if (!match) return { text: line.trimEnd(), stamp: null };
  const time = readWallTime((match.groups?.bare ?? match.groups?.bracketed ?? '').replace('\t', ' '));
  const stamp = time && { ...time, isField: match[0].endsWith('\t') };
  return { text: line.slice(match[0].length).trimEnd(), stamp };
}

export function cleanLine(raw: string): string {
  return splitStamp(raw).text;
}

export function withoutCommentMark(text: string): string {
  return text.replace(COMMENT, '');
}

export type Separator = ';' | '\t' | '|' | ',' | ' ';

function separatorOf(text: string): Separator {
  if (text.includes('"')) {
    const outside = text.replace(/"[^"]*"/g, 'x');
    return separatorOf(outside.replaceAll('"', ''));
  }
  for (const mark of [';', '\t', '|'] as const) if (text.includes(mark)) return mark;
  // "0,5 1,25": the commas are decimal, since spaces stand between digits.
  return text.includes(',') && !/^[-+\d,eE ]*\d +[-+\d](?!\d?:)/.test(text) ? ',' : ' ';
}

export function splitFields(line: string): { fields: string[]; separator: Separator } {
  // A semicolon may close a row whose fields are parted by commas.
  // A spreadsheet that took a whole line for one cell quotes it, or adds empty cells after it.
  const text = (/^([^;]*);+$/.exec(line)?.[1] ?? line).replace(/^"([^"]*[,;\t ][^"]*)"[,\t]*$/, '$1');
  const separator = separatorOf(text);
  const fields = [''];
  text.split('"').forEach((part, index) => {
    const [first, ...rest] = index % 2 ? [part] : part.split(separator === ' ' ? /\s+/ : separator);
    fields[fields.length - 1] += first;
    for (const field of rest) fields.push(field);
  });
  return { fields: fields.map((field) => field.trim()), separator };
}

export interface TextRow {
  /** NaN where a field holds no number. */
  values: number[];
  /** Present when the row is made of `name:value` fields. */
  names: string[] | null;
  /** A field for each way of spelling a number that the row uses. */
  spellings: Map<Spelling, string>;
  /** The fields whose mark may be a thousands separator. Their values take it for a decimal one. */
  twoWays: { column: number; mark: Mark }[];
  /** The fields that hold a time of day. Their values are in seconds. */
  times: (WallTime & { column: number })[];
  separator: Separator;
  /** The first field, if it is a word. */
  label: string | null;
}

function namedFields(text: string, fewest: number): { names: string[]; fields: string[] } | null {
  const pattern = /[:=]/.test(text) ? NAMED_VALUE : LABELLED_NUMBER;
  const [names, fields]: string[][] = [[], []];
  for (pattern.lastIndex = text.startsWith('>') ? 1 : 0; pattern.lastIndex < text.length; ) {
    const match = pattern.exec(text);
    if (!match) return null;
    const [, field = match[2], unit = match[3]] = GLUED_UNIT.exec(match[2]) ?? [];
    names.push(printable(match[1].trim()) + (unit ? ` (${unit})` : ''));
    fields.push(field);
  }
  // "Trial 3 of 24" has two labelled numbers, and is no row.
  return names.length >= (pattern === NAMED_VALUE ? fewest : Math.max(3, fewest)) ? { names, fields } : null;
}

function noteSpelling(row: TextRow, spelling: Spelling, field: string, column: number): void {
  // No spreadsheet that groups digits with points parts its fields with commas or spaces.
  const own = spelling === 'eitherPoint' && ', '.includes(row.separator) ? 'withPoint' : spelling;
  row.spellings.set(own, field);
  if (own.startsWith('either')) row.twoWays.push({ column, mark: own === 'eitherPoint' ? '.' : ',' });
}

/** Reads a cleaned line as a row of numbers, or returns null if it is text, as one with too few names may be. */
export function readRow(line: string, fewestNames = 3): TextRow | null {
  if (COMMENT.test(line)) return null;
  const text = line.replace(BRACKETED, '$1');
  const named = namedFields(text, fewestNames);
  const { fields, separator } = named ? { fields: named.fields, separator: ',' as const } : splitFields(text);
  const names = named?.names ?? null;
  const row: TextRow = {
    values: [],
    names,
    spellings: new Map(),
    twoWays: [],
    times: [],
    separator,
    label: null,
  };
  let [words, numbers, dated, empty] = [0, 0, 0, 0];
  for (const [column, field] of fields.entries()) {
    const number = readNumber(field);
    const time = number ? null : readWallTime(field);
    row.values.push(number?.value ?? time?.seconds ?? Number.NaN);
    if (number) numbers++;
    else if (time || isDate(field)) dated++;
    else if (field === '') empty++;
    else if (!NOT_A_NUMBER.test(field) && words++ === 0 && column === 0) row.label = field;
    if (time) row.times.push({ ...time, column });
    if (number?.spelling) noteSpelling(row, number.spelling, field, column);
  }
  if (dated > 0 && numbers === 0) return null;
  // Delimited tables may carry a label column. Between spaces, any word makes the line a sentence.
  return words === 0 || (separator !== ' ' && words * 2 < fields.length - empty) ? row : null;
}

/** Whether a line that is no row is more likely a damaged row than a message. */
export function looksLikeRow(text: string): boolean {
  return !COMMENT.test(text) && text.replace(/[^\d ,;\t.-]/g, '').length * 2 > text.length;
}
