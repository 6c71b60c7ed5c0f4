import { LIMITS } from '../../common/limits';

/** `bytes` stands for ASCII, UTF-8 and the Windows code pages, which all spell rows alike. */
export type Encoding = 'bytes' | 'utf-16le' | 'utf-16be';

/** Where reading starts within a file. */
export interface Position {
  encoding: Encoding;
  byte: number;
  line: number;
}

const STREAM_START: Position = { encoding: 'bytes', byte: 0, line: 1 };

type Units = Uint8Array | Uint16Array;

/** A view of one line, without its ending. It is reused, so it is valid only during the callback. */
export interface Line {
  units: Units;
  start: number;
  end: number;
  number: number;
  startByte: number;
  endByte: number;
  /** False for a last line with no ending, which may have been cut. */
  terminated: boolean;
  /** True when it passed the length limit; its content is then gone. */
  overlong: boolean;
}

/**
 * May deal with whole lines from `line.start` on, without their being found first. It moves `start`,
 * `number` and `startByte` past those that it has dealt with. `end` is the end of the chunk.
 */
export type Shortcut = (line: Line) => void;

const LF = 10;
const CR = 13;

export function detectEncoding(head: Uint8Array): Encoding {
  if (head[0] === 0xff && head[1] === 0xfe && head[3] === 0) return 'utf-16le';
  const zeros = [0, 0];
  const length = Math.min(head.length, 4096);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (zeros[1] > length * 0.3 && zeros[0] < length * 0.05) return 'utf-16le';
  if (zeros[0] > length * 0.3 && zeros[1] < length * 0.05) return 'utf-16be';
  return 'bytes';
}

const UTF8 = new TextDecoder('utf-8');
const WINDOWS = new TextDecoder('windows-1252');

export function lineText({ units, start, end }: Line): string {
  const part = units.subarray(start, end);
  if (part instanceof Uint16Array) return Reflect.apply(String.fromCharCode, null, part);
  const text = UTF8.decode(part);
  return text.includes('\ufffd') ? WINDOWS.decode(part) : text;
}

/** Cuts a byte stream into lines at LF, CR or CRLF, wherever its chunks happen to end. */
export class LineSplitter {
  private readonly line: Line;
  private readonly unitBytes: number;
  private readonly carry: Units;
  private carried = 0;
  private afterCr = false;
  private oddByte: number | null = null;
  private chunkByte: number;

  constructor(
    private readonly onLine: (line: Line) => void,
    private readonly from: Position = STREAM_START,
    private readonly shortcut?: Shortcut,
  ) {
    this.unitBytes = from.encoding === 'bytes' ? 1 : 2;
    this.carry = new (this.unitBytes === 1 ? Uint8Array : Uint16Array)(LIMITS.lineLength);
    this.chunkByte = from.byte;
    this.line = {
      units: this.carry,
      start: 0,
      end: 0,
      number: from.line,
      startByte: from.byte,
      endByte: from.byte,
      terminated: true,
      overlong: false,
    };
  }

  /** True while the unfinished line is already past the length limit. */
  get inOverlongLine(): boolean {
    return this.carried > LIMITS.lineLength;
  }

  push(bytes: Uint8Array): void {
    const units = this.toUnits(bytes);
    let start = 0;
    for (let i = 0; i < units.length; i++) {
      const unit = units[i];
      if (unit > CR || (unit !== LF && unit !== CR)) continue;
      const endByte = this.chunkByte + (i + 1) * this.unitBytes;
      const closesCrlf = unit === LF && (i > 0 ? units[i - 1] === CR : this.afterCr);
      if (!closesCrlf) this.emit(units, start, i, endByte);
      this.line.startByte = endByte;
      start = i + 1;
      if (unit === LF && this.shortcut && this.unitBytes === 1) {
        this.line.units = units;
        this.line.start = start;
        this.line.end = units.length;
        this.shortcut(this.line);
        start = this.line.start;
        i = start - 1;
      }
    }
    this.hold(units, start, units.length);
    if (units.length > 0) this.afterCr = units[units.length - 1] === CR;
    this.chunkByte += units.length * this.unitBytes;
  }

  end(): void {
    this.line.terminated = false;
    if (this.carried > 0) this.emit(this.carry, 0, 0, this.chunkByte);
  }

  private emit(units: Units, start: number, end: number, endByte: number): void {
    const { line } = this;
    const joined = this.carried > 0;
    if (joined) this.hold(units, start, end);
    line.units = joined ? this.carry : units;
    line.start = joined ? 0 : start;
    line.end = joined ? this.carried : end;
    line.overlong = line.end - line.start > LIMITS.lineLength;
    line.endByte = endByte;
    this.carried = 0;
    if (line.end > line.start) this.onLine(line);
    line.number++;
  }

  private hold(units: Units, from: number, end: number): void {
    // A logger that sets its file's size beforehand leaves any number of NULs after the last line.
    let start = from;
    while (this.carried === 0 && start < end && units[start] === 0) start++;
    if (this.carried + end - start <= LIMITS.lineLength)
      this.carry.set(units.subarray(start, end), this.carried);
    this.carried += end - start;
  }

  private toUnits(bytes: Uint8Array): Units {
    // A plain view keeps the hot loops on one type, whether the caller has a Buffer or not.
    if (this.unitBytes === 1) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    const units = new Uint16Array((bytes.length + (this.oddByte === null ? 0 : 1)) >> 1);
    const littleEndian = this.from.encoding === 'utf-16le';
    let count = 0;
    for (const byte of bytes) {
      if (this.oddByte === null) this.oddByte = byte;
      else {
        units[count++] = littleEndian ? this.oddByte | (byte << 8) : (this.oddByte << 8) | byte;
        this.oddByte = null;
      }
    }
    return units;
  }
}
