import type { JSX } from 'preact';
import type { OutputModel } from '../../shared/model/fit-runs';
import { MOST_POLES } from '../../shared/model/forms';
import {
  comparisonText,
  estimateText,
  LANGUAGES,
  type Language,
  modelText,
} from '../../shared/model/model-text';
import { plural } from '../../shared/text';
import { request } from '../bridge';
import { Choice, NumberField, TextField } from '../controls/fields';
import { View } from '../controls/panel';
import { StudyPlots, useModelledStudy } from '../plots/study-plots';
import { showDone } from '../state/notices';
import { shownRuns } from '../state/runs';
import { changeView, typedModel, view } from '../state/study';
import { Cautions } from './causes';
import { Empty } from './empty';
import { NormaliseControl } from './normalise-control';

const FORMS = {
  motor: 'motor',
  'first-order': 'first order',
  'second-order': 'second order',
  general: 'general',
};

function FormControls(): JSX.Element {
  const { model, poles, zeros } = view.value;
  const order = { whole: true, size: 1 };
  return (
    <div class="options">
      <Choice label="Form" value={model} options={FORMS} onChange={(form) => changeView({ model: form })} />
      {model === 'general' && (
        <>
          <NumberField
            {...order}
            label="Poles"
            value={poles}
            range={[1, MOST_POLES]}
            onChange={(count) => changeView({ poles: count, zeros: Math.min(zeros, count) })}
          />
          <NumberField
            {...order}
            label="Zeros"
            value={zeros}
            range={[0, poles]}
            onChange={(count) => changeView({ zeros: count })}
          />
        </>
      )}
      <NormaliseControl setting="normaliseFit" />
    </div>
  );
}

function ModelCard({ model }: { model: OutputModel }): JSX.Element {
  const copy = async (language: Language): Promise<void> => {
    await request('writeClipboard', modelText(model.transferFunction, language));
    showDone(`Copied the model of ${model.name} as ${LANGUAGES[language]}.`);
  };
  return (
    <section class="card" aria-label={`Model of ${model.name}`}>
      <p>
        <b>{model.name}</b>: {model.formula}
      </p>
      <dl>
        {model.estimates.flatMap((estimate) => [
          <dt key={estimate.key}>{estimate.label}</dt>,
          <dd key={`${estimate.key} value`}>{estimateText(estimate)}</dd>,
        ])}
      </dl>
      <p class="muted">
        {plural(model.points.length, 'point')}, ± 95%. {comparisonText(model)}
      </p>
      <Cautions texts={model.warnings} />
      <p>
        Copy as
        {(Object.keys(LANGUAGES) as Language[]).map((language) => (
          <button key={language} type="button" class="link" onClick={() => copy(language)}>
            {LANGUAGES[language]}
          </button>
        ))}
      </p>
    </section>
  );
}

export function ModelView(): JSX.Element {
  const study = useModelledStudy(false);
  if (shownRuns.value.length === 0) return <Empty />;
  const outputs = study?.fit?.outputs ?? [];
  return (
    <View plots={study && <StudyPlots study={study} titles={{ model: 'Model', residuals: 'Residuals' }} />}>
      <FormControls />
      {!study && <p class="empty">Fitting…</p>}
      <Cautions texts={study?.fit?.warnings ?? []} />
      <div class="cards">
        {outputs.map((model) => (
          <ModelCard key={model.name + model.magnitudeUnit} model={model} />
        ))}
      </div>
      {study && outputs.length > 0 && (
        <>
          <div class="options stretches">
            <TextField
              label="Also draw"
              value={view.value.typedModel}
              placeholder="0.09 exp(-0.001 s) / (s (0.06 s + 1))"
              onChange={(text) => changeView({ typedModel: text })}
            />
          </div>
          <Cautions texts={typeof typedModel.value === 'string' ? [typedModel.value] : []} />
        </>
      )}
    </View>
  );
}
