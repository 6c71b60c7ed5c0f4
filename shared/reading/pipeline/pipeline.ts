import { FEWEST_SAMPLES } from '../../analysis/drive';
import { type Recording, type Span, type Stated, spansBetween } from '../../analysis/recording';
import { type Piece, pausesIn, splitTrials } from '../../analysis/split-trials';
import { InputError } from '../../common/errors';
import type { Method } from '../../common/run';
import type { Warning } from '../../common/warnings';
import { withScratch } from '../../maths/scratch';
import { type Extraction, extract } from '../columns/extract';
import type { Layout, LayoutOptions } from '../columns/layout';
import type { Block } from '../text/block';
import { type BlockEnd, BlockReader } from '../text/block-reader';
import type { Encoding } from '../text/lines';
import { describePiece, endingNotes, type FoundTrial } from './found-trial';
import { StreamLayouts } from './stream-layouts';
import { StreamNotes } from './stream-notes';
import { EndingWait, withEnding } from './trial-ending';

export interface AnalysisOptions extends LayoutOptions {
  method?: Method;
}

/** What is known of a stream from outside it. */
export interface StreamFacts {
  encoding?: Encoding;
  /** From a file's name or its directory's listing. */
  stated?: Stated;
  isTrialFile?: boolean;
  /** 2 for a capture, whose log begins with a header. */
  firstLine?: number;
}

/** The sketches print about nine warm-up rows before `Data`. */
const MOST_WARM_UP_ROWS = 64;
/** Rows that make no sense yet are kept up to here, as later ones may settle what they mean. */
const MOST_ROWS_IN_DOUBT = 50_000;
const SNAPSHOT_ROWS = 10_000;
const TIME_NOT_RISING =
  'its time column does not rise from row to row. Check which column is time (--time). If it ticks too seldom to give the rate, give that with --rate HZ.';
const RAGGED = 'most of its rows lack a number or have differing numbers of columns.';

/**
 * Bytes in, trials out. A live port, a dropped file and the command line all feed one of these,
 * and the result does not depend on how the bytes are cut into chunks.
 */
export class Pipeline {
  simulated = false;
  /** Whether it begins with a terminal's header, and so is a capture whatever else it holds. */
  isCapture = false;
  sawFrames = false;
  trialCount = 0;
  readonly notes = new StreamNotes();
  private readonly reader: BlockReader;
  private readonly layouts: StreamLayouts;
  private readonly ending: EndingWait;
  private framedWidth = 0;
  /** The last line whose faults a trial has reported. */
  private reportedLine = 0;

  constructor(
    private readonly options: AnalysisOptions,
    onTrial: (found: FoundTrial) => void,
    private readonly facts: StreamFacts = {},
  ) {
    this.layouts = new StreamLayouts(options);
    this.ending = new EndingWait(onTrial);
    this.reader = new BlockReader(
      {
        onBlock: (block, end) => withScratch(() => this.onBlock(block, end)),
        onGrowth: (block) => withScratch(() => this.takeFinishedTrials(block)),
        onStrayRows: (block) => this.dropStrays(block),
        onMarker: (marker) => {
          this.isCapture ||= marker.kind === 'log-header';
          this.simulated ||=
            marker.kind === 'simulated' || (marker.kind === 'log-header' && marker.simulated);
        },
        onEnding: (ending) => this.ending.hear(ending),
        onLimit: (limit, line) => this.notes.overLimit(limit, line),
      },
      { encoding: facts.encoding ?? 'bytes', byte: 0, line: facts.firstLine ?? 1 },
      false,
    );
  }

  push(bytes: Uint8Array): void {
    this.reader.splitter.push(bytes);
  }

  end(): void {
    this.reader.end();
    this.ending.release();
  }

  get linesRead(): number {
    return this.reader.linesRead;
  }

  get sawLongLine(): boolean {
    return this.notes.longLines.length > 0 || this.reader.splitter.inOverlongLine;
  }

  /** Whether anything so far has been, or may yet become, a trial. */
  get hasData(): boolean {
    return this.trialCount > 0 || (!this.notes.problem && this.reader.block.rows.count > MOST_WARM_UP_ROWS);
  }

  /** Notes on the stream as a whole. */
  get warnings(): Warning[] {
    return this.notes.warnings(this.sawFrames);
  }

  /** The latest rows of the trial that is still arriving. */
  running(): { recording: Recording; layout: Layout; stated: Stated } | null {
    const { block } = this.reader;
    if (block.rows.count <= (block.framed ? FEWEST_SAMPLES : MOST_WARM_UP_ROWS)) return null;
    const layout = this.layouts.peek(block, this.isAsCourse(block, null));
    if (layout instanceof InputError) return null;
    const { recording } = extract(block, layout, Math.max(0, block.rows.count - SNAPSHOT_ROWS));
    return recording.timeS.length > FEWEST_SAMPLES ? { recording, layout, stated: block.stated } : null;
  }

  private isAsCourse({ framed, rows }: Block, end: BlockEnd | null): boolean {
    return framed || end === 'stopped' || !!this.facts.isTrialFile || rows.usualWidth() === this.framedWidth;
  }

  private layoutOf(block: Block, end: BlockEnd | null): Layout | InputError {
    return this.layouts.settle(block, this.isAsCourse(block, end));
  }

  private statedFor(block: Block): Stated {
    return this.trialCount === 0 ? { ...this.facts.stated, ...block.stated } : block.stated;
  }

