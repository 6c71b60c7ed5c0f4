import { normalise, normalisingNotes } from '../compare/normalise';
import {
  followsOutput,
  isUnfit,
  type OutputGroup,
  outputGroups,
  type Point,
  pointsOf,
} from '../compare/points';
import { RADIANS_PER_COMMAND, type Run, sinusoidTrials, Z_95 } from '../run';
import { percent, plural } from '../text';
import { type Fit, fitForm, frequenciesNeeded } from './fit';
import { FORM_NAMES, type FormChoice, type FormName, formOf } from './forms';
import { nonzeroRoots } from './polynomial';
import type { TransferFunction } from './transfer-function';

export interface FitOptions extends FormChoice {
  /** Null fits the ratios as they were measured. */
  nominalVolts: number | null;
}

export interface Estimate {
  key: string;
  label: string;
  value: number;
  sigma: number;
  unit: string;
  /** False when the data cannot tell it from zero, or from twice its value. */
  determined: boolean;
}

export interface OutputModel {
  name: string;
  magnitudeUnit: string;
  /** The output's place in its run, which gives its marker. */
  index: number;
  model: FormName;
  formula: string;
  parameters: Record<string, number>;
  estimates: Estimate[];
  transferFunction: TransferFunction;
  /** The rms of |model / measured - 1|. */
  rmsError: number;
  poor: boolean;
  /** Every form that could be fitted, the best supported first. `score` counts from the best's. */
  comparison: { model: FormName; rmsError: number; score: number }[];
  warnings: string[];
  points: Point[];
}

export interface FitResult {
  /** Null if no ratio was scaled. */
  nominalVolts: number | null;
  simulated: boolean;
  outputs: OutputModel[];
  warnings: string[];
}

/** A misfit, beyond the noise, of more than this is poor; of more than `NOTICEABLE`, worth a word. */
const [POOR, NOTICEABLE] = [0.05, 0.005];
/** A lead in the information criterion of this much is strong evidence. */
const DECISIVE = 10;

function unitText(template: string, magnitudeUnit: string): string {
  const isSpeed = template === '* per s' && magnitudeUnit === RADIANS_PER_COMMAND;
  return isSpeed ? 'rad/s per command unit' : template.replace('*', () => magnitudeUnit);
}

function warningsAbout(fit: Fit, best: Fit, estimates: Estimate[]): string[] {
  const excess = Math.SQRT2 * fit.excessError;
  const unstable = nonzeroRoots(fit.transferFunction.denominator).some(({ re }) => re > 0);
  return [
    excess > POOR &&
      `The fit is poor: the model misses the points by ${percent(fit.rmsError)} rms. Do not rely on it.`,
    excess > NOTICEABLE &&
      excess <= POOR &&
      `The model misses the points by ${percent(excess)} more than their noise explains. If the residuals show ` +
        'a trend, the intervals are too narrow.',
    fit.score - best.score > DECISIVE && `The data support the ${best.form.name} form better.`,
    unstable && 'This model has a pole in the right half plane, so it is unstable by itself.',
    ...estimates.map(
      ({ determined, label }) => !determined && `The ${label} cannot be told from these data.`,
    ),
  ].filter((warning) => warning !== false);
}

/** A point that is open twice, as in a log and its own fff table, is no new evidence and counts once. */
function pooledPoints({ name, runs }: OutputGroup): Point[] {
  const all = runs.flatMap((run) => pointsOf(run, name));
  all.sort((a, b) => a.frequencyHz - b.frequencyHz || a.lagDeg - b.lagDeg);
  const isSame = (a: Point, b?: Point): boolean =>
    a.frequencyHz === b?.frequencyHz &&
    Math.abs(a.lagDeg - b.lagDeg) < 1e-4 &&
    Math.abs(a.magnitude / b.magnitude - 1) < 1e-6;
  return all.filter((point, index) => !isSame(point, all[index - 1]));
}

function fitOutput(group: OutputGroup, options: FitOptions): OutputModel | null {
  const points = pooledPoints(group);
  const fits = FORM_NAMES.flatMap((model) => fitForm(formOf({ ...options, model }), points) ?? []);
  fits.sort((a, b) => a.score - b.score);
  const fit = fits.find(({ form }) => form.name === options.model);
  if (!fit) return null;
  const estimates = fit.form.parameters.map(({ key, label, unit }, k) => ({
    key,
    label,
    value: fit.values[k],
    sigma: fit.sigmas[k],
    unit: unitText(unit, group.magnitudeUnit),
    determined: Z_95 * fit.sigmas[k] < Math.abs(fit.values[k]),
  }));
  return {
    name: group.name,
    magnitudeUnit: group.magnitudeUnit,
    index: group.index,
    model: fit.form.name,
    formula: fit.form.formula,
    parameters: Object.fromEntries(estimates.map(({ key, value }) => [key, value])),
    estimates,
    transferFunction: fit.transferFunction,
    rmsError: fit.rmsError,
    poor: Math.SQRT2 * fit.excessError > POOR,
    comparison: fits.map(({ form, rmsError, score }) => ({
      model: form.name,
      rmsError,
      score: score - fits[0].score,
    })),
    warnings: warningsAbout(fit, fits[0], estimates),
    points,
  };
}

/** One model for each output, from the points of all the runs together. */
export function fitRuns(measured: Run[], options: FitOptions): FitResult {
  const hasVolts = measured.some((run) => run.trials.some((trial) => trial.voltage !== null));
  const nominalVolts = hasVolts ? options.nominalVolts : null;
  const runs = measured.map((run) => normalise(run, nominalVolts));
  const warnings = nominalVolts === null ? [] : normalisingNotes(measured);
  const unfit = runs.flatMap(sinusoidTrials).filter(isUnfit).length;
  if (unfit > 0) {
    warnings.push(
      `${plural(unfit, 'trial')} left out as unsteady, distorted, too small or too fast to measure.`,
    );
  }
  const following = runs.flatMap((run) => run.trials).filter(followsOutput).length;
  if (following > 0) {
    warnings.push(
      `${plural(following, 'trial')} left out, as the command only follows the output (feedback).`,
    );
  }
  const outputs = outputGroups(runs).flatMap((group) => {
    const output = fitOutput(group, options);
    const needed = frequenciesNeeded(formOf(options));
    if (!output)
      warnings.push(
        `No model for ${group.name}: this form needs usable points at ${needed} or more frequencies.`,
      );
    return output ?? [];
  });
  return { nominalVolts, simulated: measured.some((run) => run.simulated), outputs, warnings };
}
