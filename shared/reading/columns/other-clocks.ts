import { significant } from '../../common/text';
import { median, medianStep } from '../../maths/statistics';
import { TIME_NAME, wordsOf } from '../text/header';
import { readUnit } from '../text/units';
import { finite, type TableShape } from './table-shape';
import { clockColumns, ENDS_IN_TIME, HOST, INTERVAL, timeUnitOf } from './time-column';
import { secondsPerTick } from './time-unit';

const ROWS_JUDGED = 4096;
/** Clocks closer than this share of a step agree. At ten rows a cycle, it is under half a degree. */
const SAME_TIME_STEPS = 0.01;
const COUNTDOWN = /(?:^| )(?:remaining|left|to|until|countdown)(?: |$)/;

function judged(shape: TableShape, column: number): Float64Array {
  return shape.valuesOf(column).subarray(0, ROWS_JUDGED);
}

/** Whether nearly all of a column's changes are upward (1) or downward (-1). */
function runs(shape: TableShape, column: number, direction: 1 | -1): boolean {
  const values = finite(judged(shape, column));
  const changes = values.map((value, i) => direction * (value - values[i - 1])).filter(Boolean);
  return changes.length > 2 && changes.filter((change) => change > 0).length > 0.8 * changes.length;
}

/** The time column of a table whose newest row comes first. Counting such rows at a rate would turn lags into leads. */
export function backwardClock(shape: TableShape, time: number | null | undefined): number | undefined {
  if (shape.robot) return undefined;
  if (typeof time === 'number') return runs(shape, time, -1) ? time : undefined;
  const clocks = [...shape.names.keys()].filter((column) => {
    const words = wordsOf(shape.names[column]);
    const isNamed = (TIME_NAME.test(words) && !/^tick/.test(words)) || ENDS_IN_TIME.test(words);
    return shape.wallClocks[column] || (isNamed && !INTERVAL.test(words) && !COUNTDOWN.test(words));
  });
  // A lone T may be a temperature that falls.
  const mayBeHeat = (column: number): boolean => column > 0 && /^T(?![a-zA-Z])/.test(shape.names[column]);
  const falling = clocks.find((column) => !mayBeHeat(column) && runs(shape, column, -1));
  return clocks.some((column) => runs(shape, column, 1)) ? undefined : falling;
}

/** The clock that is named after a signal, or else the one that heads its group of columns, or ends it. */
function clockOf({ names }: TableShape, clocks: number[], signal: number): number | undefined {
  const labels = (column: number): string[] =>
    wordsOf(names[column].replace(/[[(].*/, ''))
      .replace(/\b(in|out)put\b/g, '$1')
      .split(' ')
      .filter((word) => !readUnit(word));
  const namesakes = clocks.filter((clock) => labels(clock).some((word) => labels(signal).includes(word)));
  if (namesakes.length === 1) return namesakes[0];
  const endGroups = clocks[0] > 0 && clocks.at(-1) === names.length - 1;
  return endGroups ? clocks.find((clock) => clock > signal) : clocks.findLast((clock) => clock < signal);
}

/** Says how two of the signals were measured at different times, if each has a time column of its own. */
export function clockMismatch(shape: TableShape, signals: number[], timeUnit: string): string | undefined {
  const { names, wallClocks, robot } = shape;
  const all = robot ? [] : clockColumns(shape).filter((column) => !signals.includes(column));
  if (all.length < 2) return undefined;
  const rising = all.filter((column) => !INTERVAL.test(wordsOf(names[column])) && runs(shape, column, 1));
  // A computer's clock beside a device's only says when a row arrived.
  const devices = rising.filter((column) => !wallClocks[column] && !HOST.test(wordsOf(names[column])));
  const clocks = (devices.length > 0 ? devices : rising).filter((k) => !/^tick/.test(wordsOf(names[k])));
  const owned = signals.flatMap((signal) => {
    const clock = clockOf(shape, clocks, signal);
    return clock === undefined ? [] : { signal, clock };
  });
  const secondsOf = (clock: number): Float64Array => {
    const tickS = secondsPerTick(timeUnitOf(shape, clock)?.unit ?? timeUnit);
    return judged(shape, clock).map((ticks) => ticks * tickS);
  };
  const label = (clock: number): string => `${names[clock]} in column ${clock + 1}`;
  const [first, ...others] = owned;
  for (const { signal, clock } of others.filter((own) => own.clock !== first.clock)) {
    const firstS = secondsOf(first.clock);
    const apartS = median(finite(secondsOf(clock).map((timeS, i) => Math.abs(timeS - firstS[i]))));
    if (apartS > SAME_TIME_STEPS * medianStep(finite(firstS))) {
      return (
        `${names[first.signal]} is timed by ${label(first.clock)}, but ${names[signal]} by ${label(clock)}, ` +
        `and these are ${significant(1000 * apartS, 3)} ms apart`
      );
    }
  }
  return undefined;
}
