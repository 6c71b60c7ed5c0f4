import { computed, signal } from '@preact/signals';
import { runLabel, type Trial } from '../../shared/common/run';
import type { ShownRun } from '../../shared/plots/paint';
import { liveEntryId } from './live';
import { selectedRun, selectRun } from './runs';
import { tab } from './view';

/** The trial in the Trial view. Null follows the running trial, or else the latest. */
const pickedTrial = signal<{ runId: string; name: string } | null>(null);

function pickedOr(index: number): Trial | undefined {
  const shown = selectedRun.value;
  const picked = pickedTrial.value?.runId === shown?.id ? pickedTrial.value : null;
  return shown?.run.trials.find(({ name }) => name === picked?.name) ?? shown?.run.trials.at(index);
}

/** The picked trial, or else the selected run's latest. */
export const currentTrial = computed(() => pickedOr(-1));
/** Beside a model the first says more, as a sweep ends with motion of a few counts. */
export const simulatedTrial = computed(() => pickedOr(0));

export const followingLive = computed(
  () =>
    !!liveEntryId.value &&
    !pickedTrial.value &&
    (selectedRun.value?.id ?? liveEntryId.value) === liveEntryId.value,
);

export function trialLabel({ run }: ShownRun, trial: Trial): string {
  return `${runLabel(run)} ${trial.name}`;
}

export function pickTrial(runId: string, name: string): void {
  selectRun(runId);
  pickedTrial.value = { runId, name };
}

export function showTrial(runId: string, name: string): void {
  pickTrial(runId, name);
  tab.value = 'trial';
}

export function followLive(): void {
  selectRun(liveEntryId.value ?? '');
  pickedTrial.value = null;
  tab.value = 'trial';
}
