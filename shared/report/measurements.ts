import { causeTitle } from '../causes';
import { trialCells, trialHeadings, withInterval } from '../formats/measured';
import type { ShownRun } from '../plots/paint';
import { type ResponseCurve, runLabel, type Trial } from '../run';
import { plural, significant } from '../text';
import { isFlag } from '../warnings';
import type { Exhibits } from './exhibits';
import { type Html, html } from './html';

/** More outputs than this do not fit across a page, and go into further tables. */
const OUTPUTS_ACROSS = 2;
/** A curve has hundreds of points, which nobody reads. The exported tables hold them all. */
const MOST_CURVE_ROWS = 30;

function noteOn(trial: Trial, excluded: string[]): Html {
  const causes = new Set(trial.warnings.filter(isFlag).map(({ code }) => causeTitle(code)));
  return html`${excluded.includes(trial.name) && html`<b>Excluded</b> `}<span class="doubt">${[...causes].join('; ')}</span>`;
}

function trialTables({ run, excluded }: ShownRun, exhibits: Exhibits): Html[] {
  const trials = run.trials.filter((trial) => !trial.curves?.length);
  const count = trials.length && Math.ceil(run.outputNames.length / OUTPUTS_ACROSS);
  const hasVolts = trials.some(({ voltage }) => voltage !== null);
  return Array.from({ length: count }, (_, part) => {
    const across = 2 * OUTPUTS_ACROSS;
    const pick = ([hz, ...rest]: string[]): string[] => [
      hz,
      ...rest.slice(0, -1).slice(part * across, (part + 1) * across),
      ...(hasVolts ? rest.slice(-1) : []),
    ];
    const rows = trials.map((trial) => {
      const rounded = {
        ...trial,
        frequencyHz: trial.frequencyHz && Number(significant(trial.frequencyHz, 5)),
      };
      return [trial.name, ...pick(trialCells(run, rounded)), noteOn(trial, excluded)];
    });
    const caption = `${runLabel(run)}, as measured and not normalised. Ratios are in ${run.magnitudeUnit}.`;
    return exhibits.table(caption, ['Trial', ...pick(trialHeadings(run)), 'Flags'], rows, 'numbers');
  });
}

function curveTable(
  { run, excluded }: ShownRun,
  trial: Trial,
  curve: ResponseCurve,
  exhibits: Exhibits,
): Html {
  const subject = `${runLabel(run)}, ${trial.name}, ${curve.name}${excluded.includes(trial.name) ? ' (excluded)' : ''}`;
  const { points } = curve;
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
  const caption = `${subject}: ${which}. Ratios are in ${run.magnitudeUnit}.`;
  return exhibits.table(caption, ['Hz', 'Ratio', 'Lag (°)', 'Coherence'], rows, 'numbers');
}

export function measurementsSection(runs: ShownRun[], exhibits: Exhibits): Html {
  return html`<h2>Measurements</h2>${runs.map((shown) => [
    trialTables(shown, exhibits),
    shown.run.trials.map((trial) => trial.curves?.map((curve) => curveTable(shown, trial, curve, exhibits))),
  ])}`;
}
