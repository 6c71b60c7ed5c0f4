import type { Stated } from '../../analysis/recording';
import { LIMITS } from '../../common/limits';
import { Announcements } from './announcements';
import { type Block, emptyBlock, noteSpellings } from './block';
import { type Ending, readBoardLine } from './board-lines';
import { looksLikeRow, readRow, splitStamp, type TextRow } from './fields';
import { endsInHeader, isHeaderLine } from './header';
import { type Line, LineSplitter, lineText, type Position } from './lines';
import { type Marker, readMarker } from './markers';
import { scanPlainRow } from './plain-row';
import { RowBuffer } from './row-buffer';

/** `stopped`: its closing marker. `data`: the next `Data` line. `full`: the size limit. */
export type BlockEnd = 'stopped' | 'data' | 'other-marker' | 'end-of-input' | 'full';

export interface BlockListener {
  /** The block's rows are reused once this returns. */
  onBlock(block: Block, end: BlockEnd): void;
  /** An unframed block is growing. The listener may take finished trials off its front. */
  onGrowth(block: Block): void;
  /** The block's few rows are not of the table that now begins. The listener must drop them. */
  onStrayRows(block: Block): void;
  onMarker(marker: Marker, lineNumber: number): void;
  /** Comes first for each line of words, with what it says of the last trial, if anything. */
  onEnding(ending: Ending | null): void;
  onLimit(limit: 'line-length' | 'columns', lineNumber: number): void;
}

/** A header may still come after fewer rows than this, which are then scraps. */
const HEADER_ROWS = 6;
const PREAMBLE_LINES = 64;
/** What MATLAB's `load` reads as we do. */
const LOADABLE = /^[-+\d.eE \t]*$/;
const FAULT_LINES_KEPT = 100_000;
const FIRST_GROWTH_CHECK = 512;

