import type { Stated } from '../../analysis/recording';
import type { Announced } from './announcements';
import type { Separator, Stamp, TextRow } from './fields';
import type { Mark, Spelling } from './numbers';
import type { RowBuffer } from './row-buffer';
import { RowLabels } from './row-labels';
import { WallClock, type WallTime } from './wall-clock';

/** Stands for a monitor's stamps, where the number of a field is wanted. */
export const STAMP = -1;

/** Consecutive rows of numbers: one trial if markers frame it, otherwise any number of trials. */
export interface Block {
  rows: RowBuffer;
  /** True when a `Data` line opened it. */
  framed: boolean;
  stated: Stated;
  announced: Announced;
  /** The lines of text just before the rows, among which may be a header. */
  textBefore: string[];
  labels: RowLabels;
  /** Numbers of the lines among the rows that were no rows. */
  textLines: number[];
  damagedLines: number[];
  /** Examples and counts of the rows that use each decimal or thousands mark. */
  marks: Partial<Record<Spelling, { count: number; example: string; line: number; separator: Separator }>>;
  /** The mark that has been found to group digits. */
  thousands: Mark | null;
  /** The fields that have held times of day. */
  wallClocks: Map<number, WallClock>;
  stampsAreFields: boolean;
}

export function emptyBlock(rows: RowBuffer, framed: boolean, stated: Stated, announced: Announced): Block {
  return {
    rows,
    framed,
    stated,
    announced,
    textBefore: [],
    labels: new RowLabels(),
    textLines: [],
    damagedLines: [],
    marks: {},
    thousands: null,
    wallClocks: new Map(),
    stampsAreFields: false,
  };
}

function noteTime({ wallClocks }: Block, field: number, time: WallTime): void {
  if (!wallClocks.has(field)) wallClocks.set(field, new WallClock());
  wallClocks.get(field)?.note(time);
}

/** Keeps what the block's last row shows beyond its values. */
export function noteSpellings(block: Block, row: TextRow, stamp: Stamp | null, line: number): void {
  const { rows, marks } = block;
  for (const [kind, example] of row.spellings) {
    marks[kind] ??= { count: 0, example, line, separator: row.separator };
    marks[kind].count++;
  }
  for (const { column, mark } of row.twoWays) rows.twoWays[mark].push(rows.starts[rows.count - 1] + column);
  for (const time of row.times) noteTime(block, time.column, time);
  if (!stamp) return;
  rows.stamps[rows.count - 1] = stamp.seconds;
  block.stampsAreFields = stamp.isField;
  noteTime(block, STAMP, stamp);
}

/** One field of one row, or its stamp. NaN if it has none. */
export function fieldOf({ values, starts, stamps }: RowBuffer, row: number, field: number): number {
  if (field === STAMP) return stamps[row] ?? Number.NaN;
  return starts[row] + field < starts[row + 1] ? values[starts[row] + field] : Number.NaN;
}
