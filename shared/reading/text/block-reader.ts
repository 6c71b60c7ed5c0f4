import type { Stated } from '../../analysis/recording';
import { LIMITS } from '../../common/limits';
import { cleanLine, looksLikeRow, readRow, type Spelling, type TextRow } from './fields';
import { isHeaderLine } from './header';
import { type Line, LineSplitter, lineText, type Position } from './lines';
import { type Marker, readMarker } from './markers';
import { scanPlainRow } from './plain-row';
import { RowBuffer } from './row-buffer';

/** Consecutive rows of numbers: one trial if markers frame it, otherwise any number of trials. */
export interface Block {
  rows: RowBuffer;
  /** True when a `Data` line opened it. */
  framed: boolean;
  stated: Stated;
  /** The lines of text just before the rows, among which may be a header. */
  textBefore: string[];
  /** Names from `name:value` rows. */
  fieldNames: string[] | null;
  /** Numbers of the lines among the rows that were no rows. */
  textLines: number[];
  damagedLines: number[];
  /** Examples and counts of fields that use each decimal or thousands mark. */
  marks: Record<Spelling, { count: number; example: string; line: number }>;
}

/** `stopped`: its closing marker. `data`: the next `Data` line. `full`: the size limit. */
export type BlockEnd = 'stopped' | 'data' | 'other-marker' | 'end-of-input' | 'full';

export interface BlockListener {
  /** The block's rows are reused once this returns. */
  onBlock(block: Block, end: BlockEnd): void;
  /** An unframed block is growing. The listener may take finished trials off its front. */
  onGrowth(block: Block): void;
  onMarker(marker: Marker, lineNumber: number): void;
  onLimit(limit: 'line-length' | 'columns', lineNumber: number): void;
}

const HEADER_LINES = 6;
const FAULT_LINES_KEPT = 100_000;
const FIRST_GROWTH_CHECK = 512;

/** A row as it was received, unless MATLAB's `load` could not read it that way. */
function loadableText(line: Line, values: ArrayLike<number>, plain: boolean): string {
  const text = lineText(line);
  return plain || /^[-+\d.eE \t]*$/.test(text) ? text : Array.from(values).join(' ');
}

/** Sorts lines into rows, markers and text, and gathers the rows into blocks. */
export class BlockReader {
  readonly splitter: LineSplitter;
  block: Block;
  private readonly rows = new RowBuffer();
  private readonly scratch = new Float64Array(LIMITS.columns);
  private stated: Stated = {};
  private nextGrowthCheck = FIRST_GROWTH_CHECK;
  linesRead = 0;

  constructor(
    private readonly listener: BlockListener,
    from: Position,
    private readonly keepText: boolean,
  ) {
    this.splitter = new LineSplitter(
      (line) => this.onLine(line),
      from,
      (line) => {
        if (this.block.framed && !keepText) this.rows.addIntegerRows(line, LIMITS.trialValues);
      },
    );
    this.block = this.newBlock(false);
  }

  end(): void {
    this.splitter.end();
    this.close('end-of-input');
  }

  private newBlock(framed: boolean): Block {
    const unseen = (): Block['marks']['grouped'] => ({ count: 0, example: '', line: 0 });
    this.rows.dropFirst(this.rows.count);
    this.nextGrowthCheck = FIRST_GROWTH_CHECK;
    return {
      rows: this.rows,
      framed,
      stated: this.stated,
      textBefore: [],
      fieldNames: null,
      textLines: [],
      damagedLines: [],
      marks: { withPoint: unseen(), withComma: unseen(), either: unseen(), grouped: unseen() },
    };
  }

  private close(end: BlockEnd): void {
    const { block } = this;
    if (block.rows.count > 0 || block.framed) this.listener.onBlock(block, end);
    // Warm-up rows stand between a trial's facts and its `Data` line, and must not use those facts up.
    const holdsTrial = block.framed || (end !== 'data' && block.rows.count > 0);
    if (holdsTrial && end !== 'full' && this.stated === block.stated) this.stated = {};
    this.block = this.newBlock(end === 'data' || (end === 'full' && block.framed));
    if (end === 'full' || block.rows.count === 0) this.block.textBefore = block.textBefore;
  }

