import { significant } from '../../common/text';
import { median, medianStep } from '../../maths/statistics';
import { TIME_NAME, wordsOf } from '../text/header';
import { multiplierIn } from '../text/multipliers';
import { DAY_S } from '../text/wall-clock';
import { TIME_COLUMN } from './robot-columns';
import { finite, type TableShape } from './table-shape';
import { secondsPerTick, unitInName } from './time-unit';

const ROWS_JUDGED = 16_384;
export const ENDS_IN_TIME =
  /(?:^| )(?:time|timestamp|datetime|date|datenum|millis|micros|uptime|epoch|x axis)(?: |$)/;
export const INTERVAL = /(?:^| )(?:dt|delta|diff|loop|period|interval|step|constant|since)(?: |$)/;
export const HOST = /(?:^| )(?:host|pc|rx|wall|unix|epoch|system|received?|recv|date|datetime)(?: |$)/;
/** In any unit but seconds, a smaller step would mean over 5,000 rows a second. */
const SURELY_SECONDS = 0.2;
/** From 1990 to 2050, as spreadsheets and MATLAB count days, and as Unix counts seconds. */
const YEARS = { serial: [32_874, 54_789], datenum: [726_834, 748_749], unix: [0.631e9, 2.525e9] };

/** The unit of a time column, and the grounds for it if nothing states it. */
export interface TimeUnit {
  unit: string;
  assumedFrom?: string;
}

function finiteValues(shape: TableShape, column: number): Float64Array {
  return finite(shape.valuesOf(column).subarray(0, ROWS_JUDGED));
}

/** The time between rows, also where several share a time. */
function rowStep(times: Float64Array): number {
  const changes = times.filter((time, i) => i === 0 || time !== times[i - 1]);
  if (changes.length <= 0.9 * times.length) return (medianStep(changes) * changes.length) / times.length;
  // Over several rows, bursts even out.
  const stride = Math.min(16, Math.ceil(times.length / 16));
  return medianStep(times.filter((_, i) => i % stride === 0)) / stride;
}

/** What the row of units, or a line above the header, gives as a time column's unit. */
export function spelledTimeUnit({ header, statedUnits }: TableShape, column: number): string {
  return header?.units?.[column] || statedUnits.time || '';
}

function statedUnit(shape: TableShape, column: number): string | undefined {
  return unitInName(shape.header?.names[column] ?? '') ?? unitInName(spelledTimeUnit(shape, column), true);
}

/** What a file says of a time column's unit, if that cannot be read. Its steps are then no ground for a guess. */
export function unreadTimeUnit(shape: TableShape, column: number): string | undefined {
  if (shape.wallClocks[column]) return undefined;
  const [name, spelled] = [shape.header?.names[column] ?? '', spelledTimeUnit(shape, column)];
  const multiplier = multiplierIn(name);
  if (multiplier && multiplier.meaning?.unit.kind !== 'Hz' && !unitInName(name)) return name;
  const saysSomething = /[\p{L}\d]{2}/u.test(spelled) && !/^(?:none|value|time|units?)$/i.test(spelled);
  return saysSomething && !statedUnit(shape, column) ? spelled : undefined;
}

/** Every column that holds a time, whether or not it is the one to use. */
export function clockColumns(shape: TableShape): number[] {
  const { header, names, sample, wallClocks } = shape;
  return names.flatMap((name, column) => {
    if (wallClocks[column]) return column;
    const words = wordsOf(name);
    const hasTimeUnit = /^(?:[muµn]?s|sec|seconds?)$/i.test(
      header?.units?.[column] || (/[[(](\w+)[\])]$/.exec(name)?.[1] ?? ''),
    );
    const isNamed = header && (TIME_NAME.test(words) || ENDS_IN_TIME.test(words) || hasTimeUnit);
    const falls = sample.filter((row, i) => row[column] < sample[i - 1]?.[column]).length;
    return isNamed && falls <= sample.length / 6 ? column : [];
  });
}

