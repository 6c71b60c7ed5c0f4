import { standingPoints } from '../analysis/compare/refined';
import type { Cause } from '../common/causes';
import { trialCells, trialHeadings, withInterval } from '../common/measured';
import { type ResponseCurve, runLabel, type Trial, withoutTrials } from '../common/run';
import { plural, significant } from '../common/text';
import { thinned } from '../maths/statistics';
import type { ShownRun } from '../plots/paint';
import type { Exhibits } from './exhibits';
import { type Html, html } from './html';
import { flagLetters } from './warnings';

/** More outputs than this do not fit across a page, and go into further tables. */
const OUTPUTS_ACROSS = 2;
/** A curve has hundreds of points, which nobody reads. The exported tables hold them all. */
const MOST_CURVE_ROWS = 30;
const MOST_TRIAL_ROWS = 300;

function trialTables({ run, excluded }: ShownRun, causes: Cause[], exhibits: Exhibits): Html[] {
  const all = run.trials.filter((trial) => !trial.curves?.length);
  const trials = thinned(all, MOST_TRIAL_ROWS);
  const share =
    trials.length < all.length ? ` ${trials.length} of its ${all.length} rows are listed, taken evenly.` : '';
  const count = trials.length && Math.ceil(run.outputNames.length / OUTPUTS_ACROSS);
  const hasNotes = excluded.length > 0 || trials.some(({ flagged }) => flagged);
  return Array.from({ length: count }, (_, part) => {
    const across = 2 * OUTPUTS_ACROSS;
    const pick = ([hz, ...rest]: string[]): string[] => [
      hz,
      ...rest.slice(0, 2 * run.outputNames.length).slice(part * across, (part + 1) * across),
      ...rest.slice(2 * run.outputNames.length),
    ];
    const rows = trials.map((trial) => {
      const rounded = {
        ...trial,
        frequencyHz: trial.frequencyHz && Number(significant(trial.frequencyHz, 5)),
      };
      const note = html`${excluded.includes(trial.name) && 'excluded '}<b class="doubt">${flagLetters(causes, trial)}</b>`;
      return [trial.name, ...pick(trialCells(run, rounded)), ...(hasNotes ? [note] : [])];
    });
    const caption = `${runLabel(run)}, as measured and not normalised.${share} Ratios are in ${run.magnitudeUnit}.${hasNotes ? ' Letters refer to the warnings.' : ''}`;
    return exhibits.table(
      caption,
      ['Trial', ...pick(trialHeadings(run)), ...(hasNotes ? ['Flags'] : [])],
      rows,
      'numbers',
    );
  });
}

function curveTable(
  { run, excluded }: ShownRun,
  trial: Trial,
  curve: ResponseCurve,
  exhibits: Exhibits,
): Html {
  const subject = `${runLabel(run)}, ${trial.name}, ${curve.name}${excluded.includes(trial.name) ? ' (excluded)' : ''}`;
  const points = standingPoints(
    withoutTrials(run, excluded),
    trial,
    trial.curves?.indexOf(curve) ?? 0,
  ).filter(({ sound }) => sound);
  const isRefined = points.some(({ refinedBy }) => refinedBy.length > 0);
  if (points.length === 0) return html`<p>${subject}: no point is sound.</p>`;
  const step = Math.ceil(points.length / MOST_CURVE_ROWS);
  const rows = points
    .filter((_, index) => index % step === 0)
    .map((point) => [
      significant(point.frequencyHz),
      withInterval(point.magnitude, point.magnitudeSigma),
      withInterval(point.phaseLagDeg, point.phaseSigmaDeg),
      point.coherence.toFixed(3),
    ]);
  const which = `${step > 1 ? `one in ${step} of ` : ''}its ${plural(points.length, 'sound point')}`;
  const caption = `${subject}: ${which}${isRefined ? ', pooled with the tones that refined them' : ''}. Ratios are in ${run.magnitudeUnit}.`;
  return exhibits.table(caption, ['Hz', 'Ratio', 'Lag (°)', 'Coherence'], rows, 'numbers');
}

export function measurementsSection(runs: ShownRun[], causes: Cause[], exhibits: Exhibits): Html {
  return html`<h2>Measurements</h2>${runs.map((shown) => [
    trialTables(shown, causes, exhibits),
    shown.run.trials.map((trial) => trial.curves?.map((curve) => curveTable(shown, trial, curve, exhibits))),
  ])}`;
}