  private onLine(line: Line): void {
    this.linesRead++;
    if (line.overlong) {
      this.listener.onLimit('line-length', line.number);
      return;
    }
    const width = scanPlainRow(line, this.scratch);
    if (width > 0) this.onRow(this.scratch, width, line, true);
    else this.onOtherLine(line);
  }

  private onOtherLine(line: Line): void {
    const text = cleanLine(lineText(line));
    if (!/[^\s,;"]/.test(text)) return;
    const marker = /[a-z]{4}/i.test(text) ? readMarker(text) : null;
    const row = marker && marker.kind !== 'frequency' ? null : readRow(text);
    if (row && row.values.length > LIMITS.columns) this.listener.onLimit('columns', line.number);
    else if (row) {
      this.noteSpelling(row, line.number);
      this.onRow(row.values, row.values.length, line, false);
    } else if (marker) this.onMarker(marker, line.number);
    else this.onText(text, line.number);
  }

  private noteSpelling(row: TextRow, line: number): void {
    this.block.fieldNames ??= row.names;
    for (const [kind, example] of row.spellings) {
      const seen = this.block.marks[kind];
      if (seen.count++ === 0) Object.assign(seen, { example, line });
    }
  }

  private onRow(values: ArrayLike<number>, width: number, line: Line, plain: boolean): void {
    const { block, rows } = this;
    if (!line.terminated && block.framed) {
      // "-58" cut to "-5" would still read as a number.
      block.damagedLines.push(line.number);
      return;
    }
    rows.add(values, width, line);
    if (this.keepText) rows.texts.push(loadableText(line, values, plain));
    if (rows.valueCount >= LIMITS.trialValues) this.close('full');
    else if (!block.framed && rows.count >= this.nextGrowthCheck) {
      this.listener.onGrowth(block);
      // Checks thin out as a block grows, to keep the total work linear.
      this.nextGrowthCheck = rows.count + Math.max(FIRST_GROWTH_CHECK, rows.count >> 1);
    }
  }

  private onText(text: string, lineNumber: number): void {
    const { rows } = this;
    if (!this.block.framed && rows.count >= HEADER_LINES && isHeaderLine(text, rows.width(rows.count - 1))) {
      this.close('other-marker');
    }
    const { block } = this;
    if (block.rows.count < HEADER_LINES)
      block.textBefore = [...block.textBefore.slice(1 - HEADER_LINES), text];
    if (block.rows.count === 0 && !block.framed) return;
    const list = looksLikeRow(text) ? block.damagedLines : block.textLines;
    if (list.length < FAULT_LINES_KEPT) list.push(lineNumber);
  }

  private onMarker(marker: Marker, lineNumber: number): void {
    const amongRows = this.block.framed || this.rows.count > 0;
    if (marker.kind === 'voltage') {
      // A reading among the rows does not end their trial. It is kept for the next one.
      this.stated = { ...(amongRows && this.stated === this.block.stated ? {} : this.stated) };
      Object.assign(this.stated, { volts: marker.volts, raw: marker.raw });
      if (amongRows) this.block.textLines.push(lineNumber);
      else this.block.stated = this.stated;
    } else if (marker.kind !== 'simulated') {
      this.close(marker.kind === 'stopped' || marker.kind === 'data' ? marker.kind : 'other-marker');
      // A trial that was announced but never began, as when the board reset, must not lend its facts to the next.
      const announcesAnew = marker.kind === 'max-command' || marker.kind === 'frequency';
      if (announcesAnew && this.stated.frequencyHz !== undefined && this.stated.volts !== undefined) {
        this.block.stated = this.stated = {};
      }
      if (marker.kind === 'frequency') this.stated.frequencyHz = marker.frequencyHz;
    }
    this.listener.onMarker(marker, lineNumber);
  }
}
