import { significant } from '../../common/text';
import type { Warning } from '../../common/warnings';
import { multiplierIn, scaledUnit } from '../text/multipliers';
import { readUnit, unitOfName } from '../text/units';
import type { ColumnChoice } from './column-choice';
import type { Roles } from './column-roles';
import { findInput, multiplierOf, signalColumns, unitOf } from './signal-columns';
import type { TableShape } from './table-shape';
import { findTime, rateOf, spelledTimeUnit, timeUnitOf } from './time-column';
import { secondsPerTick, unitInName } from './time-unit';

type Text = string | false | null | undefined;

const UNIT_WORDS: Record<string, string> = {
  s: 'seconds',
  ms: 'milliseconds',
  us: 'microseconds',
  ns: 'nanoseconds',
  d: 'days',
};
/** Rates further apart than this share disagree. */
const RATE_TOLERANCE = 0.05;
/** Outside these rows a second, a column's stated unit is more likely a slip than the truth. */
const LIKELY_RATES_HZ = { wholeSeconds: 1 / 61, fractionalMs: 1e5 };

function differ(aHz: number, bHz: number): boolean {
  return Math.abs(aHz / bHz - 1) > RATE_TOLERANCE;
}

function hz(rateHz: number): string {
  return `${significant(rateHz, 3)} rows a second`;
}

/** Rows are counted at a rate, in a table that tells of another. */
function rateConflict(shape: TableShape, rateHz: number): Text {
  const time = findTime({ ...shape, statedRate: undefined });
  const unit = time === undefined ? undefined : timeUnitOf(shape, time)?.unit;
  const ownHz = time !== undefined && unit ? rateOf(shape, time, unit) : shape.statedRate?.rateHz;
  const source = time !== undefined && unit ? shape.names[time] : 'the header';
  return (
    !!ownHz && differ(ownHz, rateHz) && `The rate of ${hz(rateHz)} is used, but ${source} gives ${hz(ownHz)}.`
  );
}

function clockConflicts(shape: TableShape, time: number, unit: string, choice: ColumnChoice): Text[] {
  const { header, names, wallClocks } = shape;
  const statedRateHz = shape.statedRate?.rateHz;
  if (!header || wallClocks[time]) return [];
  const [name, rateHz] = [names[time], rateOf(shape, time, unit)];
  const [inName, inRow] = [unitInName(name), unitInName(spelledTimeUnit(shape, time), true)];
  const stated = inName ?? inRow;
  const wall = wallClocks.findIndex((clock) => clock && !clock.hasDoubtfulFractions);
  const wallHz = wall < 0 ? 0 : rateOf(shape, wall, 's');
  const isUnlikely =
    (unit === 's' && rateHz < LIKELY_RATES_HZ.wholeSeconds) ||
    (unit === 'ms' && rateHz >= LIKELY_RATES_HZ.fractionalMs && !header.units);
  const remedy = 'If that is wrong, give --time-unit.';
  const multiplier = multiplierIn(name) ?? multiplierIn(spelledTimeUnit(shape, time), true);
  // `Time (10 ms)` may instead tell the time between rows, over numbers in ms or s.
  const mayBeInterval = multiplier?.meaning && !multiplier.isMarked && multiplier.meaning.unit.kind === 's';
  return [
    mayBeInterval &&
      !choice.timeUnit &&
      `${name} is read as a count of ${multiplier.text}, which gives ${hz(rateHz)}. ${remedy}`,
    inName &&
      inRow &&
      inName !== inRow &&
      `${name} has ${inRow} in ${header.units?.[time] ? 'the row of units' : 'a line above it'}. It is read in ${unit}. ${remedy}`,
    stated &&
      secondsPerTick(stated) !== secondsPerTick(unit) &&
      `${name} is read in ${unit} as told, though the header says ${stated}.`,
    stated &&
      !choice.timeUnit &&
      isUnlikely &&
      `${name} is read in ${unit} as its header says, which gives ${hz(rateHz)}. ${remedy}`,
    !!statedRateHz &&
      differ(rateHz, statedRateHz) &&
      `The header states ${hz(statedRateHz)}, but ${name} gives ${hz(rateHz)}, which is used.`,
    wallHz > 0 &&
      Math.abs(Math.log10(rateHz / wallHz)) > 2 &&
      `${name} gives ${hz(rateHz)}, which is used, but the time of day gives ${hz(wallHz)}. ${remedy}`,
  ];
}

