import { LIMITS } from '../../common/limits';
import type { Line } from './lines';
import type { Mark } from './numbers';
import { EXACT_DIGITS } from './plain-row';

const LF = 10;
const CR = 13;
const SPACE = 32;
const MINUS = 45;
const ZERO = 48;
const NINE = 57;
/** With its sign and a line ending. */
const LONGEST_FIELD = EXACT_DIGITS + 3;

function grown<T extends Float64Array | Int32Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(array.length * 2);
  larger.set(array);
  return larger;
}

/** Rows of any width, in flat storage that is reused from one trial to the next. */
export class RowBuffer {
  count = 0;
  values: Float64Array = new Float64Array(16_384);
  /** Row r holds `values[starts[r]]` up to `values[starts[r + 1]]`. */
  starts: Int32Array = new Int32Array(4096);
  lines: Float64Array = new Float64Array(4096);
  startBytes: Float64Array = new Float64Array(4096);
  /** Where the last row ends. */
  endByte = 0;
  /** The rows as received, or null where MATLAB could not load them; filled only if the reader keeps them. */
  texts: (string | null)[] = [];
  /** The time that a monitor put before each row, in seconds. It has holes, and mostly nothing else. */
  stamps: number[] = [];
  /** The places in `values` of numbers such as `1.500`, whose mark was taken for a decimal one. */
  twoWays: Record<Mark, number[]> = { '.': [], ',': [] };

  get valueCount(): number {
    return this.starts[this.count];
  }

  add(row: ArrayLike<number>, width: number, line: Line): void {
    const at = this.starts[this.count];
    if (at + width > this.values.length) this.values = grown(this.values);
    if (this.count + 2 > this.starts.length) {
      this.starts = grown(this.starts);
      this.lines = grown(this.lines);
      this.startBytes = grown(this.startBytes);
    }
    for (let i = 0; i < width; i++) this.values[at + i] = row[i];
    this.lines[this.count] = line.number;
    this.startBytes[this.count] = line.startByte;
    this.endByte = line.endByte;
    this.starts[++this.count] = at + width;
  }

  /**
   * Adds rows of whole numbers parted by single spaces, which is all that a trial normally holds,
   * straight from the bytes. It stops before any other line, and before a buffer would have to grow.
   */
  addIntegerRows(line: Line, mostValues: number): void {
    const { values, starts, lines, startBytes } = this;
    const { units, end } = line;
    const valuesEnd = Math.min(values.length, mostValues) - LIMITS.columns - 1;
    let at = starts[this.count];
    let i = line.start;
    while (at < valuesEnd && this.count + 2 < starts.length) {
      const rowEnd = at + LIMITS.columns;
      let unit = SPACE;
      while (unit === SPACE && at < rowEnd && i + LONGEST_FIELD < end) {
        const sign = units[i] === MINUS ? -1 : 1;
        if (sign < 0) i++;
        const first = i;
        let value = 0;
        for (unit = units[i]; unit >= ZERO && unit <= NINE && i - first < EXACT_DIGITS; unit = units[++i])
          value = value * 10 + unit - ZERO;
        if (i++ === first) return;
        values[at++] = sign * value;
      }
      const endByte = line.startByte + i - line.start;
      if (unit === CR) unit = units[i++];
      if (unit !== LF) return;
      lines[this.count] = line.number++;
      startBytes[this.count] = line.startByte;
      this.endByte = endByte;
      line.startByte += i - line.start;
      line.start = i;
      starts[++this.count] = at;
    }
  }

  width(row: number): number {
    return this.starts[row + 1] - this.starts[row];
  }

  row(row: number): number[] {
    const numbers: number[] = [];
    for (let at = this.starts[row]; at < this.starts[row + 1]; at++) numbers.push(this.values[at]);
    return numbers;
  }

  /** The width that most rows have. Torn and merged rows have another. */
  usualWidth(): number {
    const counts = new Int32Array(LIMITS.columns + 1);
    let usual = 0;
    for (let row = 0; row < this.count; row++) {
      const width = this.width(row);
      if (++counts[width] > counts[usual]) usual = width;
    }
    return usual;
  }

  /** Takes this mark for a thousands separator in the rows so far. */
  readAsThousands(mark: Mark): void {
    for (const at of this.twoWays[mark]) this.values[at] = Math.round(1000 * this.values[at]);
    this.twoWays[mark] = [];
  }

  dropFirst(rows: number): void {
    const dropped = this.starts[rows];
    this.values.copyWithin(0, dropped, this.valueCount);
    this.lines.copyWithin(0, rows, this.count);
    this.startBytes.copyWithin(0, rows, this.count);
    this.count -= rows;
    for (let row = 0; row <= this.count; row++) this.starts[row] = this.starts[row + rows] - dropped;
    this.texts = this.texts.slice(rows);
    this.stamps = this.stamps.slice(rows);
    for (const mark of ['.', ','] as const) {
      this.twoWays[mark] = this.twoWays[mark].filter((at) => at >= dropped).map((at) => at - dropped);
    }
  }
}
