import { computed, effect, signal } from '@preact/signals';
import { transfer } from 'comlink';
import { unwrapRun } from '../../shared/analysis/unwrap';
import type { RunChoices } from '../../shared/app/settings';
import type { Trial } from '../../shared/common/run';
import type { Take } from '../../shared/link/capture-status';
import type { LiveQuestion } from '../../shared/reading/pipeline/live-run';
import type { AnalysisOptions } from '../../shared/reading/pipeline/pipeline';
import { request } from '../bridge';
import { worker } from '../worker/client';
import type { LiveNews } from '../worker/workbench';
import { analysisOptions } from './analysis-options';
import { settings, status, tapeLength } from './app';
import { showError } from './notices';
import { latestPartOf, openRuns, putRun } from './runs';

const READ_BYTES = 512 * 1024;
/** Rows in mid-trial give no point, so they may gather for this long. The trial's end changes the status. */
const ROWS_REST_MS = 100;

/** The run that the capture feeds, and a count that grows whenever it has been fed. */
export const liveRun = signal<{ id: string; name: string; lostRows: number } | null>(null);
/** The entry in the list of runs that it adds to. */
export const liveEntryId = computed(() => latestPartOf(liveRun.value?.id));
export const liveProgress = signal(0);
/** For each capture whose columns are not beyond doubt, by the id of its run. */
export const liveQuestions = signal<Record<string, LiveQuestion & { label: string }>>({});
const replays = signal(0);

/** Analyses the captures again, from their first byte. */
export function replayCaptures(): void {
  replays.value++;
}

function noteQuestion(take: Take, asked: LiveQuestion | null): void {
  const { [runIdOf(take)]: before, ...others } = liveQuestions.peek();
  if (before?.question.signature === asked?.question.signature && before?.pressing === asked?.pressing)
    return;
  liveQuestions.value = asked ? { ...others, [runIdOf(take)]: { ...asked, label: take.name } } : others;
}

/** The user's choices for a capture, from before the page was reloaded. */
function keptChoices(id: string): RunChoices | undefined {
  const logPath = status.peek().takes.find((take) => runIdOf(take) === id)?.logPath;
  return settings.peek().workspace.find(({ paths }) => paths[0] === logPath)?.runs[0];
}

/** Feeds the tape to the worker's pipeline. It may fall behind, but skips nothing that still exists. */
class Follower {
  private offset = 0;
  private options: AnalysisOptions | null = null;
  private replay = 0;
  private take: Take | null = null;
  private trials: Trial[] = [];
  private busy: Promise<void> | null = null;

  catchUp(): Promise<void> {
    this.busy ??= this.stepToEnd().finally(() => (this.busy = null));
    return this.busy;
  }

  /** The tape's length is told only now and then, so this asks for it. */
  async catchUpWithBoard(): Promise<void> {
    tapeLength.value = Math.max(await request('tapeLength'), tapeLength.peek());
    await this.busy;
    await this.catchUp();
  }

  private async stepToEnd(): Promise<void> {
    while (await this.step());
  }

  private async step(): Promise<boolean> {
    if (this.options !== analysisOptions.peek() || this.replay !== replays.peek()) {
      [this.options, this.replay, this.offset, this.take] = [analysisOptions.peek(), replays.peek(), 0, null];
    }
    const { take } = this;
    const end = status.peek().takes.find(({ id }) => id === take?.id)?.end;
    if (typeof end === 'number' && this.offset >= end) await this.finish();
    else if (this.offset < tapeLength.peek()) await this.feed(this.options);
    else return false;
    return true;
  }

  private async feed(options: AnalysisOptions): Promise<void> {
    const { start, bytes, take } = await request('readTape', this.offset, this.offset + READ_BYTES);
    const skipped = start > this.offset;
    if (skipped)
      showError('Part of the capture was not logged and is no longer in memory, so it is not plotted anew.');
    if (take && (take.id !== this.take?.id || skipped)) {
      await this.finish();
      [this.take, this.trials] = [take, []];
      liveRun.value = { id: runIdOf(take), name: take.name, lostRows: 0 };
      const choices = openRuns.peek().find(({ id }) => id === runIdOf(take)) ?? keptChoices(runIdOf(take));
      await worker().beginLive(runIdOf(take), take, start, { ...options, reversed: choices?.reversed });
    }
    this.offset = start + bytes.length;
    this.publish(await worker().feedLive(transfer(bytes, [bytes.buffer])));
  }

  private async finish(): Promise<void> {
    if (!this.take) return;
    this.publish(await worker().endLive());
    this.take = null;
    liveRun.value = null;
  }

  private publish({ run: update, asked }: LiveNews): void {
    liveProgress.value++;
    if (this.take) noteQuestion(this.take, asked);
    if (!update || !this.take) return;
    const id = runIdOf(this.take);
    this.trials = this.trials.concat(update.trials);
    const lostRows = this.trials.reduce((sum, trial) => sum + trial.lostRows, 0);
    liveRun.value = { id, name: update.name, lostRows };
    // A run that the user has removed comes back only while it is still being captured.
    const removed = sessionStorage.getItem(id) !== null && !openRuns.peek().some((open) => open.id === id);
    const isOver = status.peek().takes.some((take) => runIdOf(take) === id && take.end !== null);
    if (!isOver) sessionStorage.removeItem(id);
    if (!(removed && isOver)) putRun(id, id, unwrapRun({ ...update, trials: this.trials }), keptChoices(id));
  }
}

export function runIdOf(take: Take): string {
  return `take:${take.id}`;
}

const follower = new Follower();

/** Resolves once all that the board has sent so far is in the open runs. */
export function caughtUp(): Promise<void> {
  return follower.catchUpWithBoard();
}

/** Starts from the tape's first byte, so a reloaded window gets all its plots back. */
export function followCapture(): void {
  let resting: number | undefined;
  const follow = (): void => {
    clearTimeout(resting);
    resting = undefined;
    queueMicrotask(() => follower.catchUp().catch(showError));
  };
  effect(() => {
    [status.value, analysisOptions.value, replays.value];
    follow();
  });
  tapeLength.subscribe(() => {
    if (status.peek().board.inTrial) resting ??= window.setTimeout(follow, ROWS_REST_MS);
    else follow();
  });
}