function unitConflict(shape: TableShape, column: number, wrap: number | null): Text {
  const name = shape.names[column];
  const [inName, inRow] = [unitOfName(name), readUnit(shape.header?.units?.[column] ?? '')];
  if (inName && inRow && inName.symbol !== inRow.symbol)
    return `${name} has ${inRow.symbol} in the row of units, which is used.`;
  const unit = unitOf(shape, column);
  const isOffTurn =
    unit?.kind === 'rad' && !!wrap && Math.abs(Math.log2((wrap * unit.factor) / (2 * Math.PI))) > 2.5;
  return (
    isOffTurn && `${name} is read in ${unit.symbol} as its header says, but it wraps at ${significant(wrap)}.`
  );
}

/** A multiplier that is open to doubt, or that the user's own scale has replaced. */
function multiplierDoubt(shape: TableShape, column: number, isRescaled: boolean): Text {
  const multiplier = multiplierOf(shape, column);
  if (!multiplier) return undefined;
  const name = shape.names[column];
  if (scaledUnit(multiplier)) {
    if (isRescaled) return `${name} is scaled as told, in place of its header's "${multiplier.text}".`;
    return (
      !multiplier.isMarked &&
      `${name} is read as a count of ${multiplier.text}. If that is only its range, take it out of the header.`
    );
  }
  return (
    !isRescaled &&
    `${name} is read as its numbers stand, as "${multiplier.text}" is no sure multiplier. If it is one, correct the gain with --scale.`
  );
}

function givenStepConflict(shape: TableShape, { time, outputs }: Roles, step: number): Text {
  const column = findInput(shape, signalColumns(shape, time))?.column;
  if (column === undefined || outputs.includes(column)) return undefined;
  const agrees = shape.valuesOf(column).every((value) => value === step);
  return (
    !agrees &&
    `The step of ${step} at the first row is used, but the table has its own input, ${shape.names[column]}.`
  );
}

/** Where a table's header, its numbers and the user's word disagree, and what was taken on trust. */
export function tableNotes(
  shape: TableShape,
  roles: Roles,
  choice: ColumnChoice,
  wraps: (number | null)[],
): Warning[] {
  const { time, timeUnit, input, outputs } = roles;
  const { names, headerMisfit, statedRate, statedUnits } = shape;
  const isRescaled = !!choice.countsPerTurn || (choice.scale ?? 1) !== 1;
  const conflicts = [
    roles.clockMismatch &&
      `All signals are read on one clock as told, so lags may be wrong: ${roles.clockMismatch}.`,
    ...statedUnits.unused.map(
      (line) => `The units in "${line}" are not used, as they do not match the columns.`,
    ),
    input !== null && multiplierDoubt(shape, input, false),
    ...outputs.map((column) => multiplierDoubt(shape, column, isRescaled)),
    headerMisfit && `The header is not used: ${headerMisfit}.`,
    ...(time === null
      ? [rateConflict(shape, roles.choice.rateHz ?? 0)]
      : clockConflicts(shape, time, timeUnit.unit, choice)),
    input === null ? givenStepConflict(shape, roles, choice.step ?? 0) : unitConflict(shape, input, null),
    ...outputs.map((column, k) => unitConflict(shape, column, wraps[k])),
    !!choice.wrap &&
      !wraps.some(Boolean) &&
      `No output stays within ${choice.wrap}, so none is taken to wrap there.`,
  ];
  const notes: [Warning['code'], Text][] = [
    ...conflicts.map((text): [Warning['code'], Text] => ['header-conflict', text]),
    [
      'assumed-time-unit',
      timeUnit.assumedFrom &&
        `Time is taken to be in ${UNIT_WORDS[timeUnit.unit] ?? timeUnit.unit}, going by ${timeUnit.assumedFrom}. --time-unit changes that.`,
    ],
    [
      'assumed-time-unit',
      time === null &&
        !choice.rateHz &&
        statedRate?.isTwoWay &&
        `"${statedRate.line}" is taken to mean ${hz(statedRate.rateHz ?? 0)}. --rate changes that.`,
    ],
    [
      'assumed-columns',
      roles.isInputInferred &&
        `The input is taken to be ${names[input ?? 0]}. Choose columns in the window, or --input, changes that.`,
    ],
  ];
  return notes.flatMap(([code, message]) => (message ? { code, message } : []));
}
