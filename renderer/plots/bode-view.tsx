import type { JSX } from 'preact';
import { normalisingNotes } from '../../shared/compare/normalise';
import { MOST_TRIALS_DRAWN } from '../../shared/plots/bode';
import { RADIANS_PER_COMMAND } from '../../shared/run';
import { Check, Choice } from '../controls/fields';
import { changeView, plainStudy } from '../state/study';
import { Empty } from './empty';
import { NormaliseControl } from './normalise-control';
import { StudyPlot } from './study-plot';

export function BodeView(): JSX.Element {
  const study = plainStudy.value;
  const { units } = study;
  const runs = study.runs.map(({ run }) => run);
  if (!runs.some((run) => run.trials.some((trial) => trial.outputs.length || trial.curves))) return <Empty />;
  const remarks = study.nominalVolts === null ? [] : normalisingNotes(runs);
  if (runs.some((run) => run.trials.length > MOST_TRIALS_DRAWN)) {
    remarks.push(
      `The latest ${MOST_TRIALS_DRAWN} trials of a run are drawn. The table and its exports have all.`,
    );
  }
  return (
    <div class={study.spread && runs.length > 1 ? 'view scrolls tall' : 'view'}>
      <div class="options">
        <span class="unlabelled">
          <Choice
            label="Quantity"
            value={units.quantity}
            options={
              runs.every((run) => run.magnitudeUnit === RADIANS_PER_COMMAND)
                ? { angle: 'angle', velocity: 'velocity' }
                : { angle: 'output', velocity: 'its rate' }
            }
            onChange={(quantity) => changeView({ quantity })}
          />
          <Choice
            label="Magnitude as"
            value={units.magnitude}
            options={{ ratio: 'ratio', dB: 'dB' }}
            onChange={(magnitude) => changeView({ magnitude })}
          />
          <Choice
            label="Frequency in"
            value={units.frequency}
            options={{ Hz: 'Hz', 'rad/s': 'rad/s' }}
            onChange={(frequency) => changeView({ frequency })}
          />
        </span>
        <NormaliseControl setting="normalisePlot" />
        {runs.length > 1 && (
          <Check label="Spread" value={study.spread} onChange={(spread) => changeView({ spread })} />
        )}
      </div>
      {remarks.length > 0 && <p class="remark">{remarks.join(' ')}</p>}
      <StudyPlot study={study} name="bode" />
    </div>
  );
}
