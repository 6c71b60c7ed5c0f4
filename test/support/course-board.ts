import { PtyBoard } from './pty-board';
import { bytesOf, PROMPT, trialRows } from './sweep';

const ROWS = trialRows(2, { seconds: 60 }).map((row) => row.join(' '));
const ROWS_A_BATCH = 25;

/**
 * A board that behaves as the course's sketch does: it never says that a sweep is over, and reads no
 * keys during a trial's rows. A trial lasts until the test ends it, so that nothing depends on speed.
 */
export class CourseBoard extends PtyBoard {
  /** `between` is the silence from one trial's end to the next one's rows. */
  phase = 'idle';
  keysRead = 0;

  async plugIn() {
    await super.plugIn();
    this.timer = setInterval(() => this.step(), 50);
    return this;
  }

  unplug() {
    clearInterval(this.timer);
    return super.unplug();
  }

  boot() {
    [this.phase, this.keysRead] = ['idle', this.received.length];
    return this.print('sinusoids version 1', PROMPT);
  }

  print(...lines) {
    return this.send(bytesOf(lines));
  }

  beginTrial() {
    [this.phase, this.row] = ['rows', 0];
    this.print('Max command: 100.00', 'Frequency: 2.00', 'Current voltage 8.00 971', '0 16', 'Data');
  }

  endTrial() {
    this.phase = 'between';
    return this.print('Motor stopped.', PROMPT);
  }

  step() {
    if (this.phase === 'rows') return this.print(...ROWS.slice(this.row, (this.row += ROWS_A_BATCH)));
    const key = this.received[this.keysRead];
    if (key) this.keysRead++;
    if (key === 's') {
      this.phase = 'idle';
      this.print('Stop!');
    } else if (key === 'g') {
      this.print('Go!');
      this.beginTrial();
    }
  }
}
