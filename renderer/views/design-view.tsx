import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { firmwareText, MARGIN_HEADINGS, marginRows, stepText } from '../../shared/control/design-text';
import { type Pid, suggestPid } from '../../shared/control/pid';
import { messageOf } from '../../shared/errors';
import type { OutputModel } from '../../shared/model/fit-runs';
import { fitTitle } from '../../shared/plots/model';
import type { Study } from '../../shared/plots/study-figures';
import { RADIANS_PER_COMMAND } from '../../shared/run';
import { Choice, NumberField } from '../controls/fields';
import { View } from '../controls/panel';
import { StudyPlots, useModelledStudy } from '../plots/study-plots';
import { settings } from '../state/app';
import { shownRuns } from '../state/runs';
import { changeView, designedOutput, view } from '../state/study';
import { Cautions } from './causes';
import { Empty } from './empty';

const GAINS: Record<keyof Pid, string> = { kp: 'Kp', ki: 'Ki', kd: 'Kd' };

function GainControls({ model, outputs }: { model: OutputModel; outputs: OutputModel[] }): JSX.Element {
  const refusal = useSignal<string[]>([]);
  const { pid, crossoverHz, phaseMarginDeg, stepSize } = view.value;
  const suggest = async (): Promise<void> => {
    // A field that was being typed in has only now sent its value. This waits for that to land.
    await changeView({});
    try {
      if (model.parameters.gain !== undefined && !model.estimates[0].determined) {
        const best = model.comparison[0].model;
        throw new Error(
          `The ${model.model} form's gain cannot be told from these data. Try the ${best} form, in the Model view.`,
        );
      }
      const gains = suggestPid(model.transferFunction, view.value.crossoverHz, view.value.phaseMarginDeg);
      const [kp, ki, kd] = [gains.kp, gains.ki, gains.kd].map((gain) => Number(gain.toPrecision(4)));
      refusal.value = [];
      await changeView({ pid: { kp, ki, kd } });
    } catch (error) {
      refusal.value = [messageOf(error)];
    }
  };
  return (
    <>
      <div class="options">
        <Choice
          label="For"
          value={model.name}
          options={Object.fromEntries(outputs.map(({ name }) => [name, name]))}
          onChange={(designOutput) => changeView({ designOutput })}
        />
        <NumberField
          label="Crossover (Hz)"
          value={crossoverHz}
          range={[0.001, 100]}
          size={3}
          onChange={(hz) => changeView({ crossoverHz: hz })}
        />
        <NumberField
          label="Phase margin (°)"
          value={phaseMarginDeg}
          range={[1, 120]}
          size={3}
          onChange={(deg) => changeView({ phaseMarginDeg: deg })}
        />
        <button type="button" onClick={suggest}>
          Suggest
        </button>
      </div>
      <div class="options">
        {(Object.keys(GAINS) as (keyof Pid)[]).map((key) => (
          <NumberField
            key={key}
            label={GAINS[key]}
            value={pid[key]}
            range={[-1e9, 1e9]}
            size={5}
            onChange={(gain) => changeView({ pid: { ...view.value.pid, [key]: gain } })}
          />
        ))}
        <NumberField
          label={model.magnitudeUnit === RADIANS_PER_COMMAND ? 'Step (rad)' : 'Step'}
          value={stepSize}
          range={[1e-6, 1e9]}
          size={3}
          onChange={(size) => changeView({ stepSize: size })}
        />
      </div>
      <Cautions texts={refusal.value} />
    </>
  );
}

function Outcome({ study }: { study: Study }): JSX.Element {
  if (!study.design || !study.fit)
    return <p class="empty">Type PID gains, or choose a crossover and click Suggest.</p>;
  const { model, result } = study.design;
  const inRadians = model.magnitudeUnit === RADIANS_PER_COMMAND;
  return (
    <>
      {!result.stable && (
        <div class="banner alarm" role="alert">
          <p>{result.warnings[0]}</p>
        </div>
      )}
      <Cautions texts={result.warnings.slice(result.stable ? 0 : 1)} />
      <div class="card">
        <table class="numbers words" aria-label="Margins">
          <thead>
            <tr>
              {MARGIN_HEADINGS.map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {marginRows(result).map((row) => (
              <tr key={row[0]}>
                {row.map((cell, column) => (
                  <td key={MARGIN_HEADINGS[column]}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        <p class="muted">
          {fitTitle(`From the ${model.model} model`, study.fit)}. The gains above act on{' '}
          {inRadians ? 'radians' : 'output units'} and seconds. {stepText(result)}
        </p>
        <pre class="keeps-lines">
          {firmwareText(result, model.magnitudeUnit, settings.value.analysis.countsPerTurn)}
        </pre>
      </div>
    </>
  );
}

export function DesignView(): JSX.Element {
  const study = useModelledStudy(true);
  if (shownRuns.value.length === 0) return <Empty />;
  if (!study?.fit) return <p class="empty">Fitting…</p>;
  const model = designedOutput(study.fit);
  if (!model) return <p class="empty">A design needs a model. {study.fit.warnings.at(-1)}</p>;
  return (
    <View
      plots={
        <StudyPlots
          study={study}
          titles={{ step: 'Step', loop: 'Open loop', nyquist: 'Nyquist' }}
          pairFromPx={680}
        />
      }
    >
      <GainControls model={model} outputs={study.fit.outputs} />
      <Outcome study={study} />
    </View>
  );
}
