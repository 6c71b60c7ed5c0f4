import { setTimeout as sleep } from 'node:timers/promises';
import { type Plan, planText } from '../../shared/board/plan';
import { type BoardState, BoardWatcher } from '../../shared/board/watcher';
import { COURSE, GO_KEY, STOP_KEY } from '../../shared/common/course';
import { batteryLimits } from '../../shared/common/course-rig';
import { InputError } from '../../shared/common/errors';
import { printable, utf8 } from '../../shared/common/text';
import { isSimulated } from '../../shared/link/address';
import type { Ask, CaptureEvent, LinkState } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';
import type { Link } from '../links/link';
import { ANSWER_MS, Measuring } from './measuring';
import { Motors } from './motors';
import { until } from './until';

export interface BoardHost {
  session(): Session;
  link(): Link | null;
  ask: Ask;
  report(level: CaptureEvent['level'], text: string): void;
  onChange(): void;
}

/** How long leaving waits for the board's last words, so that they reach the log. */
const LAST_WORDS_MS = 300;
const STARTS_MOTORS = new RegExp(`${GO_KEY}|quick|(one|jump|multi|try|loop) +[-\\d.]`);
const OPEN_COMMAND = new RegExp(`:[^${STOP_KEY}\\r\\n]*$`);
const LONGEST_COMMAND = 128;
const LOST_IN_SWEEP =
  'The link was lost in the middle of a sweep, so the motors may still be running. Switch the robot off, or reconnect and press Stop.';
const LEFT_IN_TRIAL =
  'The board was sent s, but has not said that it stopped. The motors may still be running, until its trial ends.';

/** Everything sent to the board passes here, so that motors start only on purpose and are never left running. */
export class BoardControl {
  watcher = this.newWatcher();
  motors = this.newMotors();
  readonly measuring = new Measuring(this, (question) => this.host.ask(question));
  /** Counts stops, resets and breaks in the link, so that a start that is under way can tell that it was called off. */
  private stops = 0;
  /** Stop was pressed while the link was away. */
  private stopOwed = false;
  private leaving = false;
  private wasOpen = false;
  private pastesFreely = false;
  private halfTyped = '';

  constructor(private readonly host: BoardHost) {}

  send(bytes: Uint8Array): void {
    const link = this.host.link();
    const stops = bytes.includes(STOP_KEY.charCodeAt(0));
    if (stops) this.stops++;
    this.stopOwed = !link && (this.stopOwed || (stops && this.motors.needStop));
    if (!link || this.leaving) return;
    link.write(bytes);
    const keys = this.halfTyped + Buffer.from(bytes.subarray(-LONGEST_COMMAND)).toString('latin1');
    this.halfTyped = OPEN_COMMAND.exec(keys)?.[0].slice(0, LONGEST_COMMAND) ?? '';
    this.motors.onSent(bytes);
  }

  stop(): void {
    this.send(utf8(STOP_KEY));
    if (this.host.link()) this.motors.awaitStop();
  }

  /** Starts the board's sweep, another plan, or one trial at a frequency. It asks first on a flat battery. */
  async start(what: Plan | number | null): Promise<boolean> {
    if (!(await this.batteryAllows())) return false;
    if (what === null) this.send(utf8(GO_KEY));
    else await this.startByCommand(what);
    return true;
  }

  wantedFromNow(): () => boolean {
    const { stops } = this;
    return () => stops === this.stops && !this.leaving && !!this.host.link();
  }

  private async startByCommand(what: Plan | number): Promise<void> {
    const wanted = this.wantedFromNow();
    // From here on the stop keys work, and call off what is left.
    this.motors.begin();
    if (typeof what === 'number') return this.type(`one ${what.toFixed(2)}`, wanted);
    try {
      await this.setPlan(what, wanted);
    } catch (error) {
      this.motors.end();
      throw error;
    }
    if (wanted()) this.send(utf8(GO_KEY));
  }

  async setPlan(plan: Plan, wanted = (): boolean => true): Promise<void> {
    const text = planText(plan);
    await this.type(text, wanted);
    const taken = (): boolean => !!this.watcher.state.plan && planText(this.watcher.state.plan) === text;
    if (!(await until(() => taken() || !wanted(), ANSWER_MS)))
      throw new InputError('The board did not take the plan, so nothing was started. See the terminal.');
  }

