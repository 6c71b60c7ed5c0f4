import temml from 'temml';
import { prefixed, readable } from '../common/text';
import type { FitResult, OutputModel } from '../model/fit-runs';
import { basisText, comparisonText, estimateText, modelText, qualityTexts } from '../model/model-text';
import { modelLatex } from '../model/typeset';
import { fitTitle } from '../plots/model';
import type { Exhibits } from './exhibits';
import { Html, html, list } from './html';
import type { Finding } from './summary';

/** Only our own LaTeX comes here, never text from a user or file. */
export function formula(latex: string): Html {
  return new Html(temml.renderToString(latex, { displayMode: true }));
}

/** The formula stands for a general form's coefficients. */
function mainNumbers({ model, estimates, cornerHz }: OutputModel): Finding['numbers'] {
  const numbers = estimates
    .filter(({ key }) => model !== 'general' || key === 'delayS')
    .map(({ key, label, value, unit, determined }): Finding['numbers'][number] => {
      const name = label[0].toUpperCase() + label.slice(1);
      if (!determined) return { label: name, value: '–', note: 'not determined' };
      // A gain's unit is long, so it goes in small type.
      if (key === 'gain') return { label: name, value: readable(value), note: unit };
      return { label: name, ...(unit === 's' ? prefixed(value, unit) : { value: readable(value), unit }) };
    });
  return cornerHz === null ? numbers : [...numbers, { label: 'Corner', ...prefixed(cornerHz, 'Hz') }];
}

export function modelFinding(model: OutputModel): Finding {
  return { subject: `Model of ${model.name}`, verdict: model.verdict, numbers: mainNumbers(model) };
}

function outputPart(model: OutputModel, exhibits: Exhibits): Html {
  const rows = model.estimates.map((estimate) => [estimate.label, estimateText(estimate)]);
  const caption = `The ${model.model} form for ${model.name}, fitted to ${basisText(model)}.`;
  return html`<div class="together"><h3>Output: ${model.name} <span class="${model.verdict.tone}">(${model.verdict.headline})</span></h3>${formula(`G(s) = ${modelLatex(model)}`)}
${exhibits.table(caption, ['Parameter', 'Value, with its 95% interval'], rows)}${list(model.warnings)}</div>
<p>${[...qualityTexts(model), comparisonText(model)].join(' ')}</p><pre>${modelText(model.transferFunction, 'matlab')}</pre>`;
}

export function modelSection(fit: FitResult, exhibits: Exhibits): Html {
  return html`<h2>${fitTitle('Model', fit)}</h2>${list(fit.warnings)}${fit.outputs.map((model) => outputPart(model, exhibits))}
${exhibits.figure('model', 365, 'Lines are the models, and markers the points that they were fitted to.')}
${exhibits.figure('simulated', 340, 'The model, run on the input of one trial.')}
${exhibits.figure('residuals', 330, 'How far each point lies from its model. A trend means that the form lacks something.')}`;
}
