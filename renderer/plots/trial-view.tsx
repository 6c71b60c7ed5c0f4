import { computed, useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useCallback, useMemo } from 'preact/hooks';
import { messageOf } from '../../shared/errors';
import { safeName } from '../../shared/formats/names';
import type { TrialDetail } from '../../shared/pipeline/trial-detail';
import type { ShownRun } from '../../shared/plots/bode';
import type { Theme } from '../../shared/plots/figure';
import { spectraFigure, trialFigure } from '../../shared/plots/trial';
import { runLabel, type Trial } from '../../shared/run';
import { MeasureAgain } from '../controls/sweep-bar';
import { liveProgress, liveRun } from '../state/live';
import { selectedRun, selectRun, setExcluded } from '../state/runs';
import { pickedTrial, showTrial } from '../state/view';
import { worker } from '../worker/client';
import { Empty } from './empty';
import { pacer } from './paced';
import { Plot } from './plot';
import { WarningList } from './warning-list';

const RUNNING_REFRESH_MS = 250;

interface Shown {
  label: string;
  /** Missing for the running trial. */
  trial?: Trial;
  /** Text says why there is none. */
  detail: TrialDetail | string;
}

/** The picked trial, or else the selected run's latest. */
export const currentTrial = computed((): Trial | undefined => {
  const shown = selectedRun.value;
  const picked = pickedTrial.value?.runId === shown?.id ? pickedTrial.value : null;
  return shown?.run.trials.find(({ name }) => name === picked?.name) ?? shown?.run.trials.at(-1);
});

const following = computed(
  () =>
    !!liveRun.value && !pickedTrial.value && (selectedRun.value?.id ?? liveRun.value.id) === liveRun.value.id,
);

export function trialLabel({ run }: ShownRun, trial: Trial): string {
  return `${runLabel(run)} ${trial.name}`;
}

async function fetchShown(
  shown: ShownRun | undefined,
  trial: Trial | undefined,
  follow: boolean,
): Promise<Shown | null> {
  const running = follow ? await worker().runningDetail() : null;
  if (running)
    return { label: `${shown ? runLabel(shown.run) : liveRun.peek()?.name} running`, detail: running };
  if (!shown || !trial) return null;
  const detail = await worker().detail(shown.id, trial.name).catch(messageOf);
  return {
    label: trialLabel(shown, trial),
    trial,
    detail: detail ?? 'An fff table holds no samples to draw.',
  };
}

function TrialPlots({ label, detail }: { label: string; detail: TrialDetail }): JSX.Element {
  const time = useCallback((theme: Theme) => trialFigure(detail, label, theme), [detail]);
  const spectra = useCallback((theme: Theme) => spectraFigure(detail, label, theme), [detail]);
  return (
    <div class="plot-pair">
      <Plot name={`${safeName(label)}-time`} figure={time} />
      <Plot name={`${safeName(label)}-spectra`} figure={spectra} />
    </div>
  );
}

function TrialPicker({ shown, trial }: { shown: ShownRun; trial?: Trial }): JSX.Element {
  const { trials } = shown.run;
  const index = trial ? trials.findIndex(({ name }) => name === trial.name) : trials.length;
  const step = (label: string, other: Trial | undefined): JSX.Element => (
    <button type="button" disabled={!other} onClick={() => other && showTrial(shown.id, other.name)}>
      {label}
    </button>
  );
  return (
    <>
      {step('Previous', trials[index - 1])}
      <select
        aria-label="Trial"
        value={trial?.name ?? ''}
        onChange={(event) => showTrial(shown.id, event.currentTarget.value)}
      >
        {!trial && <option value="">running</option>}
        {trials.map(({ name, frequencyHz }) => (
          <option key={name} value={name}>
            {frequencyHz === null ? name : `${name}: ${frequencyHz} Hz`}
          </option>
        ))}
      </select>
      {step('Next', trials[index + 1])}
      {trial && <MeasureAgain shown={shown} trial={trial} />}
      {trial && (
        <label>
          <input
            type="checkbox"
            checked={shown.excluded.includes(trial.name)}
            onChange={(event) => setExcluded(shown, trial.name, event.currentTarget.checked)}
          />
          Exclude
        </label>
      )}
    </>
  );
}

export function TrialView(): JSX.Element {
  const current = useSignal<Shown | null>(null);
  const pace = useMemo(() => pacer(1, RUNNING_REFRESH_MS), []);
  useSignalEffect(() => {
    const [shown, trial, follow] = [selectedRun.value, currentTrial.value, following.value];
    if (follow) liveProgress.value;
    pace(async () => {
      current.value = await fetchShown(shown, trial, follow);
    });
  });
  if (!current.value) return selectedRun.value ? <div class="view" /> : <Empty />;
  const { label, trial, detail } = current.value;
  return (
    <div class="view scrolls">
      <div class="options">
        <b>{label}</b>
        {selectedRun.value && <TrialPicker shown={selectedRun.value} trial={trial} />}
        {liveRun.value && !following.value && (
          <button
            type="button"
            onClick={() => {
              selectRun(liveRun.value?.id ?? '');
              pickedTrial.value = null;
            }}
          >
            Follow live
          </button>
        )}
      </div>
      <WarningList warnings={trial?.warnings ?? []} />
      {typeof detail === 'string' ? (
        <p class="empty">{detail}</p>
      ) : (
        <TrialPlots label={label} detail={detail} />
      )}
    </div>
  );
}
