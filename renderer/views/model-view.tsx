import type { JSX } from 'preact';
import { Z_95 } from '../../shared/common/run';
import { percent, prefixed, readable } from '../../shared/common/text';
import type { Estimate, FitResult, OutputModel } from '../../shared/model/fit-runs';
import { MOST_POLES } from '../../shared/model/forms';
import {
  basisText,
  comparisonText,
  estimateText,
  LANGUAGES,
  type Language,
  modelText,
  qualityTexts,
} from '../../shared/model/model-text';
import { fitTitle } from '../../shared/plots/model';
import { request } from '../bridge';
import { Choice, NumberField, TextField } from '../controls/fields';
import { BigFigure, Details, Figures, Group, VerdictLine, View } from '../controls/panel';
import { StudyPlots, useModelledStudy } from '../plots/study-plots';
import { showDone } from '../state/notices';
import { chooseForm, formChoice } from '../state/rig';
import { changeView, designedOutput, hasPoints, typedModel, view } from '../state/study';
import { Cautions } from './causes';
import { Empty } from './empty';
import { NormaliseControl } from './normalise-control';
import { OutputChoice } from './output-choice';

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

function Parameter({ estimate }: { estimate: Estimate }): JSX.Element {
  const { value, sigma, unit, determined } = estimate;
  const label = estimate.label[0].toUpperCase() + estimate.label.slice(1);
  if (!determined) return <BigFigure label={label} value="–" note="not determined" tone="doubt" />;
  const spread = Z_95 * sigma;
  const interval =
    spread < Math.abs(value)
      ? percent(spread / Math.abs(value))
      : Object.values(prefixed(spread, unit, 2)).join(' ');
  // A gain's unit is too long to stand here, and is under Details.
  const shown =
    unit === 's'
      ? prefixed(value, unit)
      : { value: readable(value), unit: estimate.key === 'gain' ? '' : unit };
  return <BigFigure label={label} {...shown} note={`± ${interval}`} />;
}

function Answer({ model }: { model: OutputModel }): JSX.Element {
  const { cornerHz, estimates } = model;
  const isLong = model.model === 'general' || model.model === 'second-order';
  // The corner stands for a natural frequency, and the formula for a general form's coefficients.
  const shown = estimates.filter(({ key }) =>
    model.model === 'general' ? key === 'delayS' : key !== 'naturalFrequencyRadPerS',
  );
  return (
    <>
      <VerdictLine {...model.verdict} />
      <section
        class={isLong ? 'formula long' : 'formula'}
        aria-label={`Model of ${model.name}`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a long formula scrolls, by keyboard too
        tabIndex={0}
        // It is made from numbers alone.
        dangerouslySetInnerHTML={{ __html: model.mathml ?? '' }}
      />
      <Figures>
        <BigFigure
          label="Corner frequency"
          {...(cornerHz === null ? { value: '–', note: 'not determined' } : prefixed(cornerHz, 'Hz'))}
        />
        {shown.map((estimate) => (
          <Parameter key={estimate.key} estimate={estimate} />
        ))}
      </Figures>
    </>
  );
}

function ModelDetails({ model, fit }: { model: OutputModel; fit: FitResult }): JSX.Element {
  const copy = async (language: Language): Promise<void> => {
    await request('writeClipboard', modelText(model.transferFunction, language));
    showDone(`Copied the model of ${model.name} as ${LANGUAGES[language]}.`);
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
      <p>
        Copy as
        {(Object.keys(LANGUAGES) as Language[]).map((language) => (
          <button key={language} type="button" class="link" onClick={() => copy(language)}>
            {LANGUAGES[language]}
          </button>
        ))}
      </p>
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
  const study = useModelledStudy(false);
  if (!hasPoints.value) return <Empty />;
  const model = study?.fit && designedOutput(study.fit);
  if (!study?.fit || !model) return <NoModel fit={study?.fit} />;
  return (
    <View plots={<StudyPlots study={study} titles={{ model: 'Model', residuals: 'Residuals' }} />}>
      <Answer model={model} />
      <Group>
        <OutputChoice model={model} outputs={study.fit.outputs} />
        <FormControls fitted={model} />
      </Group>
      <ModelDetails model={model} fit={study.fit} />
    </View>
  );
}
