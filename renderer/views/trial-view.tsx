import { useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { messageOf } from '../../shared/common/errors';
import { safeName } from '../../shared/common/names';
import { runLabel, type Trial } from '../../shared/common/run';
import type { Theme } from '../../shared/plots/figure';
import type { ShownRun } from '../../shared/plots/paint';
import { type Paint, paintOf } from '../../shared/plots/paint';
import { spectraFigure, trialFigure } from '../../shared/plots/trial';
import type { TrialDetail } from '../../shared/reading/pipeline/trial-detail';
import { Button } from '../controls/buttons';
import { VerdictLine, View } from '../controls/panel';
import { pacer } from '../plots/paced';
import { PlotGroup } from '../plots/plot-group';
import { liveProgress, liveRun } from '../state/live';
import { selectedRun, shownRuns, wholeId } from '../state/runs';
import { currentTrial, followingLive, followLive, trialLabel } from '../state/trial';
import { worker } from '../worker/client';
import { Empty, Placeholder } from './empty';
import { TrialAnswer } from './trial-answer';
import { TrialPicker } from './trial-picker';

const RUNNING_REFRESH_MS = 250;

interface Shown {
  label: string;
  shown?: ShownRun;
  /** Missing for the running trial. */
  trial?: Trial;
  /** Text says why there is none. */
  detail: TrialDetail | string;
}

async function fetchShown(
  shown: ShownRun | undefined,
  trial: Trial | undefined,
  follow: boolean,
): Promise<Shown | null> {
  const running = follow ? await worker().runningDetail() : null;
  if (running)
    return { label: `${shown ? runLabel(shown.run) : liveRun.peek()?.name} running`, shown, detail: running };
  if (!shown || !trial) return null;
  const detail = await worker().detail(wholeId(shown.id), trial.name).catch(messageOf);
  return {
    label: trialLabel(shown, trial),
    shown,
    trial,
    detail: detail ?? 'This point is from a table of results.',
  };
}

function TrialPlots({
  label,
  detail,
  paint,
}: {
  label: string;
  detail: TrialDetail;
  paint: Paint;
}): JSX.Element {
  const plots = useMemo(
    () =>
      [
        { id: 'time', title: 'Time', make: trialFigure },
        { id: 'spectra', title: 'Spectra', make: spectraFigure },
      ].map(({ id, title, make }) => ({
        id,
        title,
        fileStem: `${safeName(label)}-${id}`,
        figure: (theme: Theme) => make(detail, label, paint, theme),
      })),
    [detail],
  );
  return <PlotGroup plots={plots} pairFromPx={1100} />;
}

export function TrialView(): JSX.Element {
  const current = useSignal<Shown | null>(null);
  const pace = useMemo(() => pacer(1, RUNNING_REFRESH_MS), []);
  useSignalEffect(() => {
    const [shown, trial, follow] = [selectedRun.value, currentTrial.value, followingLive.value];
    if (follow) liveProgress.value;
    pace(async () => {
      current.value = await fetchShown(shown, trial, follow);
    });
  });
  if (!current.value) return selectedRun.value ? <div class="view" aria-busy /> : <Empty />;
  const { label, trial, detail } = current.value;
  const shown = shownRuns.value.find(({ id }) => id === current.value?.shown?.id);
  const paint = paintOf(shown ?? { colour: 0 }, shownRuns.value);
  const plots =
    typeof detail === 'string' ? (
      <Placeholder title="There are no samples to draw">
        <p>{detail}</p>
      </Placeholder>
    ) : (
      <TrialPlots label={label} detail={detail} paint={paint} />
    );
  return (
    <View plots={plots}>
      {shown && <TrialPicker shown={shown} trial={trial} />}
      {shown && trial ? (
        <TrialAnswer shown={shown} trial={trial} paint={paint} />
      ) : (
        <VerdictLine tone="plain" headline="Running" advice="Its ratio and lag appear when it ends." />
      )}
      {liveRun.value && !followingLive.value && <Button label="Follow live" onClick={followLive} />}
    </View>
  );
}