  private isOneTrial(block: Block): boolean {
    const isStated = this.statedFor(block).frequencyHz !== undefined || !!block.announced.experiment;
    return block.framed || !!this.facts.isTrialFile || isStated;
  }

  private ignoreBlock({ rows }: Block, problem?: InputError): void {
    if (rows.count > 0) this.notes.ignore(rows.lines[0], rows.lines[rows.count - 1], rows.count);
    if (problem) this.notes.refuse(problem);
    rows.dropFirst(rows.count);
  }

  /** A line of settings, such as `Kp=2 Ki=3`, is no loss. */
  private dropStrays(block: Block): void {
    if (block.labels.names) block.rows.dropFirst(block.rows.count);
    else this.ignoreBlock(block);
  }

  /** A short table of two columns is told from warm-up rows by being all that there is. */
  private isWarmUp({ rows }: Block, end: BlockEnd): boolean {
    if (rows.count > MOST_WARM_UP_ROWS) return false;
    const isAlone = end === 'end-of-input' && !this.sawFrames && rows.count >= FEWEST_SAMPLES;
    return end === 'data' || (rows.usualWidth() < 3 && !isAlone);
  }

  private onBlock(block: Block, end: BlockEnd): void {
    const { rows } = block;
    if (block.framed) {
      this.sawFrames = true;
      this.framedWidth = rows.usualWidth();
    } else if (this.isWarmUp(block, end)) return;
    const fewest = block.framed || this.facts.isTrialFile ? 3 : FEWEST_SAMPLES;
    const layout = rows.count >= fewest ? this.layoutOf(block, end) : undefined;
    if (!layout || layout instanceof InputError) {
      this.ignoreBlock(block, layout);
      return;
    }
    const extraction = extract(block, layout);
    const count = extraction.recording.timeS.length;
    if (count < rows.count / 2) {
      const why = extraction.badTimeLines.length > extraction.damagedLines.length ? TIME_NOT_RISING : RAGGED;
      this.ignoreBlock(block, new InputError(why));
    } else this.emitTrials(block, layout, extraction, count, end);
  }

  /** Without markers, all that comes before the last pause or reset is finished and can go. */
  private takeFinishedTrials(block: Block): void {
    if (this.isOneTrial(block)) return;
    const layout = this.layoutOf(block, null);
    if (layout instanceof InputError) {
      if (block.rows.count > MOST_ROWS_IN_DOUBT) this.ignoreBlock(block, layout);
      else this.notes.ask(layout);
      return;
    }
    // Rows that are only counted have no pauses.
    if (layout.time === null) return;
    const extraction = extract(block, layout);
    const settled = extraction.recording.timeS.length - 2 * FEWEST_SAMPLES;
    const breaks = [...pausesIn(extraction.recording), ...extraction.restarts].filter((at) => at < settled);
    if (breaks.length === 0) return;
    const cut = breaks.reduce((a, b) => Math.max(a, b));
    this.emitTrials(block, layout, extraction, cut, null);
    block.rows.dropFirst(extraction.rowOf[cut]);
    block.stated = {};
    block.textLines = block.textLines.filter((line) => line > this.reportedLine);
    block.damagedLines = block.damagedLines.filter((line) => line > this.reportedLine);
  }

  /** Cuts the first `count` samples into trials, and reports the scraps that are too short to be one. */
  private usablePieces(block: Block, { recording, restarts }: Extraction, count: number): Piece[] {
    const spans = spansBetween(
      restarts.filter((at) => at < count),
      count,
    );
    const isWhole = (block.announced.experiment?.kind ?? 'tone') !== 'tone';
    const all = spans.flatMap((span) =>
      isWhole
        ? { ...span, drive: null, driven: span }
        : splitTrials(recording, span, this.isOneTrial(block), this.statedFor(block).frequencyHz),
    );
    const isUsable = (piece: Span): boolean => piece.to - piece.from >= FEWEST_SAMPLES || all.length === 1;
    for (const { from, to } of all.filter((piece) => !isUsable(piece))) {
      this.notes.ignore(recording.rowIds[from], recording.rowIds[to - 1], to - from);
    }
    return all.filter(isUsable);
  }

  private emitTrials(
    block: Block,
    layout: Layout,
    extraction: Extraction,
    count: number,
    end: BlockEnd | null,
  ): void {
    const { recording } = extraction;
    const stated = this.statedFor(block);
    const pieces = this.usablePieces(block, extraction, count);
    for (const [index, piece] of pieces.entries()) {
      const next = pieces.at(index + 1);
      const lastLine = recording.rowIds[piece.to - 1];
      const nextLine = recording.rowIds[next?.from ?? count] ?? Number.POSITIVE_INFINITY;
      const notes = endingNotes(
        block,
        end,
        lastLine,
        next ? (this.isOneTrial(block) ? 'split' : 'among') : 'last',
      );
      const found = describePiece(piece, {
        block,
        extraction,
        layout,
        encoding: this.facts.encoding ?? 'bytes',
        method: this.options.method ?? 'fit',
        stated: index === 0 ? stated : {},
        ownLines: [this.reportedLine + 1, nextLine - 1],
        notes,
      });
      this.reportedLine = Number.isFinite(nextLine) ? nextLine - 1 : lastLine;
      if (!block.framed) this.notes.unmarkedTrials++;
      this.trialCount++;
      const hasMoreToCome = !next && end === 'stopped' && this.reader.announcements.isOurSketch;
      this.ending.add(withEnding(found, block.announced), hasMoreToCome);
    }
  }
}
