import { spread } from '../../maths/statistics';
import { INPUT_NAME, OUTPUT_NAME, wordsOf } from '../text/header';
import { type Multiplier, multiplierIn, scaledUnit } from '../text/multipliers';
import { readUnit, type Unit, unitOfName } from '../text/units';
import { countsRows, type TableShape } from './table-shape';
import { clockColumns } from './time-column';

function anyWord(words: string): RegExp {
  return new RegExp(`(?:^| )(?:${words})\\d*(?: |$)`);
}

const INDEX =
  /^(?:|unnamed \d+|index|idx|id|[ikn]|no|nr|num|x|row|line|seq|sequence|counter|samples?|point|frame|iteration|step)(?: (?:no|nr|number|index))?$/;
const TARGET = anyWord('setpoint|set point|sp|target|ref|reference|desired|goal|sollwert');
/** What is often logged beside an experiment, and is neither its input nor its output. */
const ASIDE = anyWord(
  'battery|batt?|vbatt?|supply|vbus|bus|vcc|error|err|freq|frequency|dt|loop|kp|ki|kd|mode|state|status|trial|run',
);
const NAMED_INPUT = anyWord('pwm|duty|cmd|command|input|[uv] ?in|excitation|stimulus|eingang|entrada');
const DRIVE = anyWord('voltage|volts?|spannung|tension|voltaje|throttle|effort|control|torque|force');

/** A level that is held for this many rows, on average, is a step's. */
const HELD_ROWS = 20;

export function multiplierOf({ header }: TableShape, column: number): Multiplier | null {
  const own = multiplierIn(header?.units?.[column] ?? '', true) ?? multiplierIn(header?.names[column] ?? '');
  // `speed (10 ms)` and `input (2 Hz)` tell how a signal was made or measured.
  return own && !own.isMarked && ['s', 'Hz'].includes(own.meaning?.unit.kind ?? '') ? null : own;
}

/** The unit that a header gives a column. One in a row of units need not be known to us. */
export function unitOf(shape: TableShape, column: number): Unit | null {
  const { header } = shape;
  const multiplier = multiplierOf(shape, column);
  const scaled = multiplier && scaledUnit(multiplier);
  if (scaled || multiplier?.isMarked) return scaled;
  const spelled = header?.units?.[column] ?? '';
  const unknown = /^(?:|-|#|1|none|value|a\.?u\.?)$/i.test(spelled)
    ? null
    : { symbol: spelled, kind: spelled, factor: 1 };
  return readUnit(spelled) ?? unitOfName(header?.names[column] ?? '') ?? unknown;
}

/** The columns that may be an input or an output: all but clocks, row numbers and words. */
export function signalColumns(shape: TableShape, time: number | null | undefined): number[] {
  const { header, names, sample } = shape;
  const clocks = clockColumns(shape).filter((column) => !/^ticks?\b/.test(wordsOf(names[column])));
  const isIndex = (column: number): boolean =>
    !!header && INDEX.test(wordsOf(names[column])) && countsRows(sample, column);
  const isWordy = (column: number): boolean =>
    !sample.some((row) => Number.isFinite(row[column])) && !shape.valuesOf(column).some(Number.isFinite);
  return [...names.keys()].filter((k) => k !== time && !clocks.includes(k) && !isIndex(k) && !isWordy(k));
}

function among({ header, names }: TableShape, columns: number[], pattern: RegExp): number[] {
  return header ? columns.filter((column) => pattern.test(wordsOf(names[column]))) : [];
}

function without(columns: number[], others: number[]): number[] {
  return columns.filter((column) => !others.includes(column));
}

/** Whether `input` only steps now and then, and `output` rests until it first does and then moves by degrees. */
function stepsAhead(input: Float64Array, output: Float64Array): boolean {
  const changesOf = (values: Float64Array): number =>
    values.reduce((count, value, i) => count + Number(i > 0 && value !== values[i - 1]), 0);
  const first = input.findIndex((value) => value !== input[0]);
  return (
    first > 1 &&
    HELD_ROWS * changesOf(input) <= Math.min(input.length, 2 * changesOf(output)) &&
    spread(output.subarray(0, first)) < spread(output) / 4
  );
}

/** The input: by its name, or else as the one of two that steps. `isInferred` unless the name leaves no doubt. */
export function findInput(
  shape: TableShape,
  signals: number[],
): { column: number; isInferred: boolean } | undefined {
  const named = namedInput(shape, signals);
  if (named || signals.length !== 2) return named;
  const values = signals.map((column) => shape.valuesOf(column));
  const column = signals.find((_, k) => stepsAhead(values[k], values[1 - k]));
  return column === undefined ? undefined : { column, isInferred: true };
}

function namedInput(
  shape: TableShape,
  signals: number[],
): { column: number; isInferred: boolean } | undefined {
  const targets = among(shape, signals, TARGET);
  const named = [INPUT_NAME, NAMED_INPUT]
    .map((pattern) => among(shape, signals, pattern))
    .find((own) => own.length);
  // In a PID library's "Setpoint, Input, Output", the input is the measurement and the output drives.
  const isController = targets.length > 0 && named && among(shape, named, /^(?:in|input)$/).length > 0;
  if (named) return named.length === 1 && !isController ? { column: named[0], isInferred: false } : undefined;
  const outputs = without(among(shape, signals, OUTPUT_NAME), targets);
  const drives = without(among(shape, signals, DRIVE), [...outputs, ...among(shape, signals, ASIDE)]);
  const volts = among(shape, drives, /volt/);
  const inferred = volts.length ? volts : drives.length ? drives : targets;
  // Beside a target, a column called output is more likely the controller's.
  const mayDrive =
    targets.length > 0 && outputs.length > 1 && among(shape, outputs, anyWord('out|output')).length > 0;
  return inferred.length === 1 && outputs.length > 0 && !mayDrive
    ? { column: inferred[0], isInferred: true }
    : undefined;
}

/** What is left once time and input are known: one column, or those that are named as outputs. */
export function findOutputs(shape: TableShape, rest: number[]): number[] | undefined {
  const likely = without(rest, [...among(shape, rest, TARGET), ...among(shape, rest, ASIDE)]);
  const named = among(shape, likely, OUTPUT_NAME);
  if (rest.length === 1) return rest;
  const others = without(likely, [
    ...named,
    ...among(shape, likely, anyWord('current|temp|temperature|power')),
  ]);
  return named.length > 0 && others.length === 0 ? named : undefined;
}

export function isAngleName(shape: TableShape, column: number): boolean {
  const isNamed = anyWord('angle|theta|pos|position|enc|encoder|heading|yaw|counts?').test(
    wordsOf(shape.names[column]),
  );
  return isNamed || unitOf(shape, column)?.kind === 'rad';
}
