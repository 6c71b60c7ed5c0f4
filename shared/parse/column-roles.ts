import { InputError } from '../errors';
import { printable } from '../text';
import { columnNamed, INPUT_NAME, OUTPUT_NAME, TIME_NAME, wordsOf } from './header';
import { stepOf, type TableShape } from './table-shape';
import { unitInName } from './time-unit';

/** The user's word on a table. A column is a header name or a number from 1. */
export interface ColumnChoice {
  time?: string;
  input?: string;
  outputs?: string[];
  timeUnit?: string;
  /** Turns this table's outputs from counts into radians. */
  countsPerTurn?: number;
  /** Multiplies this table's outputs. */
  scale?: number;
}

export interface ColumnQuestion {
  /** The same for all tables with these columns. */
  signature: string;
  names: string[];
  preview: number[][];
  guess: ColumnChoice;
}

/** The columns are not evident. The window asks; the command line prints the message. */
export class ColumnsNeeded extends InputError {
  constructor(
    message: string,
    readonly question: ColumnQuestion,
  ) {
    super(message);
  }
}

/** Columns count from 0. */
export interface Roles {
  time: number;
  input: number;
  outputs: number[];
  timeUnit: string;
  assumedTimeUnit: boolean;
  question: ColumnQuestion;
}

const PREVIEW_ROWS = 8;
/** In any unit but seconds, a smaller step would mean over 20,000 rows a second. */
const SURELY_SECONDS = 0.05;

export function signatureOf({ header, names }: TableShape): string {
  return header ? names.join('|') : `${names.length} unnamed columns`;
}

function findColumn(wanted: string, { header, names }: TableShape): number | undefined {
  if (/^\d+$/.test(wanted)) return +wanted >= 1 && +wanted <= names.length ? +wanted - 1 : undefined;
  return (
    columnNamed(header, (name) => name === wanted) ??
    columnNamed(header, (name) => wordsOf(name) === wordsOf(wanted)) ??
    columnNamed(header, (name) => wordsOf(name.replace(/[[(].*/, '')) === wordsOf(wanted))
  );
}

function timeUnitOf({ header, names, course }: TableShape, time: number): string | undefined {
  const stated = header ? (unitInName(names[time]) ?? unitInName(header.units?.[time] ?? '')) : undefined;
  return stated ?? (course === 'all' ? 'us' : undefined);
}

/** Decides which column is which, or throws `ColumnsNeeded`. It never guesses in silence. */
export function assignRoles(shape: TableShape, choice: ColumnChoice): Roles {
  const { header, names, sample, course } = shape;
  const question: ColumnQuestion = {
    signature: signatureOf(shape),
    names,
    preview: sample.slice(0, PREVIEW_ROWS),
    guess: {},
  };
  const ask = (problem: string): never => {
    const columns = header ? `Its columns: ${names.join(', ')}.` : `It has ${names.length} unnamed columns.`;
    throw new ColumnsNeeded(`${problem} ${printable(columns, 400)}`, question);
  };
  const chosen = (wanted: string): number =>
    findColumn(wanted, shape) ?? ask(`it has no single column "${printable(wanted)}".`);

  const asCourse = course === 'columns' || course === 'all';
  const time = choice.time ? chosen(choice.time) : asCourse ? 0 : columnNamed(header, TIME_NAME);
  const input = choice.input ? chosen(choice.input) : asCourse ? 3 : columnNamed(header, INPUT_NAME);
  const rest = names.map((_, column) => column).filter((column) => column !== time && column !== input);
  const restEvident = rest.length === 1 || rest.every((column) => OUTPUT_NAME.test(wordsOf(names[column])));
  const outputs = choice.outputs?.map(chosen) ?? (asCourse ? [1, 2] : restEvident ? rest : undefined);
  const knownUnit = choice.timeUnit ?? (time === undefined ? undefined : timeUnitOf(shape, time));
  const assumedTimeUnit = !knownUnit && time !== undefined && stepOf(sample, time) < SURELY_SECONDS;
  const timeUnit = assumedTimeUnit ? 's' : knownUnit;

  const number = (column?: number): string | undefined =>
    column === undefined ? undefined : String(column + 1);
  question.guess = {
    time: number(time),
    input: number(input),
    outputs: outputs?.map((column) => String(column + 1)),
    timeUnit,
  };
  if (time !== undefined && !sample.some((row) => Number.isFinite(row[time]))) {
    ask(`its time column, ${names[time]}, holds no plain numbers. Dates and clock times are not read.`);
  }
  if (time === undefined || input === undefined || !outputs || !timeUnit) {
    const flags = [
      time === undefined && '--time COL',
      input === undefined && '--input COL',
      !outputs && '--output COL[,COL]',
      !timeUnit && '--time-unit us|ms|s|8000Hz',
    ];
    return ask(`what its columns hold is not evident. Add ${flags.filter(Boolean).join(' ')}.`);
  }
  if (new Set([time, input, ...outputs]).size < outputs.length + 2) {
    ask('one column is given two roles. Give --time, --input and --output different columns.');
  }
  return { time, input, outputs, timeUnit, assumedTimeUnit, question };
}
