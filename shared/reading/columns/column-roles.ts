import { InputError } from '../../common/errors';
import { printable } from '../../common/text';
import { columnNamed, INPUT_NAME, OUTPUT_NAME, TIME_NAME, wordsOf } from '../text/header';
import { COMMAND_COLUMN, TIME_COLUMN, WHEEL_COLUMNS } from './robot-columns';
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
  /** Why rows that look like the robot's may not be. */
  doubt?: string;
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

export function signatureOf({ header, names, robot }: TableShape): string {
  if (header) return names.join('|');
  // An answer about some other table of this width must not reach the robot's rows.
  const isRobot = robot?.stepUs && robot.verdict !== 'contradicted';
  return `${names.length} ${isRobot ? `columns of a robot (${robot.kind})` : 'unnamed columns'}`;
}

function findColumn(wanted: string, { header, names }: TableShape): number | undefined {
  if (/^\d+$/.test(wanted)) return +wanted >= 1 && +wanted <= names.length ? +wanted - 1 : undefined;
  return (
    columnNamed(header, (name) => name === wanted) ??
    columnNamed(header, (name) => wordsOf(name) === wordsOf(wanted)) ??
    columnNamed(header, (name) => wordsOf(name.replace(/[[(].*/, '')) === wordsOf(wanted))
  );
}

function timeUnitOf({ header, names, robot }: TableShape, time: number): string | undefined {
  const stated = header ? (unitInName(names[time]) ?? unitInName(header.units?.[time] ?? '')) : undefined;
  return stated ?? (robot?.stepUs && time === TIME_COLUMN ? 'us' : undefined);
}

/** Decides which column is which, or throws `ColumnsNeeded`. It never guesses in silence. */
export function assignRoles(shape: TableShape, choice: ColumnChoice): Roles {
  const { header, names, sample, robot } = shape;
  const question: ColumnQuestion = {
    signature: signatureOf(shape),
    names,
    preview: sample.slice(0, PREVIEW_ROWS),
    guess: {},
    doubt: robot?.reason,
  };
  const ask = (problem: string): never => {
    const columns = header ? `Its columns: ${names.join(', ')}.` : `It has ${names.length} unnamed columns.`;
    throw new ColumnsNeeded(`${problem} ${printable(columns, 400)}`, question);
  };
  const chosen = (wanted: string): number =>
    findColumn(wanted, shape) ?? ask(`it has no single column "${printable(wanted)}".`);

  const time = choice.time ? chosen(choice.time) : robot ? TIME_COLUMN : columnNamed(header, TIME_NAME);
  const input = choice.input
    ? chosen(choice.input)
    : robot
      ? COMMAND_COLUMN
      : columnNamed(header, INPUT_NAME);
  const rest = names.map((_, column) => column).filter((column) => column !== time && column !== input);
  const restEvident = rest.length === 1 || rest.every((column) => OUTPUT_NAME.test(wordsOf(names[column])));
  const outputs =
    choice.outputs?.map(chosen) ?? (robot ? WHEEL_COLUMNS[robot.kind] : restEvident ? rest : undefined);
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
  if (robot?.verdict === 'contradicted' && !choice.input && !choice.outputs) {
    const clock = robot.marked && timeUnit ? '' : '--time COL --time-unit us|ms|s ';
    ask(
      `what its columns hold is not evident: ${robot.reason}. Add ${clock}--input COL --output COL[,COL]. ` +
        `The course's robot has --input ${question.guess.input} --output ${question.guess.outputs}.`,
    );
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