/** The device's own clock if there is one, as a computer's only says when a row arrived. */
export function findTime(shape: TableShape): number | undefined {
  if (shape.robot) return TIME_COLUMN;
  const { names, sample, wallClocks } = shape;
  const rank = (column: number): number => {
    const words = wordsOf(names[column]);
    if (wallClocks[column]) return 3;
    if (HOST.test(words)) return 2;
    // `ticks` may be an encoder's.
    return /^ticks?\b/.test(words) ? 1.5 : statedUnit(shape, column) ? 0 : 1;
  };
  const isUsable = (column: number): boolean =>
    !INTERVAL.test(wordsOf(names[column]).replace(/^time step\b/, 'time')) &&
    sample.some((row) => Number.isFinite(row[column]));
  const [best] = clockColumns(shape)
    .filter(isUsable)
    .sort((a, b) => rank(a) - rank(b));
  // A stated rate is the instrument's own, too.
  return best !== undefined && wallClocks[best] && shape.statedRate?.rateHz ? undefined : best;
}

/** The unit with which a column keeps pace with a wall clock beside it, or with the stated rate. */
function unitByPace(shape: TableShape, step: number): TimeUnit | undefined {
  const wall = shape.wallClocks.findIndex(Boolean);
  const wallS = wall < 0 ? null : finiteValues(shape, wall);
  const paceS = wallS
    ? (wallS[wallS.length - 1] - wallS[0]) / (wallS.length - 1)
    : 1 / (shape.statedRate?.rateHz ?? 0);
  const unit = ['s', 'ms', 'us', 'ns'].find(
    (own) => Math.abs(Math.log((step * secondsPerTick(own)) / paceS)) < 0.4,
  );
  return unit ? { unit, assumedFrom: wallS ? 'the time of day beside it' : 'the stated rate' } : undefined;
}

function isRound(value: number): boolean {
  return Math.abs(Number(value.toPrecision(2)) / value - 1) < 2e-4;
}

function unitBySize(times: Float64Array, step: number, name: string): TimeUnit | undefined {
  const middle = median(times);
  const isIn = ([from, to]: number[], factor = 1): boolean => middle > from * factor && middle < to * factor;
  const asDays = { unit: 'd', assumedFrom: "values that look like a spreadsheet's dates" };
  if (isIn(YEARS.serial) || isIn(YEARS.datenum)) {
    if (step < 1e-4 || (step < 1 && /date/i.test(name))) return asDays;
    // Rows that are minutes apart, or seconds since midnight.
    if (step < SURELY_SECONDS && !isRound(step)) return step > 0.005 ? bySmallSteps : undefined;
  }
  // A spreadsheet's time of day is a share of a day. An oscilloscope's times are no further from 0 than they span.
  if (middle > 0 && middle < 2 && step < 1e-4 && times[0] > 10 * (times[times.length - 1] - times[0])) {
    const meanStep = (times[times.length - 1] - times[0]) / (times.length - 1);
    if (!isRound(meanStep)) return isRound(meanStep * DAY_S) ? asDays : undefined;
  }
  const asUnix = (unit: string): TimeUnit => ({ unit, assumedFrom: 'values that look like Unix time' });
  if (isIn(YEARS.unix) && step <= 10) return asUnix('s');
  if (isIn(YEARS.unix, 1e3) && step < 1e4) return asUnix('ms');
  if (isIn(YEARS.unix, 1e6)) return asUnix('us');
  if (isIn(YEARS.unix, 1e9)) return asUnix('ns');
  // Whole numbers that repeat are a coarse clock in any unit.
  return step <= SURELY_SECONDS * 1.001 && !times.every(Number.isInteger) ? bySmallSteps : undefined;
}

const bySmallSteps: TimeUnit = { unit: 's', assumedFrom: 'its small steps' };

export function timeUnitOf(shape: TableShape, column: number): TimeUnit | undefined {
  if (unreadTimeUnit(shape, column)) return undefined;
  const stated = shape.wallClocks[column] ? 's' : statedUnit(shape, column);
  const unit = stated ?? (shape.robot?.stepUs && column === TIME_COLUMN ? 'us' : undefined);
  if (unit) return { unit };
  const times = finiteValues(shape, column);
  const step = rowStep(times);
  return unitByPace(shape, step) ?? unitBySize(times, step, shape.names[column]);
}

/** The rows a second that a time column gives. */
export function rateOf(shape: TableShape, column: number, unit: string): number {
  return Number(significant(1 / (rowStep(finiteValues(shape, column)) * secondsPerTick(unit)) || 0, 6));
}
