import { FEWEST_SAMPLES } from '../../../analysis/drive';
import { LIMITS } from '../../../common/limits';
import { linesOf } from '../../files/decode';
import { cleanLine, withoutCommentMark } from '../../text/fields';
import { TIME_NAME, wordsOf } from '../../text/header';
import { isValue, pairIn, rowSeparator, type Separator, splitCells } from './cells';
import { headerIn, turnedUpright, withStatedUnits, withUnitsRow } from './header-line';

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
const BARE_ROW = /^[-+.\d]+(?:e[-+]?\d+)?(?:[\s,;]+[-+.\d]+(?:e[-+]?\d+)?){2}/i;
const PREAMBLE_LINES = 200;
const ROWS_JUDGED = 20;

class Scan {
  readonly sections: Section[] = [];
  /** Rows that are under no header, and are not yet among a section's strays. */
  readonly headless: number[] = [];
  private open: Section | null = null;
  private text: string[] = [];
  /** Text after the latest row, which is among the rows only if another follows. */
  private trailing: number[] = [];

  add(text: string, line: number): void {
    const { open } = this;
    const step = STEP.exec(text)?.[1];
    if (open && step !== undefined) this.begin({ ...open, step });
    else if (!open && BARE_ROW.test(text)) this.headless.push(line);
    else if (!open || !this.tookRow(open, text, line)) this.addText(text, line);
  }

  private begin(header: Pick<Section, 'names' | 'separator' | 'step'>): void {
    this.open = { ...header, preamble: this.text, rows: [], strayLines: [] };
    this.trailing = [];
  }

  private tookRow(open: Section, text: string, line: number): boolean {
    if (withoutCommentMark(text) !== text) return false;
    const separator = open.rows.length ? open.separator : rowSeparator(text, open.separator);
    const cells = separator ? splitCells(text, separator) : [];
    // Between spaces, a number may as well be part of a sentence.
    if (!separator || !(separator === ' ' ? cells.slice(0, 1) : cells).some(isValue)) return false;
    if (open.rows.length === 0) {
      this.sections.push(Object.assign(open, { separator, strayLines: this.headless.splice(0) }));
      this.text = [];
    }
    open.rows.push({ cells, line });
    for (const stray of this.trailing.splice(0)) open.strayLines.push(stray);
    return true;
  }

  private addText(text: string, line: number): void {
    const { open } = this;
    const bare = withoutCommentMark(text);
    const cells = open ? splitCells(bare, open.separator === '  ' ? ' ' : open.separator) : [];
    const named = open?.rows.length === 0 ? withUnitsRow(open, cells) : null;
    if (open && named) {
      open.names = named;
      return;
    }
    const header = headerIn(text);
    // Other names end a table if they head samples. Before any row, they show that its header was a title.
    const hasNames = bare === text && cells.filter((cell) => /\p{L}/u.test(cell)).length > 1;
    const headsSamples = open?.separator !== ' ' && cells.some((cell) => TIME_NAME.test(wordsOf(cell)));
    if (header) this.begin(header);
    else if (hasNames && (open?.rows.length === 0 || headsSamples)) this.open = null;
    else if (bare === text && /[\p{L}\d]/u.test(text)) this.trailing.push(line);
    if (this.text.length < PREAMBLE_LINES) this.text.push(text);
  }
}

/** Lines a section's names up with its cells, and gives each half of a complex cell a column of its own. */
function aligned(section: Section): Section {
  const judged = section.rows.slice(0, ROWS_JUDGED).map(({ cells }) => cells);
  const isCounted =
    judged.every((cells, i) => Number(cells[0]) === Number(judged[0][0]) + i) && Number(judged[0][0]) <= 1;
  const width = Math.max(...judged.map((cells) => cells.findLastIndex(isValue) + 1));
  let names = withStatedUnits(section.names, section.preamble);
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

/** East Asian keyboards type wide brackets and digits. */
function narrowed(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
}

export function rowCount(sections: Section[]): number {
  return sections.reduce((sum, { rows }) => sum + rows.length, 0);
}

export function sectionsIn(text: string): Section[] {
  const scan = new Scan();
  for (const [index, raw] of turnedUpright(linesOf(text)).entries()) {
    // Tabs at the start are empty cells.
    const line = (/^\t*/.exec(raw)?.[0] ?? '') + cleanLine(narrowed(raw.slice(0, LIMITS.lineLength)));
    if (/[^\s,;"]/.test(line)) scan.add(line, index + 1);
  }
  // A few settings in rows and columns may stand above a recording.
  if (scan.headless.length > Math.max(FEWEST_SAMPLES, rowCount(scan.sections))) return [];
  for (const line of scan.headless) scan.sections.at(-1)?.strayLines.push(line);
  return withPartsJoined(withPagesJoined(scan.sections.map(aligned)));
}
