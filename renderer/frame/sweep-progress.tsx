import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { type Plan, sweepDurationS, trialDurationS } from '../../shared/board/plan';
import { isSimulated } from '../../shared/link/address';
import { session, status } from '../state/app';
import { boardPlan, waitText } from '../state/board';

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
      <progress aria-label="Sweep" value={1 - leftS / totalS} />
      <span>{waitText(leftS)} left</span>
    </>
  );
}

/** Which trial is running, and how long is left if the board has told its plan. */
export function SweepProgress(): JSX.Element | null {
  const { inTrial, progress, trialsBegun, frequencyHz } = status.value.board;
  if (!inTrial && !progress) return null;
  return (
    <span class="sweep-progress">
      <b>
        Trial {progress ? `${progress.trial} of ${progress.of}` : trialsBegun}
        {frequencyHz ? `, ${frequencyHz} Hz` : ''}
      </b>
      {progress && boardPlan.value && <Progress plan={boardPlan.value} {...progress} />}
    </span>
  );
}
