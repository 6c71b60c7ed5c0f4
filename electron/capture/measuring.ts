import { refusalOf, TICKS } from '../../shared/board/experiments';
import { type Measurement, safetyQuestion } from '../../shared/board/measurement';
import type { BoardWatcher, Reply } from '../../shared/board/watcher';
import type { BoardRig } from '../../shared/common/board-rig';
import { rigKey } from '../../shared/common/course-rig';
import { InputError } from '../../shared/common/errors';
import { AFTER_CUT_OFF, experimentText } from '../../shared/common/experiment';
import { printable } from '../../shared/common/text';
import type { Ask } from '../../shared/link/capture-status';
import type { Motors } from './motors';
import { until } from './until';

export interface MeasuringHost {
  readonly watcher: BoardWatcher;
  readonly motors: Motors;
  /** Gives a test that holds until the next stop, reset or break in the link. */
  wantedFromNow(): () => boolean;
  type(words: string, wanted: () => boolean): Promise<void>;
  stop(): void;
}

export const ANSWER_MS = 3000;
/** A series whose caller has gone, as with a page that was reloaded, ends after this long with no experiment. */
const LONGEST_PAUSE_MS = 30_000;
const NO_RIG =
  "This board has not announced a rig, so it can run no more than a stepped sine. Upload bodeterm's sketch, which Help saves.";

/** Runs the board's experiments, one at a time, and follows each to its end. */
export class Measuring {
  private isBusy = false;
  private replies: Reply[] = [];
  /** The `rigKey` of the rig that the user has said may move. */
  private freeRig: string | null = null;
  private series: { id: number; wanted(): boolean; pause: NodeJS.Timeout } | null = null;
  private seriesBegun = 0;

  constructor(
    private readonly board: MeasuringHost,
    private readonly ask: Ask,
  ) {}

  /** Whether the board may be silent without having finished. */
  get isUnderWay(): boolean {
    return this.isBusy || this.goesOn;
  }

  /** Whether another experiment is to follow, so that the motors count as running. */
  get goesOn(): boolean {
    return !!this.series?.wanted();
  }

  onReply(reply: Reply): void {
    if (this.isBusy) this.replies.push(reply);
  }

  onNewConnection(): void {
    this.freeRig = null;
  }

  /** Asks a board whose banner was missed. The word holds no key that starts the course's sketches. */
  async identify(): Promise<BoardRig | null> {
    const { watcher, motors } = this.board;
    if (watcher.state.plan || motors.state === 'running') return watcher.state.rig;
    const wanted = this.board.wantedFromNow();
    const { refusals } = watcher;
    const hasAnswered = (): boolean => !!watcher.state.plan || !wanted();
    await this.board.type('who', wanted);
    await until(() => hasAnswered() || watcher.refusals > refusals, ANSWER_MS);
    // The first sketch lacks that word, and answers an empty line with its plan.
    if (watcher.refusals > refusals)
      await this.board.type('', wanted).then(() => until(hasAnswered, ANSWER_MS));
    return watcher.state.rig;
  }

  /** For a caller whose own command line says that the rig is to move. */
  async assumeFree(): Promise<BoardRig> {
    const rig = await this.rig();
    this.freeRig = rigKey(rig);
    return rig;
  }

  /** Until `endSeries` or a stop, the motors count as running. Null if the user thought better of it. */
  async beginSeries(): Promise<number | null> {
    const wanted = this.board.wantedFromNow();
    if (!(await this.mayMove(await this.rig())) || !wanted()) return null;
    this.refuseIfRunning();
    const id = ++this.seriesBegun;
    const pause = setTimeout(() => (this.isBusy ? pause.refresh() : this.endSeries(id)), LONGEST_PAUSE_MS);
    this.series = { id, wanted, pause: pause.unref() };
    this.board.motors.begin();
    return id;
  }