/** Sorts lines into rows, markers and text, and gathers the rows into blocks. */
export class BlockReader {
  readonly splitter: LineSplitter;
  readonly announcements = new Announcements();
  block: Block;
  private readonly rows = new RowBuffer();
  private readonly scratch = new Float64Array(LIMITS.columns);
  /** The labels of the rows so far, while each has another. */
  private readonly settings = new Set<string>();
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
    this.rows.dropFirst(this.rows.count);
    this.nextGrowthCheck = FIRST_GROWTH_CHECK;
    this.settings.clear();
    return emptyBlock(this.rows, framed, this.stated, this.announcements.current);
  }

  private close(end: BlockEnd): void {
    const { block } = this;
    if (block.rows.count > 0 || block.framed) this.listener.onBlock(block, end);
    // Warm-up rows stand between a trial's facts and its `Data` line, and must not use those facts up.
    const holdsTrial = block.framed || (end !== 'data' && block.rows.count > 0);
    if (holdsTrial && end !== 'full' && this.stated === block.stated) this.stated = {};
    if (end === 'stopped' || (block.framed && end !== 'full')) this.announcements.endTrial();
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
    const isUsual = width > 0 && this.block.labels.names === null && this.settings.size === 0;
    if (!isUsual) this.onOtherLine(line);
    else if (this.addRow(this.scratch, width, line)) this.afterRow(this.keepText ? lineText(line) : null);
  }

  private onOtherLine(line: Line): void {
    const raw = lineText(line);
    const { text, stamp } = splitStamp(raw);
    if (!/[^\s,;"]/.test(text)) return;
    if (/[a-z]{2}/i.test(text) && this.takesBoardLine(text)) return;
    const marker = /[a-z]{4}/i.test(text) ? readMarker(text) : null;
    const row = marker && marker.kind !== 'frequency' ? null : readRow(text, 2);
    if (row && row.values.length > LIMITS.columns) this.listener.onLimit('columns', line.number);
    else if (row) {
      const values = this.admit(row, text, line.number);
      if (!values || !this.addRow(values, values.length, line)) return;
      noteSpellings(this.block, row, stamp, line.number);
      this.afterRow(this.keepText && LOADABLE.test(raw) ? raw : null);
    } else if (marker) this.onMarker(marker, line.number);
    else this.onText(text, line.number);
  }

  /** False if the line is still to be read as any other. */
  private takesBoardLine(text: string): boolean {
    const line = readBoardLine(text);
    this.listener.onEnding(line?.kind === 'ending' ? line.ending : null);
    if (line?.kind === 'rig' || line?.kind === 'experiment') {
      if (this.block.framed || this.rows.count > 0) this.close('other-marker');
      // What was stated of a trial that was stopped before its rows must not pass to this one.
      this.block.stated = this.stated = {};
    }
    this.announcements.take(text, line);
    if (!this.block.framed && this.rows.count === 0) this.block.announced = this.announcements.current;
    return line !== null;
  }

  /** A row's values in the table's order, or null if it turns out to be a line of text. */
  private admit(row: TextRow, text: string, lineNumber: number): ArrayLike<number> | null {
    const { rows } = this;
    if (!this.block.framed) this.sortOutSettings(row, text);
    const own = this.block.labels.arrange(row.names, row.values);
    if (own) return own;
    const { block } = this;
    if (rows.count >= HEADER_ROWS || (block.framed && rows.count > 0)) {
      const isTakenOver = block.labels.isTakenOverBy(row.names);
      if (!isTakenOver) {
        this.onText(text, lineNumber);
        return null;
      }
      if (!block.framed) this.close('other-marker');
    } else if (rows.count > 0) {
      const named = block.labels.names?.map((name, k) => `${name}=${rows.values[k]}`);
      if (named) this.keepAsPreamble(named.join(' '));
      this.listener.onStrayRows(block);
    }
    this.block.labels.names = row.names;
    return row.values;
  }

  /** Lines such as `Vertical Scale,0.5,0.5` pass for rows, until the first that begins with a number. */
  private sortOutSettings({ label, values }: TextRow, text: string): void {
    const { settings, rows } = this;
    const mayBePreamble = settings.size === rows.count && rows.count < PREAMBLE_LINES;
    if (mayBePreamble && label && /^\p{L}/u.test(label) && !settings.has(label)) {
      settings.add(label);
      this.keepAsPreamble(text);
      return;
    }
    if (mayBePreamble && settings.size > 0 && Number.isFinite(values[0])) {
      rows.dropFirst(rows.count);
      this.block = {
        ...emptyBlock(rows, false, this.block.stated, this.block.announced),
        textBefore: this.block.textBefore,
      };
    } else if (settings.size > 0) this.block.textBefore = this.block.textBefore.slice(0, -settings.size);
    settings.clear();
  }

  private addRow(values: ArrayLike<number>, width: number, line: Line): boolean {
    // "-58" cut to "-5" would still read as a number.
    const mayBeCut = !line.terminated && this.block.framed;
    if (mayBeCut) this.block.damagedLines.push(line.number);
    else this.rows.add(values, width, line);
    return !mayBeCut;
  }

  private afterRow(text: string | null): void {
    const { block, rows } = this;
    if (this.keepText) rows.texts.push(text);
    if (rows.valueCount >= LIMITS.trialValues) this.close('full');
    else if (!block.framed && rows.count >= this.nextGrowthCheck) {
      this.listener.onGrowth(block);
      // Checks thin out as a block grows, to keep the total work linear.
      this.nextGrowthCheck = rows.count + Math.max(FIRST_GROWTH_CHECK, rows.count >> 1);
    }
  }

  private keepAsPreamble(text: string): void {
    const { textBefore } = this.block;
    if (textBefore.push(text) > PREAMBLE_LINES) textBefore.shift();
  }

  private onText(text: string, lineNumber: number): void {
    const { rows } = this;
    if (!this.block.framed && rows.count >= HEADER_ROWS && isHeaderLine(text, rows.width(rows.count - 1))) {
      this.close('other-marker');
    }
    const { block } = this;
    if (rows.count - this.settings.size < HEADER_ROWS) this.keepAsPreamble(text);
    const isDamaged = looksLikeRow(text);
    // Above the first row, a line is a lost row only if a header has come before it.
    const isPreamble =
      rows.count === 0 && !block.framed && !(isDamaged && endsInHeader(block.textBefore.slice(0, -1), text));
    const list = isDamaged ? block.damagedLines : block.textLines;
    if (!isPreamble && list.length < FAULT_LINES_KEPT) list.push(lineNumber);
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
