import { medianStep } from '../analysis/statistics';
import { COURSE } from '../course';
import { InputError } from '../errors';
import { RADIANS_PER_COMMAND } from '../run';
import { printable, significant, unusedName } from '../text';
import type { Block } from './block-reader';
import { findHeader, type Header, TIME_NAME, wordsOf } from './header';
import { secondsPerTick, unitInName } from './time-unit';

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

export interface LayoutOptions {
  columns?: ColumnChoice;
  /** Earlier answers, by `ColumnQuestion.signature`. */
  remembered?: Record<string, ColumnChoice>;
  /** For rows in the course's layout. */
  countsPerTurn?: number;
  outputNames?: string[];
}

/** Which columns hold what. Columns count from 0. */
export interface Layout {
  signature: string;
  width: number;
  /** The header's names. Null for rows in the course's layout, which need none. */
  names: string[] | null;
  time: number;
  input: number;
  outputs: { column: number; name: string }[];
  inputName: string;
  secondsPerTick: number;
  /** Output units to one raw unit. */
  scale: number;
  outputUnit: 'rad' | 'own units';
  magnitudeUnit: string;
  description: string;
  assumedTimeUnit: boolean;
  /** False for the wider rows of the course's other sketches, whose command may come from feedback. */
  openLoop: boolean;
  /** What to show a user who wants to choose otherwise. Missing for the course's rows. */
  question?: ColumnQuestion;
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

const INPUT_NAME = /^(?:u|in|input|cmd|command|pwm|duty|drive)(?: |$)/;
const OUTPUT_NAME = /^(?:y|out|output|response|left|right|angle|pos|position|enc|encoder|counts?)\d*(?: |$)/;
const PREVIEW_ROWS = 8;
const SAMPLE_ROWS = 24;
/** Faster than this, a time column is more likely in milliseconds than the course's microseconds. */
const SHORTEST_COURSE_STEP_US = 100;

function findColumn(wanted: string, header: Header | null, width: number): number | undefined {
  const byName = (same: (name: string) => boolean): number | undefined => {
    const matches = header?.names.flatMap((name, column) => (same(name) ? [column] : [])) ?? [];
    return matches.length === 1 ? matches[0] : undefined;
  };
  if (/^\d+$/.test(wanted)) return +wanted >= 1 && +wanted <= width ? +wanted - 1 : undefined;
  return (
    byName((name) => name === wanted) ??
    byName((name) => wordsOf(name) === wordsOf(wanted)) ??
    byName((name) => wordsOf(name.replace(/[[(].*/, '')) === wordsOf(wanted))
  );
}

function sampleRows({ rows }: Block, width: number, count: number): number[][] {
  const sample: number[][] = [];
  for (let row = 0; row < rows.count && sample.length < count; row++) {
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

/** Decides what a block's columns are, or throws `ColumnsNeeded`. It never guesses in silence. */
export function resolveLayout(block: Block, asCourse: boolean, options: LayoutOptions): Layout {
  refuseThousandsMarks(block);
  const fieldCount = block.rows.usualWidth();
  const wholeRows = sampleRows(block, fieldCount, SAMPLE_ROWS);
  // Trailing separators and columns of notes make fields that hold no numbers.
  const width = 1 + Math.max(...wholeRows.map((row) => row.findLastIndex(Number.isFinite)));
  const sample = wholeRows.map((row) => row.slice(0, width));
  if (width < 3) {
    throw new InputError(`its rows have ${width} of the 3 columns needed: a time, an input and an output.`);
  }
  const header = findHeader(block, width, fieldCount);
  const names = header?.names ?? Array.from({ length: width }, (_, column) => `column ${column + 1}`);
  const signature = header ? names.join('|') : `${width} unnamed columns`;
  const stepOf = (column: number): number => medianStep(Float64Array.from(sample, (row) => row[column]));
  const mostly = (test: (row: number[]) => boolean): boolean =>
    sample.filter(test).length > sample.length * 0.8;
  const named = (pattern: RegExp): number | undefined => {
    const matches = header ? names.flatMap((name, at) => (pattern.test(wordsOf(name)) ? [at] : [])) : [];
    return matches.length === 1 ? matches[0] : undefined;
  };
  const fitsCourse = header
    ? block.framed && (named(INPUT_NAME) ?? 3) === 3
    : asCourse || (width === 4 && mostly((row) => row.every(Number.isInteger)));
  const course = width >= 4 && fitsCourse;
  const inMicroseconds = stepOf(0) >= SHORTEST_COURSE_STEP_US;
  const evident =
    course && (asCourse || (inMicroseconds && mostly((row) => Math.abs(row[3]) <= COURSE.commandLimit)));
  const settled = evident && inMicroseconds;
  const choice = { ...(settled ? {} : options.remembered?.[signature]), ...options.columns };

  const guess: ColumnChoice = {};
  const question = { signature, names, preview: sample.slice(0, PREVIEW_ROWS), guess };
  const ask = (problem: string): never => {
    const columns = header ? `Its columns: ${names.join(', ')}.` : `It has ${width} unnamed columns.`;
    throw new ColumnsNeeded(`${problem} ${printable(columns, 400)}`, question);
  };
  const chosen = (wanted: string): number =>
    findColumn(wanted, header, width) ?? ask(`it has no single column "${printable(wanted)}".`);

  const time = choice.time ? chosen(choice.time) : evident ? 0 : named(TIME_NAME);
  const input = choice.input ? chosen(choice.input) : evident ? 3 : named(INPUT_NAME);
  const rest = names.map((_, column) => column).filter((column) => column !== time && column !== input);
  const restEvident = rest.length === 1 || rest.every((column) => OUTPUT_NAME.test(wordsOf(names[column])));
  const outputs = choice.outputs?.map(chosen) ?? (evident ? [1, 2] : restEvident ? rest : undefined);
  const statedUnit =
    time === undefined || !header
      ? undefined
      : (unitInName(names[time]) ?? unitInName(header.units?.[time] ?? ''));
  const knownUnit = choice.timeUnit ?? statedUnit ?? (settled ? 'us' : undefined);
  // In any unit but seconds, so small a step would mean over 20,000 rows a second.
  const assumedTimeUnit = !knownUnit && time !== undefined && stepOf(time) < 0.05;
  const timeUnit = assumedTimeUnit ? 's' : knownUnit;

  const number = (column: number): string => String(column + 1);
  if (time !== undefined) guess.time = number(time);
  if (input !== undefined) guess.input = number(input);
  Object.assign(guess, { outputs: outputs?.map(number), timeUnit });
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

  const courseCounts = course && choice.scale === undefined;
  const counts =
    choice.countsPerTurn ?? (courseCounts ? (options.countsPerTurn ?? COURSE.countsPerTurn) : null);
  const scale = counts ? (2 * Math.PI) / counts : (choice.scale ?? 1);
  const wheels = evident && !header ? (options.outputNames ?? COURSE.outputNames) : [];
  const outputNames: string[] = [];
  for (const column of outputs) {
    const name = (wheels[column - 1] ?? names[column]) || `column ${column + 1}`;
    outputNames.push(unusedName(name, (candidate) => outputNames.includes(candidate)));
  }
  const inputName = evident && !header ? 'command' : names[input];
  const scaling = counts
    ? `${counts} counts a turn`
    : scale === 1
      ? 'own units'
      : `times ${significant(scale)}`;
  return {
    signature,
    width: fieldCount,
    names: course && !header ? null : names,
    time,
    input,
    outputs: outputs.map((column, index) => ({ column, name: outputNames[index] })),
    inputName,
    secondsPerTick: secondsPerTick(timeUnit),
    scale,
    outputUnit: counts ? 'rad' : 'own units',
    magnitudeUnit: counts ? RADIANS_PER_COMMAND : 'output units per input unit',
    description:
      `time: ${names[time]} (${timeUnit}); input: ${names[input]}; ` +
      `outputs: ${outputs.map((column) => names[column]).join(', ')} (${scaling})`,
    assumedTimeUnit,
    question: settled ? undefined : question,
    openLoop: !(course && width > 4) || choice.input !== undefined,
  };
}