  endSeries(id: number): void {
    if (this.series?.id !== id) return;
    const { goesOn } = this;
    clearTimeout(this.series.pause);
    this.series = null;
    if (goesOn && !this.isBusy && !this.board.watcher.state.progress) this.board.motors.end();
  }

  /** Resolves, once the board has finished, to whether it ran to its end. Rejects if it refused, or gave no rows. */
  async measure(what: Measurement, seriesId?: number): Promise<boolean> {
    const inSeries = seriesId !== undefined;
    if (inSeries && !(this.series?.id === seriesId && this.goesOn)) return false;
    const wanted = this.board.wantedFromNow();
    const rig = await this.rig();
    const refusal = what === 'quick' ? null : refusalOf(what, rig);
    if (refusal) throw new InputError(`The board would refuse that: ${refusal}`);
    if (!(await this.mayMove(rig)) || !wanted()) return false;
    if (!inSeries || this.isBusy) this.refuseIfRunning();
    [this.isBusy, this.replies] = [true, []];
    try {
      // From here on the stop keys work, and call off what is left.
      this.board.motors.begin();
      await this.board.type(what === 'quick' ? what : experimentText(what), wanted);
      return await this.outcome(rig, wanted);
    } finally {
      this.isBusy = false;
      this.series?.pause.refresh();
    }
  }

  private async outcome({ tickUs }: BoardRig, wanted: () => boolean): Promise<boolean> {
    const { watcher, motors } = this.board;
    const has = (kind: Reply['kind']): boolean => this.replies.some((reply) => reply.kind === kind);
    // What ends before our `Go!` is an earlier sweep.
    const end = (): Reply | undefined =>
      this.replies.find(({ kind }, k) => kind === 'end' && this.replies.slice(0, k).some(isGo));
    if (!(await until(() => has('go') || has('refusal') || !wanted(), ANSWER_MS)))
      this.giveUp('The board did not answer');
    const silenceMs = ANSWER_MS + (2 * TICKS.longestWait * tickUs) / 1000;
    while (has('go') && !end() && wanted()) {
      const { bytesHeard } = watcher;
      if (!(await until(() => watcher.bytesHeard > bytesHeard || !wanted(), silenceMs)))
        this.giveUp('The board fell silent');
      await until(() => !!end() || !wanted(), 100);
    }
    const isCalledOff = !wanted();
    if (isCalledOff && has('go')) await until(() => !!end() || motors.state === 'idle', ANSWER_MS);
    const refusal = this.replies.find((reply) => reply.kind === 'refusal');
    if (refusal && !isCalledOff) {
      if (!has('go') && !this.goesOn) motors.end();
      throw new InputError(`The board refused: ${printable(refusal.text)}`);
    }
    const { cutOff } = this.replies.find((reply) => reply.kind === 'no-rows') ?? {};
    if (cutOff && !isCalledOff) {
      const advice = AFTER_CUT_OFF.get(cutOff) ?? '';
      throw new InputError(`The board cut it off before its first row, because ${cutOff}. ${advice}`.trim());
    }
    const last = end();
    return last?.kind === 'end' && last.isDone;
  }

  private giveUp(why: string): never {
    this.board.stop();
    throw new InputError(`${why}, so s was sent to stop it. See the terminal.`);
  }

  private refuseIfRunning(): void {
    if (this.isUnderWay || ['running', 'unheeded'].includes(this.board.motors.state))
      throw new InputError('The board is still running. Wait for it, or press Stop.');
  }

  private async rig(): Promise<BoardRig> {
    const rig = this.board.watcher.state.rig ?? (await this.identify());
    if (!rig) throw new InputError(NO_RIG);
    return rig;
  }

  private async mayMove(rig: BoardRig): Promise<boolean> {
    if (this.freeRig !== rigKey(rig) && (await this.ask(safetyQuestion(rig))) !== null)
      this.freeRig = rigKey(rig);
    return this.freeRig === rigKey(rig);
  }
}

function isGo({ kind }: Reply): boolean {
  return kind === 'go';
}
