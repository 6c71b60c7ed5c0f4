import { computed, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { isSimulated } from '../../shared/address';
import { type Plan, sweepDurationS, trialDurationS } from '../../shared/board/plan';
import type { ShownRun } from '../../shared/plots/bode';
import type { Trial } from '../../shared/run';
import { formatDuration, plural } from '../../shared/text';
import { request } from '../bridge';
import { linkState, motorState, session, status } from '../state/app';
import { liveRun } from '../state/live';
import { dialog } from '../state/view';

/** The board's plan while it is connected and takes text commands. */
export const boardPlan = computed(() => (linkState.value === 'open' ? status.value.board.plan : null));
export const takesCommandsNow = computed(() => boardPlan.value !== null && motorState.value === 'idle');

/** The time that the user will wait, which is shorter for the simulated robot. */
export function waitText(boardSeconds: number): string {
  return formatDuration(boardSeconds / (isSimulated(session.value) ? session.value.simulationSpeed : 1));
}

function Progress({ plan, trial, of }: { plan: Plan; trial: number; of: number }): JSX.Element {
  const sinceTrialS = useSignal(0);
  useEffect(() => {
    const began = performance.now();
    const speed = isSimulated(session.peek()) ? session.peek().simulationSpeed : 1;
    sinceTrialS.value = 0;
    const timer = setInterval(() => (sinceTrialS.value = (speed * (performance.now() - began)) / 1000), 500);
    return () => clearInterval(timer);
  }, [trial]);
  // A sweep of one, where the plan has more, is a single frequency being measured again.
  const single =
    of !== plan.count ? trialDurationS(plan, status.value.board.frequencyHz ?? plan.lowHz) : null;
  const [totalS, fromHereS, afterS] = single
    ? [single, single, 0]
    : [0, trial - 1, trial].map((from) => sweepDurationS(plan, from));
  const leftS = Math.max(afterS, fromHereS - sinceTrialS.value);
  return (
    <>
      <span>
        Trial {trial} of {of}
      </span>
      <progress class="grow" aria-label="Sweep" value={1 - leftS / totalS} />
      <span>{waitText(leftS)} left</span>
    </>
  );
}

export function SweepBar(): JSX.Element | null {
  const plan = boardPlan.value;
  if (!plan) return null;
  const { progress } = status.value.board;
  return (
    <div class="sweep-bar">
      {progress ? (
        <Progress plan={plan} {...progress} />
      ) : (
        <>
          <span class="grow muted">
            {plural(plan.count, 'trial')}, {plan.lowHz} to {plan.highHz} Hz, {waitText(sweepDurationS(plan))}
          </span>
          <button type="button" onClick={() => (dialog.value = 'sweep')}>
            Sweep…
          </button>
        </>
      )}
    </div>
  );
}

export function MeasureAgain({ shown, trial }: { shown: ShownRun; trial: Trial }): JSX.Element | null {
  const { frequencyHz } = trial;
  if (!trial.flagged || frequencyHz === null || !takesCommandsNow.value || liveRun.value?.id !== shown.id)
    return null;
  return (
    <button
      type="button"
      class="link"
      title="Runs the motors at this frequency now"
      onClick={() => request('startMotors', frequencyHz)}
    >
      Measure again
    </button>
  );
}
