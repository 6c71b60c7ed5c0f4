import type { JSX } from 'preact';
import { COPIES, type Copy, copiesOf, copyText } from '../../shared/model/copy-text';
import type { FitResult, OutputModel } from '../../shared/model/fit-runs';
import { MOST_POLES } from '../../shared/model/forms';
import { basisText, comparisonText, estimateText, qualityTexts } from '../../shared/model/model-text';
import { fitTitle } from '../../shared/plots/model';
import { request } from '../bridge';
import { Button } from '../controls/buttons';
import { Choice, NumberField, TextField } from '../controls/fields';
import { Details, Group, View } from '../controls/panel';
import { StudyPlots, useModelledStudy } from '../plots/study-plots';
import { showDone } from '../state/notices';
import { chooseForm, formChoice, taskFinder } from '../state/rig';
import { selectedRun } from '../state/runs';
import { changeView, designedOutput, hasPoints, typedModel, view } from '../state/study';
import { simulatedTrial } from '../state/trial';
import { Cautions } from './causes';
import { Empty } from './empty';
import { ModelAnswer, StepAnswer } from './model-answer';
import { NormaliseControl } from './normalise-control';
import { OutputChoice } from './output-choice';
import { TrialPicker } from './trial-picker';

const FORMS = {
  motor: 'Motor',
  'motor-friction': 'Motor with friction',
  'first-order': 'First order',
  'second-order': 'Second order',
  general: 'General',
};

function FormControls({ fitted }: { fitted?: OutputModel }): JSX.Element {
  const { model, poles, zeros } = formChoice.value;
  const auto = model === 'auto' && fitted ? `Auto: ${FORMS[fitted.model].toLowerCase()}` : 'Auto';
  const order = { whole: true, size: 1 };
  return (
    <>
      <div class="stacked-fields">
        <Choice
          label="Form"
          value={model}
          options={{ auto, ...FORMS }}
          onChange={(form) => chooseForm({ model: form })}
        />
      </div>
      {model === 'general' && (
        <div class="row">
          <NumberField
            {...order}
            label="Poles"
            value={poles}
            range={[1, MOST_POLES]}
            onChange={(count) => chooseForm({ poles: count, zeros: Math.min(zeros, count) })}
          />
          <NumberField
            {...order}
            label="Zeros"
            value={zeros}
            range={[0, poles]}
            onChange={(count) => chooseForm({ zeros: count })}
          />
        </div>
      )}
      <NormaliseControl setting="normaliseFit" />
    </>
  );
}

function ModelDetails({ model, fit }: { model: OutputModel; fit: FitResult }): JSX.Element {
  const copy = async (how: Copy): Promise<void> => {
    const { firmware } = taskFinder()(model);
    const inCommands = fit.nominalVolts !== null && model.magnitudeUnit.endsWith('per command unit');
    const voltsPerUnit = inCommands ? (fit.nominalVolts ?? 0) / firmware.limit : null;
    await request('writeClipboard', copyText(model, how, { tickS: firmware.tickS, voltsPerUnit }));
    showDone(`Copied the model of ${model.name} as ${COPIES[how]}.`);
  };
  return (
    <Details>
      <Cautions texts={[...model.warnings, ...fit.warnings]} />
      <p>{model.formula}</p>
      <ul class="causes" aria-label="Parameters">
        {model.estimates.map((estimate) => (
          <li key={estimate.key}>
            <b>{estimate.label}</b> {estimateText(estimate)}
          </li>
        ))}
      </ul>
      <p class="remark">
        {fitTitle(`Fitted to ${basisText(model)}`, fit)}, with 95% intervals. {qualityTexts(model).join(' ')}{' '}
        {comparisonText(model)}
      </p>
      <h3>Copy as</h3>
      <div class="copies">
        {copiesOf(model).map((how) => (
          <Button key={how} label={COPIES[how]} onClick={() => copy(how)} />
        ))}
      </div>
      <div class="stacked-fields">
        <TextField
          label="Also draw"
          value={view.value.typedModel}
          placeholder="0.09 / (s (0.06 s + 1))"
          onChange={(text) => changeView({ typedModel: text })}
        />
      </div>
      <Cautions texts={typeof typedModel.value === 'string' ? [typedModel.value] : []} />
    </Details>
  );
}

/** Why there is no model to show, with the way back from a form that needs more points. */
export function NoModel({ fit }: { fit?: FitResult | null }): JSX.Element {
  if (!fit || fit.outputs.length > 0)
    return (
      <p class="empty" aria-busy="true">
        Fitting…
      </p>
    );
  return (
    <div class="empty">
      <h2>No model yet</h2>
      {fit.warnings.map((text) => (
        <p key={text}>{text}</p>
      ))}
      <FormControls />
    </div>
  );
}

export function ModelView(): JSX.Element {
  const study = useModelledStudy({ simulation: true });
  if (!hasPoints.value) return <Empty />;
  const model = study?.fit && designedOutput(study.fit);
  if (!study?.fit || !model) return <NoModel fit={study?.fit} />;
  const hasPointsToDraw = study.fit.outputs.some(({ points }) => points.length > 0);
  const simulated = study.simulation && { simulated: 'In time' };
  const titles = hasPointsToDraw
    ? { model: 'Model', ...simulated, residuals: 'Residuals' }
    : { ...simulated, model: 'Model' };
  const shown = selectedRun.value;
  const hasChoiceOfTrial = study.runs.flatMap(({ run }) => run.trials).length > 1;
  return (
    <View plots={<StudyPlots study={study} titles={titles} />}>
      <ModelAnswer model={model} />
      <Group>
        <OutputChoice model={model} outputs={study.fit.outputs} />
        <FormControls fitted={model} />
      </Group>
      {study.simulation && shown && hasChoiceOfTrial && (
        <Group title="The trial that is shown in time">
          <TrialPicker shown={shown} trial={simulatedTrial.value} />
        </Group>
      )}
      {model.inTime && <StepAnswer {...model.inTime} />}
      <ModelDetails model={model} fit={study.fit} />
    </View>
  );
}
