import type { JSX } from 'preact';
import { useCallback } from 'preact/hooks';
import { safeName } from '../../shared/formats/names';
import { bodeFigure, MOST_TRIALS_DRAWN, type PointId } from '../../shared/plots/bode';
import { PLAIN_UNITS } from '../../shared/plots/bode-axes';
import type { Theme } from '../../shared/plots/figure';
import { shownRuns } from '../state/runs';
import { showTrial } from '../state/view';
import { Empty } from './empty';
import { Plot } from './plot';

export function BodeView(): JSX.Element {
  const runs = shownRuns.value;
  const figure = useCallback((theme: Theme) => bodeFigure(runs, PLAIN_UNITS, theme), [runs]);
  if (!runs.some(({ run }) => run.trials.some((trial) => trial.outputs.length || trial.curves)))
    return <Empty />;
  return (
    <div class="view">
      {runs.some(({ run }) => run.trials.length > MOST_TRIALS_DRAWN) && (
        <p class="remark">
          The latest {MOST_TRIALS_DRAWN} trials of a run are drawn. The table and exports have all.
        </p>
      )}
      <Plot
        name={runs.length === 1 ? `${safeName(runs[0].run.name)}-bode` : 'bode'}
        figure={figure}
        onPick={(id) => id && showTrial(...(id as PointId))}
      />
    </div>
  );
}
