import type { Line } from './lines';

function grown(array: Float64Array): Float64Array {
  const larger = new Float64Array(array.length * 2);
  larger.set(array);
  return larger;
}

/** Rows of any width, in flat storage that is reused from one trial to the next. */
export class RowBuffer {
  count = 0;
  values: Float64Array = new Float64Array(16_384);
  /** Row r holds `values[starts[r]]` up to `values[starts[r + 1]]`. */
  starts: Float64Array = new Float64Array(4096);
  lines: Float64Array = new Float64Array(4096);
  startBytes: Float64Array = new Float64Array(4096);
  /** Where the last row ends. */
  endByte = 0;
  /** The rows as received; filled only when the reader was asked to keep them. */
  texts: string[] = [];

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

  width(row: number): number {
    return this.starts[row + 1] - this.starts[row];
  }

  row(row: number): number[] {
    return Array.from(this.values.subarray(this.starts[row], this.starts[row + 1]));
  }

  /** The width that most rows have. Torn and merged rows have another. */
  usualWidth(): number {
    const counts: number[] = [];
    let usual = 0;
    for (let row = 0; row < this.count; row++) {
      const width = this.width(row);
      counts[width] = (counts[width] ?? 0) + 1;
      if (counts[width] > (counts[usual] ?? 0)) usual = width;
    }
    return usual;
  }

  dropFirst(rows: number): void {
    const dropped = this.starts[rows];
    this.values.copyWithin(0, dropped, this.valueCount);
    this.lines.copyWithin(0, rows, this.count);
    this.startBytes.copyWithin(0, rows, this.count);
    this.count -= rows;
    for (let row = 0; row <= this.count; row++) this.starts[row] = this.starts[row + rows] - dropped;
    this.texts = this.texts.slice(rows);
  }
}
