import temml from 'temml';
import type { FitResult, OutputModel } from '../model/fit-runs';
import { comparisonText, estimateText, modelText } from '../model/model-text';
import { fitTitle } from '../plots/model';
import { percent, plural } from '../text';
import type { Exhibits } from './exhibits';
import { Html, html, list } from './html';
import type { Finding } from './summary';

/** Only our own LaTeX comes here, never text from a user or file. */
export function formula(latex: string): Html {
  return new Html(temml.renderToString(latex, { displayMode: true }));
}

export function modelFinding(model: OutputModel): Finding {
  return {
    subject: `Model of ${model.name}`,
    verdict: {
      tone: model.poor ? 'bad' : model.warnings.length ? 'doubt' : 'good',
      headline: `${model.poor ? 'Poor fit' : 'Fits'}, ${percent(model.rmsError)} rms`,
      advice: model.warnings[0],
    },
    numbers: model.estimates.slice(0, 4).map((estimate) => [estimate.label, estimateText(estimate)]),
  };
}

function outputPart(model: OutputModel, exhibits: Exhibits): Html {
  const rows = model.estimates.map((estimate) => [estimate.label, estimateText(estimate)]);
  const caption = `The model of ${model.name}, ${model.formula}, fitted to ${plural(model.points.length, 'point')}.`;
  return html`<div class="together"><h3>${model.name}</h3>${formula(modelText(model.transferFunction, 'latex'))}
${exhibits.table(caption, ['Parameter', 'Value, with its 95% interval'], rows)}</div>
<p>${comparisonText(model)}</p>${list(model.warnings)}<pre>${modelText(model.transferFunction, 'matlab')}</pre>`;
}

export function modelSection(fit: FitResult, exhibits: Exhibits): Html {
  return html`<h2>${fitTitle('Model', fit)}</h2>${list(fit.warnings)}${fit.outputs.map((model) => outputPart(model, exhibits))}
${exhibits.figure('model', 430, 'Lines are the models, and markers the points that they were fitted to.')}
${exhibits.figure('residuals', 330, 'How far each point lies from its model. A trend means that the form lacks something.')}`;
}
