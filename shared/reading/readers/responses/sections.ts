import { LIMITS } from '../../../common/limits';
import { linesOf } from '../../files/decode';
import { cleanLine, withoutCommentMark } from '../../text/fields';
import { isNumber, pairIn, SEPARATORS, type Separator, splitCells } from './cells';
import { angleUnit, headingOf, hertzPer, isDecibels } from './headings';
import { RECORD } from './record-format';

export interface Row {
  cells: string[];
  line: number;
}

/** A header that names a frequency and a response, and the rows under it. */
export interface Section {
  names: string[];
  separator: Separator;
  /** What a simulator's step set, such as `R=1K`. */
  step?: string;
  /** The text between the section before and this one's header. */
  preamble: string[];
  rows: Row[];
  /** Lines of text among the rows, and rows that came before any header. */
  strayLines: number[];
}

const STEP = /^Step Information: *(.*?) *(\((?:Step|Run): .*)?$/;
const PREAMBLE_LINES = 200;
const ROWS_JUDGED = 20;

const isValue = (cell: string): boolean => isNumber(cell) || pairIn(cell) !== null;
const isUnit = (cell: string): boolean =>
  !!(hertzPer(cell) || angleUnit(cell) || isDecibels(cell) || /^m?V/.test(cell));

function headerIn(line: string): Pick<Section, 'names' | 'separator'> | null {
  if (line.length > LIMITS.lineLength || line.startsWith(`% ${RECORD.trial}`) || !/\p{L}/u.test(line))
    return null;
  // A lone # before a separator heads a column of row numbers.
  const text = /^#[,;\t]/.test(line)
    ? line
    : withoutCommentMark(line).replace(/^(columns|fields|format): */i, '');
  for (const separator of SEPARATORS) {
    const names = text.includes(separator) ? splitCells(text, separator) : [];
    if (names.length > LIMITS.columns || names.some(isNumber)) return null;
    const quantities = names.map((name, column) => headingOf(name, column).quantity);
    const hasResponse = quantities.some((quantity) => /size|angle|real/.test(quantity));
    if (quantities.includes('frequency') && hasResponse) return { names, separator };
  }
  return null;
}

/** Rows are mostly parted as their header is, but a comment may be parted otherwise. */
function rowSeparator(text: string, own: Separator): Separator | undefined {
  return [own === '  ' ? ' ' : own, ...SEPARATORS].find(
    (separator) => splitCells(text, separator).filter(isValue).length > 1,
  );
}

/** Sheets made by hand may have the frequencies along a row. */
function turnedUpright(lines: string[]): string[] {
  const first = lines
    .slice(0, PREAMBLE_LINES)
    .findIndex((line) => /^[\s,;"]*(f|w|ω|omega)[^,;\t]*([,;\t] ?"?[\d.]+[^,;\t]*){3}/i.test(line));
  const separator = first < 0 ? undefined : rowSeparator(lines[first], '\t');
  if (!separator || lines.length > PREAMBLE_LINES) return lines;
  const rows = lines
    .slice(first)
    .map((line) => splitCells(line.replace(/^[\s,;]+/, ''), separator))
    .filter((cells) => cells.length > 1);
  if (rows.some(([name]) => isNumber(name)) || !headerIn(rows.map(([name]) => name).join('\t'))) return lines;
  return rows[0].map((_, k) => rows.map((cells) => cells[k] ?? '').join('\t'));
}

class Scan {
  readonly sections: Section[] = [];
  private open: Section | null = null;
  private text: string[] = [];
  /** Text after the latest row, which is among the rows only if another follows. */
  private trailing: number[] = [];
  private readonly headless: number[] = [];

  add(text: string, line: number): void {
    const { open } = this;
    const isComment = withoutCommentMark(text) !== text;
    const separator = isComment
      ? undefined
      : open?.rows.length
        ? open.separator
        : rowSeparator(text, open?.separator ?? ',');
    const cells = separator ? splitCells(text, separator) : [];
    // Between spaces, a number may as well be part of a sentence.
    const isRow = (separator === ' ' ? cells.slice(0, 1) : cells).some(isValue);
    const step = STEP.exec(text)?.[1];
    if (open && step !== undefined) this.begin({ ...open, step });
    else if (open && separator && isRow) this.addRow(open, { cells, line }, separator);
    else if (!open && cells.length > 2 && cells.every(isNumber)) this.headless.push(line);
    else this.addText(text, line, isComment);
  }

  private begin(header: Pick<Section, 'names' | 'separator' | 'step'>): void {
    this.open = { ...header, preamble: this.text, rows: [], strayLines: [] };
    this.trailing = [];
  }

  private addRow(open: Section, row: Row, separator: Separator): void {
    if (open.rows.length === 0) {
      this.sections.push(Object.assign(open, { separator, strayLines: this.headless.splice(0) }));
      this.text = [];
    }
    open.rows.push(row);
    for (const line of this.trailing.splice(0)) open.strayLines.push(line);
  }

  private addText(text: string, line: number, isComment: boolean): void {
    const { open } = this;
    const below =
      open?.rows.length === 0
        ? splitCells(withoutCommentMark(text), open.separator === '  ' ? ' ' : open.separator)
        : [];
    const units = below.map((cell) => cell.replace(/^[[(](.*)[\])]$/, '$1'));
    if (
      open &&
      units.some(isUnit) &&
      units.every((unit) => unit.length < 9) &&
      units.length <= open.names.length
    ) {
      open.names = open.names.map((name, k) => (units[k] ? `${name} (${units[k]})` : name));
      return;
    }
    const header = headerIn(text);
    if (header) this.begin(header);
    // Other names before any row: what looked like a header was a title.
    else if (open?.rows.length === 0 && !isComment && below.filter((cell) => /\p{L}/u.test(cell)).length > 1)
      this.open = null;
    else if (!isComment && /[\p{L}\d]/u.test(text)) this.trailing.push(line);
    if (this.text.length < PREAMBLE_LINES) this.text.push(text);
  }
}

/** Lines a section's names up with its cells, and gives each half of a complex cell a column of its own. */
function aligned(section: Section): Section {
  const judged = section.rows.slice(0, ROWS_JUDGED).map(({ cells }) => cells);
  const isCounted =
    judged.every((cells, i) => Number(cells[0]) === Number(judged[0][0]) + i) && Number(judged[0][0]) <= 1;
  const width = Math.max(...judged.map((cells) => cells.findLastIndex(isValue) + 1));
  let { names } = section;
  if (width === names.length + 1 && isCounted) names = ['', ...names];
  else if (names[0] === '#' && !isCounted && width < names.length) names = names.slice(1);
  const pairs = names.map((_, k) => judged.map((cells) => pairIn(cells[k] ?? '')).find(Boolean));
  if (!pairs.some(Boolean)) return { ...section, names };
  return {
    ...section,
    names: names.flatMap((name, k) => pairs[k]?.kinds.map((kind) => `${name} ${kind}`) ?? name),
    rows: section.rows.map(({ cells, line }) => ({
      line,
      cells: cells.flatMap((cell, k) => (pairs[k] ? (pairIn(cell)?.parts ?? ['', '']) : cell)),
    })),
  };
}

const isPrinted = (section?: Section): section is Section => section?.names[0] === 'Index';

/** ngspice prints a long table in pages, whose rows' numbers go on. */
function withPagesJoined(sections: Section[]): Section[] {
  const whole: Section[] = [];
  for (const section of sections) {
    const last = whole.at(-1);
    if (isPrinted(last) && `${last.names}` === `${section.names}` && Number(section.rows[0].cells[0]) > 0) {
      for (const row of section.rows) last.rows.push(row);
    } else whole.push(section);
  }
  return whole;
}

/** It prints a wide table in parts, each with the same frequencies. */
function withPartsJoined(sections: Section[]): Section[] {
  const whole: Section[] = [];
  for (const section of sections) {
    const last = whole.at(-1);
    const isNew = isPrinted(last) && isPrinted(section) && !last.names.includes(section.names.at(-1) ?? '');
    if (isNew && last.rows.every(({ cells }, i) => cells[1] === section.rows[i]?.cells[1])) {
      for (const [i, row] of last.rows.entries())
        row.cells = [...last.names.map((_, k) => row.cells[k] ?? ''), ...section.rows[i].cells];
      last.names = [...last.names, ...section.names];
    } else whole.push(section);
  }
  return whole;
}

export function sectionsIn(text: string): Section[] {
  const scan = new Scan();
  for (const [index, raw] of turnedUpright(linesOf(text)).entries()) {
    // Tabs at the start are empty cells.
    const line = (/^\t*/.exec(raw)?.[0] ?? '') + cleanLine(raw.slice(0, LIMITS.lineLength + 1));
    if (/[^\s,;"]/.test(line)) scan.add(line, index + 1);
  }
  return withPartsJoined(withPagesJoined(scan.sections.map(aligned)));
}
