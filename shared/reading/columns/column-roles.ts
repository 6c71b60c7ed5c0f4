import { InputError } from '../../common/errors';
import { plural, printable } from '../../common/text';
import { columnNamed, wordsOf } from '../text/header';
import type { ColumnChoice } from './column-choice';
import { type ColumnQuestion, questionAbout } from './column-question';
import { backwardClock, clockMismatch } from './other-clocks';
import { COMMAND_COLUMN, WHEEL_COLUMNS } from './robot-columns';
import { findInput, findOutputs, signalColumns } from './signal-columns';
import type { TableShape } from './table-shape';
import { findTime, type TimeUnit, timeUnitOf, unreadTimeUnit } from './time-column';

export type { ColumnChoice, ColumnQuestion };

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
  /** Null where rows are counted. The unit of time is then their rate. */
  time: number | null;
  timeUnit: TimeUnit;
  /** Null for a step that the user has stated. */
  input: number | null;
  isInputInferred: boolean;
  outputs: number[];
  /** How the signals' own time columns disagree, where the user has chosen one clock for all. */
  clockMismatch?: string;
  /** The same in the user's terms. */
  choice: ColumnChoice;
}

function findColumn(wanted: string, { header, names }: TableShape): number | undefined {
  if (/^\d+$/.test(wanted)) return +wanted >= 1 && +wanted <= names.length ? +wanted - 1 : undefined;
  return (
    columnNamed(header, (name) => name === wanted) ??
    columnNamed(header, (name) => wordsOf(name) === wordsOf(wanted)) ??
    columnNamed(header, (name) => wordsOf(name.replace(/[[(].*/, '')) === wordsOf(wanted))
  );
}

/** As far as the user's word and the table itself settle them. */
function knownRoles(
  shape: TableShape,
  choice: ColumnChoice,
  chosen: (wanted: string) => number,
): Partial<Roles> {
  const { robot } = shape;
  const chosenOutputs = choice.outputs?.map(chosen);
  const chosenInput = choice.input ? chosen(choice.input) : undefined;
  const timeColumn = choice.time ? chosen(choice.time) : choice.rateHz ? undefined : findTime(shape);
  const rateHz = timeColumn === undefined ? (choice.rateHz ?? shape.statedRate?.rateHz) : undefined;
  const time = rateHz ? null : timeColumn;
  const isWall = timeColumn !== undefined && shape.wallClocks[timeColumn];
  const ownUnit = (column: number): TimeUnit | undefined =>
    choice.timeUnit && !isWall ? { unit: choice.timeUnit } : timeUnitOf(shape, column);
  const timeUnit = rateHz
    ? { unit: `${Number(rateHz.toPrecision(12))}Hz` }
    : timeColumn === undefined
      ? undefined
      : ownUnit(timeColumn);

  const signals = robot ? [] : signalColumns(shape, time);
  const named = robot ? { column: COMMAND_COLUMN, isInferred: false } : findInput(shape, signals);
  const found = named && chosenOutputs?.includes(named.column) && !robot ? undefined : named;
  const input = chosenInput ?? (choice.step === undefined ? found?.column : null);
  const rest = signals.filter((column) => column !== (input ?? found?.column));
  const outputs = chosenOutputs ?? (robot ? WHEEL_COLUMNS[robot.kind] : findOutputs(shape, rest));
  return {
    time,
    timeUnit,
    input,
    isInputInferred: chosenInput === undefined && input !== null && !!found?.isInferred,
    outputs,
  };
}

function asChoice({ time, timeUnit, input, outputs }: Partial<Roles>, choice: ColumnChoice): ColumnChoice {
  const number = (column?: number | null): string | undefined =>
    typeof column === 'number' ? String(column + 1) : undefined;
  return {
    time: number(time),
    timeUnit: time === null ? undefined : (timeUnit?.unit ?? choice.timeUnit),
    rateHz: time === null ? Number.parseFloat(timeUnit?.unit ?? '') : undefined,
    input: number(input),
    step: input === null ? choice.step : undefined,
    outputs: outputs?.map((column) => String(column + 1)),
  };
}

function missingFlags(
  shape: TableShape,
  { time, timeUnit, input, outputs }: Partial<Roles>,
  choice: ColumnChoice,
): string {
  const { header, names, sample, fieldCount } = shape;
  const mayBeTime = (column: number): boolean =>
    sample.every((row, i) => !(row[column] < sample[i - 1]?.[column]));
  const lacksClock = time === undefined && (names.length < 3 || !signalColumns(shape, time).some(mayBeTime));
  const unread =
    names.length < 3 && fieldCount > names.length
      ? ` Column ${names.length + 1} does not begin with plain numbers, such as -12.5.`
      : '';
  const lacksInput = input === undefined && signalColumns(shape, time).length < 2;
  if (!outputs && typeof input === 'number' && time !== undefined && signalColumns(shape, time).length < 2) {
    return `It has an input, but no column of numbers for an output.${unread}`;
  }
  const flags = [
    time === undefined && (lacksClock ? '--rate HZ' : '--time COL'),
    input === undefined && (lacksInput ? '--step SIZE' : '--input COL'),
    !outputs && '--output COL[,COL]',
    !timeUnit && !choice.timeUnit && !lacksClock && '--time-unit us|ms|s|8000Hz',
  ];
  const sentences = [
    `Add ${flags.filter(Boolean).join(' ')}.`,
    time === undefined &&
      (lacksClock
        ? '--rate gives the rows a second; --time COL names a time column.'
        : 'With no time column, give --rate HZ.'),
    lacksInput && '--step is for an input that was a step at the first row, and has no column.',
    !header &&
      names.length === 2 &&
      input === undefined &&
      'For a step with no input column, give --step SIZE.',
  ];
  return sentences.filter(Boolean).join(' ') + unread;
}

/** What the file states, and would have settled the question if it could be used. */
function unusedStatement(shape: TableShape, { time, timeUnit }: Partial<Roles>): string | undefined {
  const unit = typeof time === 'number' && !timeUnit && unreadTimeUnit(shape, time);
  if (unit) return `the unit of time in "${unit}" cannot be read for sure`;
  if (time === undefined && shape.statedRate)
    return `the rate in "${shape.statedRate.line}" cannot be read for sure`;
  return shape.headerMisfit;
}

/** Decides which column is which, or throws `ColumnsNeeded`. It never guesses in silence. */
export function assignRoles(shape: TableShape, choice: ColumnChoice): Roles {
  const { header, names, robot } = shape;
  let guess: ColumnChoice = {};
  const ask = (problem: string): never => {
    const columns = header
      ? `Its columns: ${names.join(', ')}.`
      : `It has ${plural(names.length, 'unnamed column')}.`;
    throw new ColumnsNeeded(`${problem} ${printable(columns, 400)}`, questionAbout(shape, guess));
  };
  const chosen = (wanted: string): number =>
    findColumn(wanted, shape) ?? ask(`it has no single column "${printable(wanted)}".`);
  const known = knownRoles(shape, choice, chosen);
  const { time, timeUnit, input, outputs, isInputInferred = false } = known;
  guess = asChoice(known, choice);

  if (typeof time === 'number' && !shape.sample.some((row) => Number.isFinite(row[time]))) {
    ask(`its time column, ${names[time]}, holds neither plain numbers nor times such as 10:15:00.016.`);
  }
  const backward = backwardClock(shape, time);
  if (backward !== undefined) {
    ask(
      `its time runs backwards: ${names[backward]} falls from row to row. Sort the rows with the oldest first, or name another column with --time COL.`,
    );
  }
  if (robot?.verdict === 'contradicted' && !choice.input && !choice.outputs) {
    const clock = robot.marked && timeUnit ? '' : '--time COL --time-unit us|ms|s ';
    ask(
      `what its columns hold is not evident: ${robot.reason}. Add ${clock}--input COL --output COL[,COL]. ` +
        `The course's robot has --input ${guess.input} --output ${guess.outputs}.`,
    );
  }
  if (time === undefined || input === undefined || !outputs || !timeUnit) {
    const cause = unusedStatement(shape, known);
    const why = cause ? `: ${printable(cause, 400)}` : '';
    return ask(`what its columns hold is not evident${why}. ${missingFlags(shape, known, choice)}`);
  }
  const used = [time, input, ...outputs].filter((column) => column !== null);
  if (new Set(used).size < used.length) {
    ask(
      'one column is given two roles. Give --time, --input and --output different columns. A number is a place, counted from 1.',
    );
  }
  const wall = used.find((column) => column !== time && shape.wallClocks[column]);
  if (wall !== undefined) ask(`column ${wall + 1} holds times of day, so it is no input or output.`);
  const signals = input === null ? outputs : [input, ...outputs];
  const mismatch = clockMismatch(shape, signals, timeUnit.unit);
  if (mismatch && !choice.time && !choice.rateHz) {
    ask(
      `its signals do not share one time: ${mismatch}. Resample them to one time column. ` +
        'If each row was measured at one instant after all, name the clock with --time COL.',
    );
  }
  return { time, timeUnit, input, isInputInferred, outputs, clockMismatch: mismatch, choice: guess };
}
