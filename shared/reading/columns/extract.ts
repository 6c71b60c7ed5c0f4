import type { Recording } from '../../analysis/recording';
import { floats, integers } from '../../maths/scratch';
import type { RowBuffer } from '../text/row-buffer';
import { type Clock, repairClock } from './clock';
import type { Layout } from './layout';

/** A block's usable rows as signals, and the line numbers of all that had to be repaired. */
export interface Extraction {
  recording: Recording;
  /** For each sample, its row in the block. */
  rowOf: Int32Array;
  /** Samples at which the clock starts again. */
  restarts: number[];
  damagedLines: number[];
  badTimeLines: number[];
  clockWrapLines: number[];
  counterWrapLines: number[];
}

/** An Arduino `int` holds a count modulo 2^16. */
const COUNTER_RANGE = 2 ** 16;

/** Undoes in place the wraps of a 16-bit count, signed or not, and returns where they were. */
function unwrapCounter(counts: Float64Array): number[] {
  const wraps: number[] = [];
  let offset = 0;
  let last = counts[0];
  for (let i = 1; i < counts.length; i++) {
    const count = counts[i];
    const size = Math.abs(count - last);
    if (size > COUNTER_RANGE * 0.97 && size < COUNTER_RANGE && Number.isInteger(count)) {
      offset -= Math.sign(count - last) * COUNTER_RANGE;
      wraps.push(i);
    }
    last = count;
    counts[i] = count + offset;
  }
  return wraps;
}

/** Writes into `whole` the rows that have the layout's width and a number in each needed column. Returns how many. */
function selectWhole(
  rows: RowBuffer,
  firstRow: number,
  width: number,
  needed: Int32Array,
  whole: Int32Array,
  damagedLines: number[],
): number {
  const { values, starts } = rows;
  let count = 0;
  for (let row = firstRow; row < rows.count; row++) {
    const at = starts[row];
    let sum = 0;
    for (let k = 0; k < needed.length; k++) sum += values[at + needed[k]];
    if (starts[row + 1] - at === width && Math.abs(sum) < 1e100) whole[count++] = row;
    else damagedLines.push(rows.lines[row]);
  }
  return count;
}

function gatherColumn(
  signal: Float64Array,
  values: Float64Array,
  starts: Int32Array,
  rowOf: Int32Array,
  column: number,
): Float64Array {
  for (let i = 0; i < signal.length; i++) signal[i] = values[starts[rowOf[i]] + column];
  return signal;
}

/** Turns the clock's indices into rows and its ticks into seconds, in place, and fills in the line numbers. */
function placeSamples(
  { kept, ticks }: Clock,
  whole: Int32Array,
  secondsPerTick: number,
  rowLines: Float64Array,
  lines: Float64Array,
): void {
  for (let i = 0; i < kept.length; i++) {
    kept[i] = whole[kept[i]];
    ticks[i] *= secondsPerTick;
    lines[i] = rowLines[kept[i]];
  }
}

export function extract(rows: RowBuffer, layout: Layout, firstRow = 0): Extraction {
  const { values, starts } = rows;
  const needed = Int32Array.of(layout.time, layout.input, ...layout.outputs.map((output) => output.column));
  const whole = integers(rows.count - firstRow);
  const damagedLines: number[] = [];
  const count = selectWhole(rows, firstRow, layout.width, needed, whole, damagedLines);
  const clock = repairClock(
    gatherColumn(floats(count), values, starts, whole, layout.time),
    layout.secondsPerTick,
  );
  const { kept: rowOf, ticks: timeS } = clock;
  const lines = floats(rowOf.length);
  placeSamples(clock, whole, layout.secondsPerTick, rows.lines, lines);
  const column = (index: number): Float64Array =>
    gatherColumn(floats(rowOf.length), values, starts, rowOf, index);
  const outputs = layout.outputs.map((output) => column(output.column));
  const counterWraps = outputs.flatMap(unwrapCounter).sort((a, b) => a - b);
  for (const signal of outputs.filter((_, index) => layout.outputs[index].sign < 0)) {
    for (let i = 0; i < signal.length; i++) signal[i] = -signal[i];
  }
  return {
    recording: { timeS, input: column(layout.input), outputs, rowIds: lines },
    rowOf,
    restarts: clock.restarts,
    damagedLines,
    badTimeLines: clock.rejected.map((i) => rows.lines[whole[i]]),
    clockWrapLines: clock.wraps.map((i) => lines[i]),
    counterWrapLines: counterWraps.map((i) => lines[i]),
  };
}
