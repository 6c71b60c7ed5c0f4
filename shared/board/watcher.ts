import { cleanLine } from '../parse/fields';
import { type Line, LineSplitter, lineText } from '../parse/lines';
import { readMarker } from '../parse/markers';
import { applyCommand, DEFAULT_PLAN, type Plan } from './plan';

export interface BoardState {
  /** The latest reading. */
  volts: number | null;
  /** From a trial's first line to its `Motor stopped.` */
  inTrial: boolean;
  trialsBegun: number;
  frequencyHz: number | null;
  /** The board's plan, if it has shown that it takes text commands. */
  plan: Plan | null;
  /** From the `Trial 3 of 24` lines of such a board, until its sweep ends. */
  progress: { trial: number; of: number } | null;
}

export const QUIET_BOARD: BoardState = {
  volts: null,
  inTrial: false,
  trialsBegun: 0,
  frequencyHz: null,
  plan: null,
  progress: null,
};

/** None of the lines that matter here is longer. */
const LONGEST_LINE = 200;

function isDigit(unit: number): boolean {
  return unit >= 48 && unit <= 57;
}

/**
 * Follows what the board is doing from its text lines alone. It is cheap enough to run beside the
 * port, so that the battery is watched even when the window is hung.
 */
export class BoardWatcher {
  state = QUIET_BOARD;
  private readonly splitter = new LineSplitter((line) => this.onLine(line));

  constructor(private readonly onChange: (change: Partial<BoardState>) => void) {}

  push(bytes: Uint8Array): void {
    this.splitter.push(bytes);
  }

  /** After a break in the link, whatever was running may have ended unseen. */
  interrupt(): void {
    this.change({ inTrial: false, progress: null });
  }

  private change(change: Partial<BoardState>): void {
    this.state = { ...this.state, ...change };
    this.onChange(change);
  }

  private beginTrial(): void {
    if (this.state.inTrial) return;
    this.change({ inTrial: true, trialsBegun: this.state.trialsBegun + 1, frequencyHz: null });
  }

  private onLine(line: Line): void {
    const { units, start, end } = line;
    if (end - start > LONGEST_LINE || end - start < 4 || (isDigit(units[start]) && isDigit(units[end - 1])))
      return;
    const text = cleanLine(lineText(line));
    const marker = readMarker(text);
    if (marker?.kind === 'voltage') this.change({ volts: marker.volts });
    else if (marker?.kind === 'stopped') this.change({ inTrial: false });
    else if (marker?.kind === 'data' || marker?.kind === 'max-command') this.beginTrial();
    else if (marker?.kind === 'frequency') {
      this.beginTrial();
      this.change({ frequencyHz: marker.frequencyHz });
    } else this.onSketchLine(text);
  }

  private onSketchLine(text: string): void {
    const progress = /^Trial (\d+) of (\d+)$/.exec(text);
    if (progress) this.change({ progress: { trial: Number(progress[1]), of: Number(progress[2]) } });
    else if (/^Sweep (done|stopped)/.test(text)) this.interrupt();
    else if (text.startsWith('Plan: band ')) {
      const result = applyCommand(DEFAULT_PLAN, text.slice('Plan: '.length));
      if ('plan' in result) this.change({ plan: result.plan });
    } else if (/bodeterm sweep \d+$|\bversion \d+$/.test(text)) {
      // A banner: the board has started afresh, maybe with another sketch.
      this.change({ inTrial: false, progress: null, plan: null });
    }
  }
}
