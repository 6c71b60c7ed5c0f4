import { InputError } from '../../common/errors';
import { printable } from '../../common/text';
import { medianStep } from '../../maths/statistics';
import type { Block } from '../text/block-reader';
import { columnNamed, findHeader, type Header, INPUT_NAME } from '../text/header';
import {
  COMMAND_COLUMN,
  judgeRobotColumns,
  type RobotColumns,
  SPEEDS_WIDTH,
  TIME_COLUMN,
} from './robot-columns';

/** What a block's rows look like, before anyone has said what they mean. */
export interface TableShape {
  /** Fields in a whole row, counting trailing ones that hold no numbers. */
  fieldCount: number;
  header: Header | null;
  names: string[];
  /** The first few whole rows. */
  sample: number[][];
  /** Null unless they may be the rows of the course's robot. */
  robot: RobotRows | null;
}

export interface RobotRows extends RobotColumns {
  /** Whether markers, or the file's name, speak for that. */
  marked: boolean;
  /** Null if the clock's steps are too small to be microseconds. */
  stepUs: number | null;
}

/** What earlier rows of a stream have settled, so that all its trials are read alike. */
export type Verdicts = Map<string, RobotColumns>;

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

function robotRows(
  block: Block,
  marked: boolean,
  { header, sample, fieldCount, names }: Omit<TableShape, 'robot'>,
  verdicts: Verdicts,
): RobotRows | null {
  const width = names.length;
  // Speeds, in the third and sixth columns, may have decimals.
  const isWhole = (row: number[]): boolean =>
    row.every((value, column) => Number.isInteger(value) || (width === SPEEDS_WIDTH && column % 3 === 2));
  const mayBe = header
    ? block.framed && (columnNamed(header, INPUT_NAME) ?? COMMAND_COLUMN) === COMMAND_COLUMN
    : marked || ([4, SPEEDS_WIDTH].includes(width) && sample.filter(isWhole).length > sample.length * 0.8);
  if (width < 4 || !mayBe) return null;
  const key = `${marked} ${names.join('|')}`;
  const columns = verdicts.get(key) ?? judgeRobotColumns(block.rows, fieldCount, width, marked);
  if (columns.verdict !== 'silent') verdicts.set(key, columns);
  if (!marked && width === SPEEDS_WIDTH && columns.kind === 'plain') return null;
  const step = stepOf(sample, TIME_COLUMN);
  return { ...columns, marked, stepUs: step >= SHORTEST_COURSE_STEP_US ? step : null };
}

/** `asCourse` says that markers, or the file's name, speak for the course's layout. */
export function shapeOf(block: Block, asCourse: boolean, verdicts: Verdicts): TableShape {
  refuseThousandsMarks(block);
  const fieldCount = block.rows.usualWidth();
  const wholeRows = sampleRows(block, fieldCount);
  // Trailing separators and columns of notes make fields that hold no numbers.
  const width = 1 + Math.max(...wholeRows.map((row) => row.findLastIndex(Number.isFinite)));
  const sample = wholeRows.map((row) => row.slice(0, width));
  if (width < 3) {
    const why =
      fieldCount > width ? ` Column ${width + 1} does not begin with plain numbers, such as -12.5.` : '';
    throw new InputError(
      `its rows have ${width} of the 3 columns needed: a time, an input and an output.${why}`,
    );
  }
  const header = findHeader(block, width, fieldCount);
  const names = header?.names ?? Array.from({ length: width }, (_, column) => `column ${column + 1}`);
  const table = { fieldCount, header, names, sample };
  return { ...table, robot: robotRows(block, asCourse, table, verdicts) };
}
