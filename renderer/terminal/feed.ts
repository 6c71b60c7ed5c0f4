import { effect } from '@preact/signals';
import type { Terminal } from '@xterm/xterm';
import { formatBytes } from '../../shared/common/text';
import { Display } from '../../shared/terminal/display';
import { request } from '../bridge';
import { session, status, tapeLength } from '../state/app';
import { showError } from '../state/notices';

/** One write at a time is pending, so xterm.js never holds more than this. */
const WRITE_BYTES = 64 * 1024;
/** Further behind than this, the display jumps ahead. The log and the plots miss nothing. */
const MOST_BEHIND = 512 * 1024;
/** What a jump lands before the end, and how long the display then rests so that the window can work. */
const CATCH_UP = { bytes: 4096, restMs: 200 };
/** Nobody reads rows as they fly by, and every repaint costs. */
const ROWS_REST_MS = 200;
const ENQUIRY = 5;

/** Shows the tape in the terminal, as fast as the terminal can take it. */
export class Feed {
  private offset = 0;
  private busy = false;
  private display = new Display(session.peek());
  /** Bytes before this were here before the page was, and have had their answers. */
  private readonly replayEnd = tapeLength.peek();

  constructor(
    private readonly terminal: Terminal,
    private readonly onEnquiry: () => void,
  ) {
    effect(() => {
      if (tapeLength.value > this.offset) queueMicrotask(() => this.catchUp().catch(showError));
    });
  }

  get replaying(): boolean {
    return this.offset < this.replayEnd;
  }

  /** Call when the display options have changed. */
  restyle(): void {
    const lineBreak = this.terminal.buffer.active.cursorX > 0 ? '\r\n' : '';
    this.display = new Display(session.peek());
    if (status.peek().board.inTrial) this.display.skip('');
    this.terminal.write(lineBreak);
  }

  private async catchUp(): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    try {
      while (this.offset < tapeLength.peek()) await this.showSome();
    } finally {
      this.busy = false;
    }
  }

  private async showSome(): Promise<void> {
    const jumps = tapeLength.peek() - this.offset > MOST_BEHIND;
    const wanted = jumps ? tapeLength.peek() - CATCH_UP.bytes : this.offset;
    const { start, bytes } = await request('readTape', wanted, wanted + WRITE_BYTES);
    const where = status.peek().logging ? '; they are in the log' : '';
    const notice =
      start > this.offset ? this.display.skip(`${formatBytes(start - this.offset)} not shown${where}`) : '';
    if (!this.replaying && bytes.includes(ENQUIRY)) this.onEnquiry();
    await new Promise<void>((written) =>
      this.terminal.write(notice + this.display.render(bytes, new Date()), written),
    );
    this.offset = start + bytes.length;
    const restMs = jumps
      ? CATCH_UP.restMs
      : status.peek().board.inTrial && bytes.length < WRITE_BYTES
        ? ROWS_REST_MS
        : 0;
    if (restMs) await new Promise((rested) => setTimeout(rested, restMs));
  }
}
