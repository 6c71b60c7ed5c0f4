import type { Recording } from '../analysis/recording';
import { repairClock } from './clock';
import type { Layout } from './layout';
import type { RowBuffer } from './row-buffer';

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

export function extract(rows: RowBuffer, layout: Layout, firstRow = 0): Extraction {
  const { values, starts } = rows;
  const needed = [layout.time, layout.input, ...layout.outputs.map((output) => output.column)];
  const whole = new Int32Array(rows.count - firstRow);
  const rawTime = new Float64Array(whole.length);
  const damagedLines: number[] = [];
  let count = 0;
  for (let row = firstRow; row < rows.count; row++) {
    const at = starts[row] | 0;
    let sum = 0;
    for (let k = 0; k < needed.length; k++) sum += values[at + needed[k]];
    if (starts[row + 1] - at !== layout.width || !(Math.abs(sum) < 1e100)) damagedLines.push(rows.lines[row]);
    else {
      whole[count] = row;
      rawTime[count++] = values[at + layout.time];
    }
  }

  const clock = repairClock(rawTime.subarray(0, count), layout.secondsPerTick);
  const rowOf = clock.kept;
  const timeS = clock.ticks;
  const lines = new Float64Array(rowOf.length);
  for (let i = 0; i < rowOf.length; i++) {
    rowOf[i] = whole[rowOf[i]];
    timeS[i] *= layout.secondsPerTick;
    lines[i] = rows.lines[rowOf[i]];
  }
  const column = (index: number): Float64Array => {
    const signal = new Float64Array(rowOf.length);
    for (let i = 0; i < signal.length; i++) signal[i] = values[(starts[rowOf[i]] | 0) + index];
    return signal;
  };
  const outputs = layout.outputs.map((output) => column(output.column));
  const counterWraps = outputs.flatMap(unwrapCounter).sort((a, b) => a - b);
  return {
    recording: { timeS, input: column(layout.input), outputs, lines },
    rowOf,
    restarts: clock.restarts,
    damagedLines,
    badTimeLines: clock.rejected.map((i) => rows.lines[whole[i]]),
    clockWrapLines: clock.wraps.map((i) => lines[i]),
    counterWrapLines: counterWraps.map((i) => lines[i]),
  };
}
