import type { BoardRig } from '../../common/board-rig';
import { hasCourseColumns } from '../../common/course-rig';
import { InputError } from '../../common/errors';
import { mean, medianStep } from '../../maths/statistics';
import { type Block, fieldOf, STAMP } from '../text/block';
import { columnNamed, type Header, INPUT_NAME } from '../text/header';
import type { WallClock } from '../text/wall-clock';
import { type ColumnChoice, readWrittenColumns } from './column-choice';
import { rigColumns, rigOf } from './rig-columns';
import {
  COMMAND_COLUMN,
  judgeRobotColumns,
  type RobotColumns,
  SPEEDS_WIDTH,
  TIME_COLUMN,
} from './robot-columns';
import { type StatedRate, statedRate } from './stated-rate';
import { type StatedUnits, statedUnits } from './stated-units';
import { fitHeader } from './table-header';
import { decimalMarkOf, thousandsMark } from './thousands';

/** What a block's rows look like, before anyone has said what they mean. */
export interface TableShape {
  /** Fields in a whole row, counting trailing ones that hold no numbers. */
  fieldCount: number;
  /** The field that each column is, or `STAMP`. */
  fields: number[];
  /** For each column that holds times of day, how they are printed. */
  wallClocks: (WallClock | undefined)[];
  /** A column's values in all whole rows. Those that are no numbers are NaN. */
  valuesOf(column: number): Float64Array;
  /** It does not cover a last column of stamps. */
  header: Header | null;
  /** Why a header that is there cannot be used. */
  headerMisfit?: string;
  names: string[];
  statedRate?: StatedRate;
  statedUnits: Omit<StatedUnits, 'header'>;
  /** The rig that the board announced, if these are its rows. */
  rig?: BoardRig;
  /** What a trial file, or a rig other than the course's, says of its own columns. */
  written?: ColumnChoice;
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

function wholeRows({ rows }: Block, fieldCount: number, most: number): number[] {
  const whole: number[] = [];
  for (let row = 0; row < rows.count && whole.length < most; row++) {
    if (rows.width(row) === fieldCount) whole.push(row);
  }
  return whole;
}

/** The values that are numbers. It copies only if some are not. */
export function finite(values: Float64Array): Float64Array {
  return Number.isFinite(mean(values)) ? values : values.filter(Number.isFinite);
}

/** Whether a column counts its rows. */
export function countsRows(sample: number[][], column: number): boolean {
  const ones = sample.filter((row, i) => row[column] - sample[i - 1]?.[column] === 1).length;
  return ones >= 0.8 * (sample.length - 1);
}

function stepOf(sample: number[][], column: number): number {
  return medianStep(Float64Array.from(sample, (row) => row[column]));
}

function robotRows(
  block: Block,
  marked: boolean,
  { header, headerMisfit, written, sample, fieldCount, names, wallClocks }: Omit<TableShape, 'robot'>,
  verdicts: Verdicts,
): RobotRows | null {
  const width = names.length;
  // Speeds, in the third and sixth columns, may have decimals.
  const isWhole = (row: number[]): boolean =>
    row.every((value, column) => Number.isInteger(value) || (width === SPEEDS_WIDTH && column % 3 === 2));
  const mayBe = header
    ? block.framed && (columnNamed(header, INPUT_NAME) ?? COMMAND_COLUMN) === COMMAND_COLUMN
    : marked || ([4, SPEEDS_WIDTH].includes(width) && sample.filter(isWhole).length > sample.length * 0.8);
  const isOtherTable = written || wallClocks.some(Boolean) || (headerMisfit && !marked);
  if (width < 4 || !mayBe || isOtherTable) return null;
  const key = `${marked} ${names.join('|')}`;
  const columns = verdicts.get(key) ?? judgeRobotColumns(block.rows, fieldCount, width, marked);
  if (columns.verdict !== 'silent') verdicts.set(key, columns);
  if (!marked && width === SPEEDS_WIDTH && columns.kind === 'plain') return null;
  const step = stepOf(sample, TIME_COLUMN);
  return { ...columns, marked, stepUs: step >= SHORTEST_COURSE_STEP_US ? step : null };
}

/** Trailing separators and columns of notes make fields that hold no numbers. */
function numberedWidth(rows: number[][]): number {
  return 1 + Math.max(...rows.map((row) => row.findLastIndex(Number.isFinite)));
}

/** `asCourse` says that markers, or the file's name, speak for the course's layout. */
export function shapeOf(block: Block, asCourse: boolean, verdicts: Verdicts): TableShape {
  const { rows } = block;
  const rig = rigOf(block);
  const textBefore = rig ? [] : block.textBefore;
  block.thousands = thousandsMark(block);
  if (block.thousands) rows.readAsThousands(block.thousands);
  const fieldCount = rows.usualWidth();
  const sampled = wholeRows(block, fieldCount, SAMPLE_ROWS);
  const first = sampled.map((row) => rows.row(row));
  // A sensor may print nan until it is ready.
  const last = rows.width(rows.count - 1) === fieldCount ? [rows.row(rows.count - 1)] : [];
  const width = numberedWidth([...first, ...last]);
  if (width < 1) throw new InputError('its rows hold no plain numbers, such as -12.5.');

  const ofRig = rig && !hasCourseColumns(rig) ? rigColumns(rig) : null;
  const written = readWrittenColumns(block.textBefore) ?? ofRig;
  const isNumbered = countsRows(first, 0) && [0, 1].includes(first[0][0]);
  const fitted = written
    ? { header: written.header?.names.length === width ? written.header : null, namesStamps: false }
    : fitHeader({ ...block, textBefore }, { width, fieldCount, isNumbered });
  const { header, ...units } = statedUnits(written ? [] : textBefore, fitted.header);
  const rate = written
    ? undefined
    : statedRate(textBefore, { decimalMark: decimalMarkOf(block), timeUnit: units.time });
  const wallClockOf = (field: number): WallClock | undefined => {
    const clock = block.wallClocks.get(field);
    return clock && clock.count > rows.count / 2 ? clock : undefined;
  };
  let judged: number[] | undefined;
  const known = new Map<number, Float64Array>();
  const gather = (field: number): Float64Array => {
    judged ??= wholeRows(block, fieldCount, rows.count);
    const values = new Float64Array(judged.length);
    for (let i = 0; i < values.length; i++) values[i] = fieldOf(rows, judged[i], field);
    known.set(field, values);
    return values;
  };
  const tableOf = (fields: number[]): Omit<TableShape, 'robot'> => ({
    fieldCount,
    fields,
    wallClocks: fields.map(wallClockOf),
    valuesOf: (column) => known.get(fields[column]) ?? gather(fields[column]),
    header,
    headerMisfit: 'misfit' in fitted ? fitted.misfit : undefined,
    names: fields.map((field, k) => header?.names[k] ?? (field === STAMP ? 'time stamp' : `column ${k + 1}`)),
    sample: sampled.map((row) => fields.map((field) => fieldOf(rows, row, field))),
    statedRate: rate,
    statedUnits: units,
    rig,
    written: written?.choice,
  });

  const own = Array.from({ length: width }, (_, field) => field);
  const stampsLead = fitted.namesStamps || (!header && block.stampsAreFields && width < 3);
  const table = tableOf(stampsLead ? [STAMP, ...own] : own);
  const robot: RobotRows | null =
    rig && !written
      ? { kind: 'plain', verdict: 'confirmed', marked: true, stepUs: rig.tickUs }
      : robotRows(block, asCourse, table, verdicts);
  const stampsFollow = !robot && !stampsLead && wallClockOf(STAMP);
  return { ...(stampsFollow ? tableOf([...own, STAMP]) : table), robot };
}
