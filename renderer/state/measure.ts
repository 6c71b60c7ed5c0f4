import { computed } from '@preact/signals';
import type { Measurement } from '../../shared/board/measurement';
import { request } from '../bridge';
import { motorState } from './app';
import { boardRig } from './board';
import { caughtUp } from './live';

/** Whether a board that runs experiments is connected and at rest. */
export const canMeasure = computed(() => boardRig.value !== null && motorState.value === 'idle');

/**
 * Resolves, once its trials are among the open runs, to whether it ran to its end. Rejects with the board's refusal.
 * `series` is from the request `beginSeries`.
 */
export async function measure(what: Measurement, series?: number): Promise<boolean> {
  const isDone = await request('measure', what, series);
  await caughtUp();
  return isDone;
}
