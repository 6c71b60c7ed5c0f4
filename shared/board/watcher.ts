import type { BoardRig } from '../common/board-rig';
import { rigKey } from '../common/course-rig';
import type { Experiment } from '../common/experiment';
import { isBanner, NO_RIG, readBoardLine, rigAfter } from '../reading/text/board-lines';
import { cleanLine } from '../reading/text/fields';
import { type Line, LineSplitter, lineText } from '../reading/text/lines';
import { readMarker } from '../reading/text/markers';
import { applyCommand, DEFAULT_PLAN, OUR_PROMPT, type Plan } from './plan';
import { RowSigns } from './row-signs';

export interface BoardState {
  /** The latest reading. */
  volts: number | null;
  /** From a trial's first line to its `Motor stopped.` */
  inTrial: boolean;
  trialsBegun: number;
  frequencyHz: number | null;
  /** The board's plan, if it has shown that it takes text commands. */
  plan: Plan | null;
  /** Whether it has given our sketch's prompt, even if its banner was missed. */
  isOurs: boolean;
  /** What it has announced. A board with a plan and no rig runs only the stepped sine. */
  rig: BoardRig | null;
  /** What it is running, if that is not the stepped sine. */
  experiment: Experiment | null;
  /** From the `Trial 3 of 24` lines of such a board, until its sweep ends. */
  progress: { trial: number; of: number } | null;
}

export const QUIET_BOARD: BoardState = {
  volts: null,
  inTrial: false,
  trialsBegun: 0,
  frequencyHz: null,
  plan: null,
  isOurs: false,
  rig: null,
  experiment: null,
  progress: null,
};

/**
 * Evidence about the motors.
 * - `prompt`: the board invites a g. `go`: it takes one.
 * - `trial`: one begins, runs or ends, so others may follow. `hint`: a line that any instrument might print too.
 * - `rows`: numbers have arrived.
 * - `over`: the sweep has ended, or the board has restarted.
 */
export type Sign = 'prompt' | 'go' | 'trial' | 'hint' | 'rows' | 'over';

/** How a board answers a command that starts it. `no-rows` is a cut-off so early that no trial can tell of it. */
export type Reply =
  | { kind: 'go' }
  | { kind: 'refusal'; text: string }
  | { kind: 'no-rows'; cutOff: string }
  | { kind: 'end'; isDone: boolean };

export interface BoardListener {
  onReply(reply: Reply): void;
  onChange(change: Partial<BoardState>): void;
  onSign(sign: Sign): void;
  /** What our sketch has found wrong with the robot. */
  onWarning(text: string): void;
}

/** None of the lines that matter here is longer. */
const LONGEST_LINE = 1000;
const REFUSED = 'Refused: ';
const WARNING = 'Warning: ';

