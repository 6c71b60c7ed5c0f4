import { STAMP } from '../text/block';
import type { ColumnChoice } from './column-choice';
import { finite, type TableShape } from './table-shape';

export interface ColumnQuestion {
  /** The same for all tables with these columns. */
  signature: string;
  names: string[];
  /** From a row of units. Empty where it gives none. */
  units: string[];
  /** Which columns are times of day, in seconds. */
  isWallClock: boolean[];
  preview: number[][];
  /** Each column's course from first row to last, with enough points for a small drawing. */
  traces: number[][];
  guess: ColumnChoice;
  /** Why rows that look like the robot's may not be. */
  doubt?: string;
}

const PREVIEW_ROWS = 5;
const TRACE_STRETCHES = 120;

export function signatureOf({ header, fields, robot }: TableShape): string {
  if (header) return header.names.join('|');
  // An answer about some other table of this width must not reach the robot's rows.
  const isRobot = robot?.stepUs && robot.verdict !== 'contradicted';
  const width = fields.at(-1) === STAMP ? fields.length - 1 : fields.length;
  return `${width} ${isRobot ? `columns of a robot (${robot.kind})` : 'unnamed columns'}`;
}

/** The lowest and highest of each stretch, in their order, so that no swing or spike is lost. */
function traceOf(all: Float64Array): number[] {
  const values = finite(all);
  const size = Math.ceil(values.length / TRACE_STRETCHES);
  const trace: number[] = [];
  for (let from = 0; from < values.length; from += size) {
    let [low, high] = [from, from];
    for (let i = from; i < Math.min(values.length, from + size); i++) {
      if (values[i] < values[low]) low = i;
      if (values[i] > values[high]) high = i;
    }
    trace.push(values[Math.min(low, high)], values[Math.max(low, high)]);
  }
  return trace;
}

export function questionAbout(shape: TableShape, guess: ColumnChoice): ColumnQuestion {
  const { header, names, sample, robot, wallClocks } = shape;
  return {
    signature: signatureOf(shape),
    names,
    units: names.map((_, column) => header?.units?.[column] ?? ''),
    isWallClock: wallClocks.map(Boolean),
    preview: sample.slice(0, PREVIEW_ROWS),
    traces: names.map((_, column) => traceOf(shape.valuesOf(column))),
    guess,
    doubt: robot?.reason,
  };
}