  /** A board that has not spoken yet may be a robot too. Only a shell is taken not to be. */
  async mayPaste(text: string): Promise<boolean> {
    const { protocol, remoteCommand } = this.host.session();
    const { takesGo } = this.motors;
    const isSafe = !takesGo && (this.pastesFreely || (protocol === 'ssh' && !remoteCommand));
    if (isSafe || !STARTS_MOTORS.test(text)) return true;
    const always = 'Paste, and do not ask again';
    const answer = await this.host.ask({
      title: 'Pasting this could start the motors',
      text: `${printable(text, 120)}\n\nA robot starts at any g in it, and our sketch at its commands one, quick, jump, multi, tone, try and loop too.`,
      answers: takesGo ? ['Paste'] : ['Paste', always],
    });
    this.pastesFreely ||= answer === always;
    return answer !== null;
  }

  /** Call while the link is still open. Closing it then waits for the s to leave. */
  async beforeLeaving(): Promise<void> {
    const { motors, watcher } = this;
    if (motors.needStop) this.stop();
    this.leaving = true;
    if (motors.state === 'idle') return;
    const busy = (): boolean => watcher.state.inTrial || watcher.state.progress !== null;
    if (!(await until(() => !busy(), LAST_WORDS_MS))) this.host.report('danger', LEFT_IN_TRIAL);
  }

  onLinkState(state: LinkState): void {
    const isLost = !this.leaving && (state === 'waiting' || state === 'closed');
    if (isLost && this.wasOpen && this.motors.state !== 'idle' && !isSimulated(this.host.session()))
      this.host.report('danger', LOST_IN_SWEEP);
    this.wasOpen = state === 'open';
    this.leaving = false;
    if (state !== 'open') this.stops++;
    if (state === 'connecting') {
      this.measuring.onNewConnection();
      this.motors.end();
      [this.watcher, this.motors] = [this.newWatcher(), this.newMotors()];
      [this.stopOwed, this.pastesFreely] = [false, false];
    } else if (state === 'open') {
      if (this.stopOwed) this.stop();
    } else {
      this.watcher.interrupt();
      // A board that comes back may still be sweeping.
      if (state !== 'waiting') this.motors.end();
    }
  }

  afterReset(): void {
    this.stops++;
    this.watcher.interrupt();
    this.motors.end();
  }

  /** The line has no flow control, and the board's buffer is shorter than a whole plan. */
  async type(words: string, wanted: () => boolean): Promise<void> {
    // A command that the user has half typed is rubbed out first.
    const rubbing = this.halfTyped && `${'\b'.repeat(this.halfTyped.length)}\r`;
    for (const key of `${rubbing}:${words}\r`) {
      if (!wanted()) return;
      this.send(utf8(key));
      await sleep(1);
    }
  }

  private async batteryAllows(): Promise<boolean> {
    const { volts, rig } = this.watcher.state;
    if (volts === null || volts >= batteryLimits(rig).rechargeVolts) return true;
    const answer = await this.host.ask({
      title: 'The battery is low',
      text: `It last read ${volts.toFixed(2)} V. Running under ${COURSE.rechargeVolts} V ruins it, and the points will be flagged.`,
      answers: ['Run anyway'],
    });
    return answer !== null;
  }

  private onBoard({ volts }: Partial<BoardState>): void {
    const { rechargeVolts } = batteryLimits(this.watcher.state.rig);
    if (typeof volts === 'number' && volts < rechargeVolts && this.host.session().stopOnLowBattery) {
      this.stop();
      this.host.report(
        'error',
        `The battery read ${volts.toFixed(2)} V, so s was sent to stop the sweep. Recharge it.`,
      );
    }
    this.host.onChange();
  }

  private newWatcher(): BoardWatcher {
    return new BoardWatcher({
      onChange: (change) => this.onBoard(change),
      // Between the experiments of a series the motors count as running.
      onSign: (sign) => (sign === 'over' && this.measuring.goesOn) || this.motors.onSign(sign),
      onReply: (reply) => this.measuring.onReply(reply),
      onWarning: (text) => this.host.report('error', `The board says: ${printable(text)}`),
    });
  }

  private newMotors(): Motors {
    const maySleep = (): boolean =>
      this.watcher.state.inTrial ||
      this.watcher.state.progress !== null ||
      this.measuring.isUnderWay ||
      !this.host.link();
    return new Motors(maySleep, () => this.host.onChange());
  }
}
