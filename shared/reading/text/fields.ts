import { printable } from '../../common/text';

// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal escape sequences begin with ESC
const ESCAPES = /\x1b(?:\[[0-?]{0,40}[ -/]{0,4}[@-~]|\][^\x07\x1b]{0,200}(?:\x07|\x1b\\)|[()].|[@-~])/g;
const JUNK_AT_START = /^[\p{Cc}\p{Z}\ufeff\ufffd]+/u;
const CLOCK = String.raw`\d{1,2}:\d\d:\d\d(?:[.,:]\d{1,9})?(?: ?[AP]M|Z|[+-]\d\d:?\d\d)?`;
const DATE = String.raw`(?:\d{1,4}[-./]\d\d?[-./]\d{1,4}|[A-Z][a-z]{2} [ \d]\d)[ T_]`;
/** What serial monitors put before each line: `10:15:00.016 -> `, `[2026-03-02 10:15:00.016] `, ... */
const HOST_STAMP = new RegExp(
  String.raw`^(?:\[[^\],]{0,30}\d[:.]\d(?:[^\],]{0,30}|\d:\d\d,\d{3})\]:?\s*|(?:${DATE})?${CLOCK}(?:\s?(?:->|>|\|)\s*|:?\s+))`,
);
const COMMENT = /^(?:#|%|\/\/)+\s*/;
const NUMBER = /^[-+]?(?:\d{1,40}(?:\.\d{0,40})?|\.\d{1,40})(?:[eEdD][-+]?\d{1,3})?$/;
const NOT_A_NUMBER = /^[-+]?(?:nan|inf|ovf|n\/a|na|null)$/i;
/** `time: 0.002 s` or `"pwm"=17`; and `t 0.002`, where only a number can follow a name. */
const NAMED_VALUE =
  /"?([\p{L}_][\p{L}\w ()[\]/%°.]{0,40}?)"? ?[:=] ?([^\s,;|]{1,50})(?: ([\p{L}/%°]{1,6})(?=[,;|\t]|$))?[\s,;|]*/uy;
const LABELLED_NUMBER = /([\p{L}_]\w{0,40}) (-?[\d.]{1,40})(?: +|$)/uy;
const BRACKETED = /^[[({](.*)[\])}],?$/;
const GROUPED = /^[-+]?\d{1,3}(?:([.,' \u00a0\u202f])\d{3})(?:\1\d{3}){0,6}(?:[.,]\d{1,20})?$/;

/** A line without what terminals and serial monitors wrap around it. */
export function cleanLine(raw: string): string {
  // UTF-16 appended to a byte log has a NUL beside every character. A stray NUL stays, as damage.
  const narrow = raw.includes('\0') && !/[^\0]{2}/.test(raw.slice(2)) ? raw.replaceAll('\0', '') : raw;
  const text = narrow.replace(ESCAPES, '').replace(JUNK_AT_START, '').replace(HOST_STAMP, '').trimEnd();
  return text.replaceAll('\u2212', '-');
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
  return text.includes(',') && !/^[-+\d,eE ]*\d +[-+\d]/.test(text) ? ',' : ' ';
}

export function splitFields(line: string): { fields: string[]; separator: Separator } {
  // A semicolon may close a row whose fields are parted by commas.
  const text = line.indexOf(';') === line.length - 1 ? line.slice(0, -1) : line;
  const separator = separatorOf(text);
  const fields = [''];
  text.split('"').forEach((part, index) => {
    const [first, ...rest] = index % 2 ? [part] : part.split(separator === ' ' ? /\s+/ : separator);
    fields[fields.length - 1] += first;
    for (const field of rest) fields.push(field);
  });
  return { fields: fields.map((field) => field.trim()), separator };
}

/** `1.5`; `1,5`; `1,500`, which may be either of two numbers; `1,500,000`. */
export type Spelling = 'withPoint' | 'withComma' | 'either' | 'grouped';

export interface TextRow {
  /** NaN where a field holds no number. */
  values: number[];
  /** Present when the row is made of `name:value` fields. */
  names: string[] | null;
  /** A field for each way of spelling a number that the row uses. */
  spellings: Map<Spelling, string>;
}

function namedFields(text: string, fewest: number): { names: string[]; fields: string[] } | null {
  const pattern = /[:=]/.test(text) ? NAMED_VALUE : LABELLED_NUMBER;
  const [names, fields]: string[][] = [[], []];
  for (pattern.lastIndex = text.startsWith('>') ? 1 : 0; pattern.lastIndex < text.length; ) {
    const match = pattern.exec(text);
    if (!match) return null;
    names.push(printable(match[1].trim()) + (match[3] ? ` (${match[3]})` : ''));
    fields.push(match[2]);
  }
  return names.length >= fewest ? { names, fields } : null;
}

/** Reads a cleaned line as a row of numbers, or returns null if it is text, as one with too few names may be. */
export function readRow(line: string, fewestNames = 3): TextRow | null {
  if (COMMENT.test(line)) return null;
  const text = line.replace(BRACKETED, '$1');
  const named = namedFields(text, fewestNames);
  const { fields, separator } = named ? { fields: named.fields, separator: ',' } : splitFields(text);
  const row: TextRow = { values: [], names: named?.names ?? null, spellings: new Map() };
  let [words, empty] = [0, 0];
  for (const field of fields) {
    const spelled = field.replace(',', '.');
    if (NUMBER.test(spelled)) {
      const value = Number(spelled.replace(/d/i, 'e'));
      row.values.push(Number.isFinite(value) ? value : Number.NaN);
      const mayBeThousands = separator !== ';' && /^-?[1-9]\d{0,2},\d{3}$/.test(field);
      if (field !== spelled) row.spellings.set(mayBeThousands ? 'either' : 'withComma', field);
      else if (field.includes('.')) row.spellings.set('withPoint', field);
      continue;
    }
    row.values.push(Number.NaN);
    if (GROUPED.test(field)) row.spellings.set('grouped', field);
    else if (field === '') empty++;
    else if (!NOT_A_NUMBER.test(field)) words++;
  }
  // Delimited tables may carry a label column. Between spaces, any word makes the line a sentence.
  return words === 0 || (separator !== ' ' && words * 2 < fields.length - empty) ? row : null;
}

/** Whether a line that is no row is more likely a damaged row than a message. */
export function looksLikeRow(text: string): boolean {
  return !COMMENT.test(text) && text.replace(/[^\d ,;\t.-]/g, '').length * 2 > text.length;
}
