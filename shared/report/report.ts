import { version } from '../../package.json';
import { normalisingNotes } from '../compare/normalise';
import { firmwareText, MARGIN_HEADINGS, marginRows, stepText } from '../control/design-text';
import { dateParts } from '../formats/log-header';
import { trialCells, trialHeadings } from '../formats/measured';
import { warningLines } from '../formats/run-notes';
import type { OutputModel } from '../model/fit-runs';
import { comparisonText, estimateText, modelText } from '../model/model-text';
import { runsTitle } from '../plots/bode';
import { LIGHT } from '../plots/figure';
import { fitTitle } from '../plots/model';
import type { ShownRun } from '../plots/paint';
import { FIGURE_NAMES, type FigureName, type Study, studyFigure } from '../plots/study-figures';
import { type Method, runLabel } from '../run';
import { plural, significant } from '../text';
import type { Fingerprint } from './fingerprint';
import { type Html, html, list, table } from './html';
import { figureSlot, page } from './page';

export interface ReportInput {
  study: Study;
  sources: Fingerprint[];
  countsPerTurn: number;
  date: Date;
  plotlySource: string;
}

const METHODS: Record<Method, string> = {
  fit:
    'Fit method: least squares at the measured drive frequency on the real timestamps, with terms for drift and ' +
    'for harmonics 2 and 3, after leaving out any start-up transient. Standard errors come from the residual ' +
    'near the drive frequency.',
  fft:
    'FFT method: the ratio of the FFT bins nearest the drive frequency, over all rows. Standard errors include ' +
    'the distance from the least-squares result.',
};
const CONVENTIONS =
  'The ratio is output amplitude over input amplitude. Lag is positive when the output is behind, and is plotted ' +
  'as negative phase. Every ± and error bar is a 95% interval. It covers noise, and not errors of scale such as ' +
  'a wrong number of counts a turn. Open markers are flagged trials.';
const MODEL_METHOD =
  'Models are fitted by complex least squares, each point weighted by its own standard error together with a ' +
  'common allowance for misfit. Forms are ranked by the Bayesian information criterion.';

function runSection({ run, excluded }: ShownRun): Html {
  const rows = run.trials.map((trial) => [
    trial.name,
    ...trialCells(run, trial),
    excluded.includes(trial.name) ? 'excluded' : trial.flagged && 'flagged',
  ]);
  return html`<h3>${runLabel(run)}</h3><p>As measured, not normalised. Ratio in ${run.magnitudeUnit}.</p>
${table(['Trial', ...trialHeadings(run), 'Note'], rows)}`;
}

function modelSection(model: OutputModel): Html {
  const rows = model.estimates.map((estimate) => [estimate.label, estimateText(estimate)]);
  return html`<h3>${model.name}: ${model.formula}</h3>${table(['Parameter', 'Value'], rows)}
<p>Fitted to ${plural(model.points.length, 'point')}. ${comparisonText(model)}</p>${list(model.warnings)}
<pre>${modelText(model.transferFunction, 'matlab')}</pre>`;
}

function designSection(
  { study: { design }, countsPerTurn }: ReportInput,
  slots: (...names: FigureName[]) => Html[],
): Html | null {
  if (!design) return null;
  const { model, result } = design;
  const gains = Object.entries(result.pid).map(([name, gain]) => `${name} = ${significant(gain)}`);
  return html`<h2>Controller for ${model.name}</h2><p${!result.stable && html` class="alert"`}>${gains.join(', ')}. ${stepText(result)}</p>
${list(result.warnings)}${table(MARGIN_HEADINGS, marginRows(result))}
<pre>${firmwareText(result, model.magnitudeUnit, countsPerTurn)}</pre>${slots('loop', 'nyquist', 'step')}`;
}

function settingsRows({ runs, nominalVolts, fit }: Study): string[][] {
  const volts = (value: number | null): string => (value === null ? 'no' : `to ${value} V`);
  return [
    ...runs.map(({ run }) => [runLabel(run), `${run.method ? `${run.method} method; ` : ''}${run.reading}`]),
    ['Bode plot normalised', volts(nominalVolts)],
    ...(fit ? [['Model normalised', volts(fit.nominalVolts)]] : []),
  ];
}

export function reportHtml(input: ReportInput): string {
  const { study, sources } = input;
  const { fit } = study;
  const runs = study.runs.map(({ run }) => run);
  const figures = Object.fromEntries(FIGURE_NAMES.map((name) => [name, studyFigure(study, name, LIGHT)]));
  const slots = (...names: FigureName[]): Html[] => names.map((name) => figureSlot(name, figures[name]));
  const warnings = runs.flatMap(warningLines);
  const trials = runs.flatMap((run) => run.trials);
  const methods = [...new Set(runs.flatMap((run) => (run.method ? METHODS[run.method] : [])))];
  const body = html`<p>Made by bodeterm ${version} on ${dateParts(input.date).slice(0, 3).join('-')}, from
${plural(trials.length, 'trial')}, of which ${trials.filter((trial) => trial.flagged).length} flagged.</p>
${runs.some((run) => run.simulated) && html`<p class="alert">This report holds simulated data.</p>`}
${slots('bode')}${list(study.nominalVolts === null ? [] : normalisingNotes(runs))}
${fit && html`<h2>${fitTitle('Model', fit)}</h2>${list(fit.warnings)}${fit.outputs.map(modelSection)}${slots('model', 'residuals')}`}
${designSection(input, slots)}
${figures['battery-frequency'] && html`<h2>Battery</h2>${slots('battery-frequency', 'battery-time')}`}
<h2>Warnings</h2>${warnings.length ? list(warnings) : html`<p>None.</p>`}
<h2>Table</h2>${study.runs.map(runSection)}
<h2>Method</h2>${[...methods, CONVENTIONS, MODEL_METHOD].map((text) => html`<p>${text}</p>`)}
<h2>Settings</h2>${table(['What', 'How'], settingsRows(study))}
<h2>Sources</h2>${table(
    ['File', 'Bytes', 'SHA-256'],
    sources.map(({ name, bytes, sha256 }) => [name, bytes, html`<code>${sha256}</code>`]),
  )}`;
  if (!figures['battery-frequency']) figures['battery-time'] = null;
  return page(runsTitle('Frequency response', study.runs), body, figures, input.plotlySource);
}
