import type { Recording } from '../../analysis/recording';
import { floats, integers } from '../../maths/scratch';
import { type Block, STAMP } from '../text/block';
import type { RowBuffer } from '../text/row-buffer';
import { type Clock, repairClock } from './clock';
import { passMidnight, spreadEvenly } from './coarse-clock';
import type { Layout } from './layout';
import { unwrapSignal } from './wraps';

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

/** Whether a row differs from the others only by a note, or the lack of one, after its numbers. */
function differsByNote({ values, starts }: RowBuffer, row: number, numbered: number): boolean {
  const after = values.subarray(starts[row] + numbered, starts[row + 1]);
  return starts[row] + numbered <= starts[row + 1] && after.every(Number.isNaN);
}

/** Writes into `whole` the rows that have the layout's width and a number in each needed column. Returns how many. */
function selectWhole(
  rows: RowBuffer,
  firstRow: number,
  { width, fields, time, input, outputs }: Layout,
  whole: Int32Array,
  damagedLines: number[],
): number {
  const { values, starts, stamps } = rows;
  const used = [time, input, ...outputs.map(({ column }) => column)].flatMap((k) =>
    k === null ? [] : fields[k],
  );
  const needed = Int32Array.from(used.filter((field) => field !== STAMP));
  const needsStamp = used.includes(STAMP);
  const numbered = 1 + Math.max(...fields);
  let count = 0;
  for (let row = firstRow; row < rows.count; row++) {
    const at = starts[row];
    let sum = needsStamp ? stamps[row] : 0;
    for (let k = 0; k < needed.length; k++) sum += values[at + needed[k]];
    const fits = starts[row + 1] - at === width || differsByNote(rows, row, numbered);
    if (fits && Math.abs(sum) < 1e100) whole[count++] = row;
    else damagedLines.push(rows.lines[row]);
  }
  return count;
}

/** A damaged row took its tick like any other. */
function countRows(ticks: Float64Array, { rows, damagedLines }: Block, whole: Int32Array): Float64Array {
  let lost = 0;
  for (let i = 0; i < ticks.length; i++) {
    while (damagedLines[lost] < rows.lines[whole[i]]) lost++;
    ticks[i] = whole[i] + lost;
  }
  return ticks;
}

function ticksOf(
  block: Block,
  { time, fields, clock }: Layout,
  whole: Int32Array,
  count: number,
): Float64Array {
  const { values, starts, stamps } = block.rows;
  const ticks = floats(count);
  if (time === null) return countRows(ticks, block, whole);
  if (fields[time] !== STAMP) gatherColumn(ticks, values, starts, whole, fields[time]);
  else for (let i = 0; i < count; i++) ticks[i] = stamps[whole[i]];
  if (clock.dropsFractions) ticks.set(ticks.map(Math.floor));
  if (clock.isWall) passMidnight(ticks);
  if (clock.isCoarse) spreadEvenly(ticks);
  return ticks;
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

export function extract(block: Block, layout: Layout, firstRow = 0): Extraction {
  const { rows } = block;
  if (layout.thousands) rows.readAsThousands(layout.thousands);
  const whole = integers(rows.count - firstRow);
  const damagedLines: number[] = [];
  const count = selectWhole(rows, firstRow, layout, whole, damagedLines);
  const clock = repairClock(ticksOf(block, layout, whole, count), layout.secondsPerTick);
  const { kept: rowOf, ticks: timeS } = clock;
  const lines = floats(rowOf.length);
  placeSamples(clock, whole, layout.secondsPerTick, rows.lines, lines);
  const column = (index: number): Float64Array =>
    gatherColumn(floats(rowOf.length), rows.values, rows.starts, rowOf, layout.fields[index]);
  const outputs = layout.outputs.map((output) => column(output.column));
  const wraps = outputs
    .flatMap((signal, k) => unwrapSignal(signal, layout.outputs[k].wrap))
    .sort((a, b) => a - b);
  outputs.forEach((signal, k) => {
    const { factor } = layout.outputs[k];
    if (factor !== 1) for (let i = 0; i < signal.length; i++) signal[i] *= factor;
  });
  const input = layout.input === null ? floats(rowOf.length).fill(layout.step) : column(layout.input);
  return {
    recording: { timeS, input, outputs, rowIds: lines },
    rowOf,
    restarts: clock.restarts,
    damagedLines,
    badTimeLines: clock.rejected.map((i) => rows.lines[whole[i]]),
    clockWrapLines: clock.wraps.map((i) => lines[i]),
    counterWrapLines: wraps.map((i) => lines[i]),
  };
}
