import { medianStep } from '../analysis/statistics';
import { COURSE } from '../course';
import { InputError } from '../errors';
import { printable } from '../text';
import type { Block } from './block-reader';
import { columnNamed, findHeader, type Header, INPUT_NAME } from './header';

/** What a block's rows look like, before anyone has said what they mean. */
export interface TableShape {
  /** Fields in a whole row, counting trailing ones that hold no numbers. */
  fieldCount: number;
  header: Header | null;
  names: string[];
  /** The first few whole rows. */
  sample: number[][];
  /**
   * How far they are the course's rows. `scale`: they are counts, but in doubtful columns.
   * `columns`: in its columns, but with a doubtful clock. `all`: nothing is in doubt.
   */
  course: 'no' | 'scale' | 'columns' | 'all';
}

const SAMPLE_ROWS = 24;
/** Faster than this, a time column is more likely in milliseconds than the course's microseconds. */
const SHORTEST_COURSE_STEP_US = 100;

function sampleRows({ rows }: Block, width: number): number[][] {
  const sample: number[][] = [];
  for (let row = 0; row < rows.count && sample.length < SAMPLE_ROWS; row++) {
    if (rows.width(row) === width) sample.push(rows.row(row));
  }
  return sample;
}

function refuseThousandsMarks({ marks, rows }: Block): void {
  const often = Math.max(2, rows.count / 200);
  const mixed = Math.min(marks.withPoint.count, marks.withComma.count) > often;
  const unsettled = marks.either.count > often && marks.withComma.count <= often;
  if (!mixed && !unsettled && marks.grouped.count <= often) return;
  const { example, line } = mixed ? marks.withPoint : unsettled ? marks.either : marks.grouped;
  throw new InputError(
    `numbers such as "${printable(example)}" on line ${line} may have thousands separators, so they can be ` +
      'read in two ways. Save the table with plain numbers.',
  );
}

export function stepOf(sample: number[][], column: number): number {
  return medianStep(Float64Array.from(sample, (row) => row[column]));
}

function likenessToCourse(
  block: Block,
  asCourse: boolean,
  header: Header | null,
  sample: number[][],
): TableShape['course'] {
  const width = sample[0].length;
  const mostly = (test: (row: number[]) => boolean): boolean =>
    sample.filter(test).length > sample.length * 0.8;
  const fits = header
    ? block.framed && (columnNamed(header, INPUT_NAME) ?? 3) === 3
    : asCourse || (width === 4 && mostly((row) => row.every(Number.isInteger)));
  if (width < 4 || !fits) return 'no';
  const inMicroseconds = stepOf(sample, 0) >= SHORTEST_COURSE_STEP_US;
  if (asCourse) return inMicroseconds ? 'all' : 'columns';
  return inMicroseconds && mostly((row) => Math.abs(row[3]) <= COURSE.commandLimit) ? 'all' : 'scale';
}

/** `asCourse` says that markers, or the file's name, speak for the course's layout. */
export function shapeOf(block: Block, asCourse: boolean): TableShape {
  refuseThousandsMarks(block);
  const fieldCount = block.rows.usualWidth();
  const wholeRows = sampleRows(block, fieldCount);
  // Trailing separators and columns of notes make fields that hold no numbers.
  const width = 1 + Math.max(...wholeRows.map((row) => row.findLastIndex(Number.isFinite)));
  const sample = wholeRows.map((row) => row.slice(0, width));
  if (width < 3) {
    throw new InputError(`its rows have ${width} of the 3 columns needed: a time, an input and an output.`);
  }
  const header = findHeader(block, width, fieldCount);
  const names = header?.names ?? Array.from({ length: width }, (_, column) => `column ${column + 1}`);
  return { fieldCount, header, names, sample, course: likenessToCourse(block, asCourse, header, sample) };
}
