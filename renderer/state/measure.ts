import { computed, signal } from '@preact/signals';
import { isRefinable } from '../../shared/analysis/tones-of-multisine';
import { type Measurement, measurementDurationS } from '../../shared/board/measurement';
import { type Bench, refine, refineBoundS } from '../../shared/board/refine';
import type { BoardRig } from '../../shared/common/board-rig';
import { messageOf } from '../../shared/common/errors';
import type { Experiment } from '../../shared/common/experiment';
import { withoutTrials } from '../../shared/common/run';
import { request } from '../bridge';
import { motorState } from './app';
import { boardRig } from './board';
import { caughtUp, liveEntryId } from './live';
import { dismissText, showDone, showRemark } from './notices';
import { listedRuns } from './runs';

/** Whether a board that runs experiments is connected and at rest. */
export const canMeasure = computed(() => boardRig.value !== null && motorState.value === 'idle');

/** Why the last measurement failed, which is old news once another begins. */
let lastFault = '';

/**
 * Resolves, once its trials are among the open runs, to whether it ran to its end. Rejects with the board's refusal.
 * `series` is from the request `beginSeries`.
 */
export async function measure(what: Measurement, series?: number): Promise<boolean> {
  dismissText(lastFault);
  const isDone = await request('measure', what, series).catch((error) => {
    lastFault = messageOf(error);
    throw error;
  });
  await caughtUp();
  return isDone;
}

/** What the capture has given so far, less the trials that the user has excluded. */
export const measuredRun = computed(() => {
  const entry = listedRuns.value.find(({ id }) => id === liveEntryId.value);
  return entry && withoutTrials(entry.run, entry.whole.excluded);
});

/** While refining, the tones that are still planned, from the one that is running. */
export const plannedTones = signal<Experiment[] | null>(null);

export function longestRefineS(rig: BoardRig): number {
  const hasMultisine = measuredRun.value?.trials.some(isRefinable);
  return refineBoundS(rig) + (hasMultisine ? 0 : measurementDurationS('quick', rig));
}

/** The motors count as running throughout, so that a stop calls off whatever is left of the work. */
export async function inSeries(work: (series: number) => Promise<void>): Promise<void> {
  const series = await request('beginSeries');
  if (series === null) return;
  try {
    await caughtUp();
    await work(series);
  } finally {
    await request('endSeries', series);
  }
}

export async function refineLive(precision: number): Promise<void> {
  const rig = boardRig.peek();
  if (!rig) return;
  await inSeries(async (series) => {
    const bench: Bench = { rig, run: () => measuredRun.peek(), measure: (what) => measure(what, series) };
    const { end, text } = await refine(bench, precision, ({ tones }) => (plannedTones.value = tones));
    (end === 'reached' ? showDone : showRemark)(text);
  }).finally(() => (plannedTones.value = null));
}
