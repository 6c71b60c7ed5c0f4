import type { Sign } from '../../shared/board/watcher';
import { GO_KEY, STOP_KEY } from '../../shared/common/course';
import type { MotorState } from '../../shared/link/capture-status';

/** The course's sketch never says that a sweep is over, and is silent for about five seconds between trials. */
export const OVER_AFTER_MS = 8000;
/** Rows that were on their way when s left have arrived by then, over a network too. */
const HEED_MS = 1000;

/**
 * What the motors are believed to be doing, from the keys sent and the signs that the board gives.
 *
 *     idle -go-> running -stop-> stopping -rows go on-> unheeded
 *     any -the board says so, or falls silent-> idle
 */
export class Motors {
  state: MotorState = 'idle';
  /** Whether the board has shown that g starts it. */
  takesGo = false;
  /** A sweep began, and nothing but silence says that it has ended. */
  private unfinished = false;
  /** When s was sent, until the board has answered or fallen silent. */
  private stoppedAt: number | null = null;
  /** When a g went to a board that had not asked for one, and when rows last came. */
  private goSentAt = Number.NEGATIVE_INFINITY;
  private rowsAt = Number.NEGATIVE_INFINITY;
  private timer: NodeJS.Timeout | undefined;

  /** `maySleep` says whether the board can be silent for long without having finished. */
  constructor(
    private readonly maySleep: () => boolean,
    private readonly onChange: () => void,
  ) {}

  /** Whether leaving without an s could leave motors running. */
  get needStop(): boolean {
    return this.unfinished || this.state === 'unheeded';
  }

  onSent(bytes: Uint8Array): void {
    const [go, stop] = [GO_KEY, STOP_KEY].map((key) => bytes.lastIndexOf(key.charCodeAt(0)));
    if (go > stop && this.takesGo) this.begin();
    else if (stop >= 0 && this.unfinished) this.awaitStop();
    // Numbers that were coming anyway are no answer to it.
    else if (go > stop && performance.now() - this.rowsAt > HEED_MS) this.goSentAt = performance.now();
  }

  onSign(sign: Sign): void {
    const now = performance.now();
    const answersGo = now - this.goSentAt < OVER_AFTER_MS;
    const isSweep =
      sign === 'trial' ||
      (sign === 'hint' && (this.takesGo || answersGo)) ||
      (sign === 'rows' && (this.unfinished || answersGo));
    this.takesGo ||= isSweep || sign === 'prompt' || sign === 'go';
    if (sign === 'rows') this.rowsAt = now;
    if (sign === 'go') this.begin();
    else if (sign === 'over') this.end();
    else if (this.stoppedAt === null && isSweep) this.begin();
    // The course's sketch announces its next trial before it finds the s, so only rows count.
    else if (sign === 'rows' && now - (this.stoppedAt ?? now) > HEED_MS) this.enter('unheeded');
  }

  begin(): void {
    [this.unfinished, this.stoppedAt, this.goSentAt] = [true, null, Number.NEGATIVE_INFINITY];
    this.enter('running');
  }

  awaitStop(): void {
    this.unfinished = false;
    if (this.state === 'unheeded' || this.state === 'stopping') return;
    this.stoppedAt = performance.now();
    this.enter('stopping');
  }

  end(): void {
    [this.unfinished, this.stoppedAt] = [false, null];
    clearTimeout(this.timer);
    this.show('idle');
  }

  private enter(state: Exclude<MotorState, 'idle'>): void {
    const quietMs = { running: OVER_AFTER_MS, stopping: 1.5 * HEED_MS, unheeded: HEED_MS }[state];
    this.whenQuiet(quietMs, () => {
      if (state === 'running' && this.maySleep()) return this.enter(state);
      this.show('idle');
      this.whenQuiet(OVER_AFTER_MS, () => (this.stoppedAt = null));
    });
    this.show(state);
  }

  private whenQuiet(quietMs: number, action: () => unknown): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, quietMs).unref();
  }

  private show(state: MotorState): void {
    if (state === this.state) return;
    this.state = state;
    this.onChange();
  }
}
