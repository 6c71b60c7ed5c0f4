import { condensed, isTooDense } from '../analysis/compare/condense';
import { normalise, normalisingNotes } from '../analysis/compare/normalise';
import {
  followsOutput,
  isUnfit,
  type OutputGroup,
  outputGroups,
  type Point,
  pointsOf,
} from '../analysis/compare/points';
import { hasResponse, RADIANS_PER_COMMAND, type Run, runLabel, sinusoidTrials } from '../common/run';
import { plural } from '../common/text';
import type { Verdict } from '../common/verdict';
import { fitForm, frequenciesNeeded } from './fit';
import { FORM_NAMES, type FormChoice, type FormName, formOf } from './forms';
import { bestSupported, cornerHzOf, determinedOf, isPoor, judge } from './judge';
import { lowFrequencySign, type TransferFunction } from './transfer-function';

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
  verdict: Verdict;
  /** Of the slowest pole. Null if the data do not determine it. */
  cornerHz: number | null;
  /** The typeset formula, where `withMathml` has added it. */
  mathml?: string;
  /** Each different scale that its runs' counts were turned into radians with. A table states none. */
  countsPerTurn: number[];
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

function unitText(template: string, magnitudeUnit: string): string {
  const isSpeed = template === '* per s' && magnitudeUnit === RADIANS_PER_COMMAND;
  return isSpeed ? 'rad/s per command unit' : template.replace('*', () => magnitudeUnit);
}

function reversals(run: Run): string[] {
  return run.warnings.filter(({ code }) => code === 'reversed-output').map(({ message }) => message);
}

function countsPerTurnOf({ runs }: OutputGroup): number[] {
  const stated = runs.flatMap(({ reading }) => /\(([\d.e+-]+) counts a turn\)/.exec(reading)?.[1] ?? []);
  return [...new Set(stated.map(Number))];
}

/** A point that is open twice, as in a log and its own fff table, is no new evidence and counts once. */
export function pooledPoints({ name, runs }: OutputGroup): Point[] {
  const all = runs.flatMap((run) => condensed(pointsOf(run, name)));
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
  const best = bestSupported(fits, points);
  const fit = options.model === 'auto' ? best : fits.find(({ form }) => form.name === options.model);
  if (!fit || !best) return null;
  const determined = determinedOf(fit, points);
  const { verdict, warnings } = judge(fit, best, points);
  const isBackwards = lowFrequencySign(fit.transferFunction) < 0 && group.runs.flatMap(reversals).length > 0;
  const estimates = fit.form.parameters.map(({ key, label, unit }, k) => ({
    key,
    label,
    value: fit.values[k],
    sigma: fit.sigmas[k],
    unit: unitText(unit, group.magnitudeUnit),
    determined: determined[k],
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
    poor: isPoor(fit, points),
    verdict: isBackwards
      ? {
          tone: 'bad',
          headline: 'The output counts backwards',
          advice: 'The sign is wrong until it is turned round.',
        }
      : verdict,
    cornerHz: cornerHzOf(fit, points),
    countsPerTurn: countsPerTurnOf(group),
    comparison: fits.map(({ form, rmsError, score }) => ({
      model: form.name,
      rmsError,
      score: score - fits[0].score,
    })),
    warnings,
    points,
  };
}

/** One model for each output, from the points of all the runs together. */
export function fitRuns(all: Run[], options: FitOptions): FitResult {
  const measured = all.filter(hasResponse);
  const used = measured.filter((run) => run.outputNames.some((name) => pointsOf(run, name).length > 0));
  const hasVolts = used.some((run) => run.trials.some((trial) => trial.voltage !== null));
  const nominalVolts = hasVolts ? options.nominalVolts : null;
  const runs = measured.map((run) => normalise(run, nominalVolts));
  const warnings = [
    ...used.flatMap((run) =>
      reversals(run).map((text) => (all.length > 1 ? `${runLabel(run)}: ${text}` : text)),
    ),
    ...(nominalVolts === null ? [] : normalisingNotes(used)),
  ];
  for (const run of runs.filter((own) => own.outputNames.some((name) => isTooDense(pointsOf(own, name))))) {
    warnings.push(`${runLabel(run)} has so many points that close neighbours are averaged for the fit.`);
  }
  const unfit = runs.flatMap(sinusoidTrials).filter(isUnfit).length;
  if (unfit > 0) {
    warnings.push(
      `${plural(unfit, 'trial')} left out as unsteady, distorted, too small or too fast to measure.`,
    );
  }
  const following = all.flatMap((run) => run.trials).filter(followsOutput).length;
  if (following > 0) {
    warnings.push(
      `${plural(following, 'trial')} left out, as the command only follows the output (feedback).`,
    );
  }
  const outputs = outputGroups(runs).flatMap((group) => {
    const output = fitOutput(group, options);
    const needed = frequenciesNeeded(
      formOf({ ...options, model: options.model === 'auto' ? 'motor' : options.model }),
    );
    if (!output)
      warnings.push(
        `No model for ${group.name}: this form needs usable points at ${needed} or more frequencies.`,
      );
    return output ?? [];
  });
  return { nominalVolts, simulated: used.some((run) => run.simulated), outputs, warnings };
}