const PROMPT = /^.{0,20}\b(type|press|send|enter|hit) ['"]?g\b/i;

/**
 * Follows what the board is doing from its text lines alone. It is cheap enough to run beside the
 * port, so that the battery is watched even when the window is hung.
 */
export class BoardWatcher {
  state = QUIET_BOARD;
  bytesHeard = 0;
  refusals = 0;
  /** How the latest sweep ended, going by the board's words. */
  lastEnd: 'done' | 'stopped' | null = null;
  private announced = NO_RIG;
  private readonly splitter = new LineSplitter((line) => this.onLine(line));

  private lastMarker = '';
  private hasRows = false;
  private readonly rows = new RowSigns();

  constructor(private readonly listener: BoardListener) {}

  push(bytes: Uint8Array): void {
    this.bytesHeard += bytes.length;
    this.splitter.push(bytes);
    this.tellOfRows();
  }

  /** After a break in the link, whatever was running may have ended unseen. */
  interrupt(): void {
    this.change({ inTrial: false, progress: null, experiment: null });
  }

  private change(change: Partial<BoardState>): void {
    this.state = { ...this.state, ...change };
    this.listener.onChange(change);
  }

  /** Once for many rows, but ahead of any later sign. */
  private tellOfRows(): void {
    const seen = this.rows.takeNews();
    if (seen === 'robot') this.listener.onSign('trial');
    if (seen) this.listener.onSign('rows');
  }

  private beginTrial(sign: Sign): void {
    this.listener.onSign(sign);
    if (this.state.inTrial) return;
    this.change({ inTrial: true, trialsBegun: this.state.trialsBegun + 1, frequencyHz: null });
  }

  private onLine(line: Line): void {
    if (line.end - line.start > LONGEST_LINE || this.rows.take(line) || line.end - line.start < 3) return;
    this.tellOfRows();
    const text = cleanLine(lineText(line));
    if (this.takesBoardLine(text)) return;
    const marker = readMarker(text);
    const repeats = marker?.kind === this.lastMarker;
    this.lastMarker = marker?.kind ?? this.lastMarker;
    this.hasRows ||= marker?.kind === 'data';
    // One frequency after another, with no trial between, is a meter's.
    if (marker?.kind === 'frequency' && repeats) this.finish({});
    else if (marker?.kind === 'voltage') this.change({ volts: marker.volts });
    else if (marker?.kind === 'stopped') {
      this.listener.onSign('trial');
      this.change({ inTrial: false });
    } else if (marker?.kind === 'max-command') this.beginTrial('trial');
    else if (marker?.kind === 'data') this.beginTrial('hint');
    else if (marker?.kind === 'frequency') {
      this.beginTrial('trial');
      this.change({ frequencyHz: marker.frequencyHz });
    } else this.onSketchLine(text);
  }

  private takesBoardLine(text: string): boolean {
    const line = readBoardLine(text);
    this.announced = rigAfter(this.announced, text, line);
    const { rig } = this.announced;
    if (rig !== this.state.rig) {
      // Another rig has another battery, or none.
      this.change(rigKey(rig) === rigKey(this.state.rig) ? { rig } : { rig, volts: null });
    }
    if (line?.kind === 'experiment') {
      this.hasRows = false;
      this.change({ experiment: line.experiment });
    } else if (line?.kind === 'ending' && line.ending.cutOff && !this.hasRows)
      this.listener.onReply({ kind: 'no-rows', cutOff: line.ending.cutOff });
    return line !== null;
  }

  private onSketchLine(text: string): void {
    const progress = /^Trial (\d+) of (\d+)$/.exec(text);
    if (progress) {
      this.listener.onSign('trial');
      this.change({ progress: { trial: Number(progress[1]), of: Number(progress[2]) } });
    } else if (/^(Sweep (done|stopped)|Stop!$)/.test(text)) this.finish({}, text.startsWith('Sweep done'));
    else if (/\bGo!$/.test(text)) {
      this.listener.onSign('go');
      this.listener.onReply({ kind: 'go' });
    } else if (text.startsWith(REFUSED)) {
      this.refusals++;
      this.listener.onReply({ kind: 'refusal', text: text.slice(REFUSED.length) });
    } else if (PROMPT.test(text)) {
      if (this.state.isOurs !== (text === OUR_PROMPT)) this.change({ isOurs: !this.state.isOurs });
      this.listener.onSign('prompt');
      if (this.state.inTrial) this.change({ inTrial: false });
    } else if (this.state.plan && text.startsWith(WARNING))
      this.listener.onWarning(text.slice(WARNING.length));
    else if (text.startsWith('Plan: band ')) {
      const result = applyCommand(DEFAULT_PLAN, text.slice('Plan: '.length), this.state.rig ?? undefined);
      if ('plan' in result) this.change({ plan: result.plan });
    } else if (isBanner(text)) {
      // A banner: the board has started afresh, maybe with another sketch.
      this.finish({ plan: null, isOurs: false });
    }
  }

  private finish(more: Partial<BoardState>, isDone = false): void {
    this.lastEnd = isDone ? 'done' : 'stopped';
    this.listener.onSign('over');
    this.change({ inTrial: false, progress: null, experiment: null, ...more });
    this.listener.onReply({ kind: 'end', isDone });
  }
}
