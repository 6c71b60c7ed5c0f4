import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { experimentDurationS } from '../../shared/board/experiments';
import { EXPERIMENT_TITLES } from '../../shared/board/measurement';
import { trialDurationsS } from '../../shared/board/progress';
import type { BoardState } from '../../shared/board/watcher';
import { isSimulated } from '../../shared/link/address';
import { session, status } from '../state/app';
import { waitText } from '../state/board';
import { plannedTones } from '../state/measure';

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function Progress({ durationsS, trial }: { durationsS: number[]; trial: number }): JSX.Element {
  const sinceTrialS = useSignal(0);
  useEffect(() => {
    const began = performance.now();
    const speed = isSimulated(session.peek()) ? session.peek().simulationSpeed : 1;
    const timer = setInterval(() => (sinceTrialS.value = (speed * (performance.now() - began)) / 1000), 250);
    return () => clearInterval(timer);
  }, []);
  const leftS = Math.max(sum(durationsS.slice(trial)), sum(durationsS.slice(trial - 1)) - sinceTrialS.value);
  return (
    <>
      <progress aria-label="Sweep" value={1 - leftS / sum(durationsS)} />
      <span>{waitText(leftS)} left</span>
    </>
  );
}

function titleOf({ progress, trialsBegun, experiment }: BoardState): string {
  const place = progress ? `${progress.trial} of ${progress.of}` : trialsBegun;
  if (!experiment) return `Trial ${place}`;
  return EXPERIMENT_TITLES[experiment.kind] + (progress && progress.of > 1 ? `, ${place}` : '');
}

/** Which trial is running, and how long is left if the board has said what it runs. */
export function SweepProgress(): JSX.Element | null {
  const { board } = status.value;
  const { inTrial, progress, trialsBegun, frequencyHz } = board;
  if (!inTrial && !progress) return null;
  const { rig } = board;
  const durationsS =
    (rig && plannedTones.value?.map((tone) => experimentDurationS(tone, rig))) ?? trialDurationsS(board);
  return (
    <span class="sweep-progress">
      <b>
        {plannedTones.value ? 'Refining' : titleOf(board)}
        {frequencyHz ? `, ${frequencyHz} Hz` : ''}
      </b>
      {progress && durationsS && (
        <Progress key={trialsBegun} durationsS={durationsS} trial={progress.trial} />
      )}
    </span>
  );
}
