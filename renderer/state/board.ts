import { computed } from '@preact/signals';
import { DEFAULT_PLAN } from '../../shared/board/plan';
import { batteryLimits } from '../../shared/common/course-rig';
import { formatDuration } from '../../shared/common/text';
import { isSimulated } from '../../shared/link/address';
import { linkState, motorState, session, status } from './app';
import { computedByValue } from './by-value';

/** The board's plan while it is connected and takes text commands. */
export const boardPlan = computed(() => (linkState.value === 'open' ? status.value.board.plan : null));
/** The rig that the connected board has announced. */
export const boardRig = computedByValue(() => (linkState.value === 'open' ? status.value.board.rig : null));
export const takesCommandsNow = computed(() => boardPlan.value !== null && motorState.value === 'idle');
/** The band that a sweep is going through. The course's sketch does not tell its own, which is the default's. */
export const sweepBandHz = computedByValue((): [number, number] | null => {
  const { lowHz, highHz } = boardPlan.value ?? DEFAULT_PLAN;
  return motorState.value === 'idle' || status.value.board.experiment ? null : [lowHz, highHz];
});
export const liveVolts = computed(() => (linkState.value === 'closed' ? null : status.value.board.volts));
export const isBatteryLow = computed(
  () => (liveVolts.value ?? Number.POSITIVE_INFINITY) < batteryLimits(status.value.board.rig).rechargeVolts,
);

/** The time that the user will wait, which is shorter for the simulated robot. */
export function waitText(boardSeconds: number): string {
  return formatDuration(boardSeconds / (isSimulated(session.value) ? session.value.simulationSpeed : 1));
}
