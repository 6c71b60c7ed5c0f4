import { condensed, isTooDense } from '../analysis/compare/condense';
import { nominalFor, normalise, normalisingNotes } from '../analysis/compare/normalise';
import {
  followsOutput,
  isUnfit,
  type OutputGroup,
  outputGroups,
  type Point,
  pointsOf,
} from '../analysis/compare/points';
import { countOf, hasResponse, type Run, runLabel, sinusoidTrials } from '../common/run';
import { plural } from '../common/text';
import { median } from '../maths/statistics';
import { frequenciesNeeded } from './fit';
import { fitOutput } from './fit-output';
import { type FormChoice, formOf } from './forms';
import type { OutputModel } from './output-model';
import { withRunsCompared } from './runs-compared';
import type { RunSamples } from './samples';
import { type SampledRun, sampleNotes, stretchesFor } from './stretches';
import { tidied } from './tidy';
import { peakInputOf, type Stretch } from './time/stretch';
import { lowFrequencySign } from './transfer-function';

export type { OutputModel } from './output-model';

export interface FitOptions extends FormChoice {
  /** Null fits the ratios as they were measured. */
  nominalVolts: number | null;
}

export interface FitResult {
  /** Null if no ratio was scaled. */
  nominalVolts: number | null;
  simulated: boolean;
  outputs: OutputModel[];
  warnings: string[];
}

function reversals(run: Run): string[] {
  return run.warnings.filter(({ code }) => code === 'reversed-output').map(({ message }) => message);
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

function isOneWay(stretches: Stretch[]): boolean {
  const side = Math.sign(stretches[0]?.levels[0] ?? 0);
  return side !== 0 && stretches.every(({ levels }) => levels.every((level) => side * level > 0));
}

/** A run whose outputs differ in their units lists them all. */
function ownUnit({ magnitudeUnit, index, runs: [{ outputUnits = [] }] }: OutputGroup): string {
  const unit = new Set(outputUnits).size > 1 && outputUnits[index];
  return unit ? `${unit}${magnitudeUnit.slice(magnitudeUnit.lastIndexOf(' per '))}` : magnitudeUnit;
}

function modelOf(group: OutputGroup, sampled: SampledRun[], options: FitOptions): OutputModel | null {
  const { name, magnitudeUnit, index, runs } = group;
  const points = pooledPoints(group);
  const stretches = stretchesFor(group, sampled, options.nominalVolts);
  const amplitudes = runs
    .flatMap((run) =>
      run.trials.filter((trial) =>
        points.length ? pointsOf({ ...run, trials: [trial] }, name).length : true,
      ),
    )
    .flatMap(({ inputAmplitude }) => inputAmplitude || []);
  const found = fitOutput(
    { points, stretches, magnitudeUnit: ownUnit(group), amplitudes, hasTable: hasTable(group) },
    options,
  );
  if (!found) return null;
  const fitted = withRunsCompared(tidied(found, options), group, options);
  const counts = runs.flatMap((run) => countOf(run, name) ?? []);
  const rig = runs.at(-1)?.rig;
  const measuredTickS = stretches.length
    ? Number(median(stretches.map(({ tickS }) => tickS)).toPrecision(2))
    : undefined;
  const isBackwards = lowFrequencySign(fitted.transferFunction) < 0 && runs.flatMap(reversals).length > 0;
  return {
    name,
    magnitudeUnit,
    index,
    parameters: Object.fromEntries(fitted.estimates.map(({ key, value }) => [key, value])),
    ...fitted,
    verdict: isBackwards
      ? {
          tone: 'bad',
          headline: 'The output counts backwards',
          advice: 'The sign is wrong until it is turned round.',
        }
      : fitted.verdict,
    countsPerTurn: [...new Set(runs.flatMap((run) => run.countsPerTurn ?? []))],
    count: counts.length ? Math.max(...counts) : undefined,
    rig,
    turnedRound: runs.at(-1)?.turnedRound?.includes(name) || undefined,
    tickS: rig ? rig.tickUs / 1e6 : measuredTickS,
    isOneWay: isOneWay(stretches) || undefined,
    peakInput: stretches.length ? Number(peakInputOf(stretches).toPrecision(3)) : undefined,
    points,
  };
}

function hasTable({ runs }: OutputGroup): boolean {
  return runs.some(({ trials }) => trials.some(({ lines }) => lines === null));
}

function noModelText(group: OutputGroup, { model, ...order }: FormChoice): string {
  const { name } = group;
  if (model === 'motor-friction')
    return `No model for ${name}: this form needs the rows of a trial in which the output moves.${hasTable(group) ? ' A table of points has none.' : ''}`;
  const needed = frequenciesNeeded(formOf({ ...order, model: model === 'auto' ? 'motor' : model }));
  return `No model for ${name}: this form needs usable points at ${needed} or more frequencies, or a step. Record sinusoids below, near and above the corner frequency, or steps of two sizes in both directions.`;
}

/** What a fit to Bode points leaves out of these runs. */
function pointNotes(runs: Run[]): string[] {
  const dense = runs.filter((run) => run.outputNames.some((name) => isTooDense(pointsOf(run, name))));
  const unfit = runs.flatMap(sinusoidTrials).filter((trial) => isUnfit(trial));
  const isForAll = unfit.every((trial) => trial.outputs.every(({ name }) => isUnfit(trial, name)));
  const leftOut = `${plural(unfit.length, 'trial')} left out${isForAll ? '' : ', for some outputs or all,'}`;
  return [
    ...dense.map(
      (run) => `${runLabel(run)} has so many points that close neighbours are averaged for the fit.`,
    ),
    ...(unfit.length > 0 ? [`${leftOut} as unsteady, distorted, too small or too fast to measure.`] : []),
  ];
}

/**
 * One model for each output, from all the runs together. `samples` are each run's, from `loadSamples`.
 * Without them only the linear forms can be fitted, and only to Bode points.
 */
export function fitRuns(all: Run[], options: FitOptions, samples: RunSamples[] = []): FitResult {
  const sampled = all
    .map((run, index) => ({ run, samples: samples[index] ?? new Map() }))
    .filter(({ run, samples: own }) => hasResponse(run) || own.size > 0);
  const used = sampled
    .filter(
      ({ run, samples: own }) =>
        own.size > 0 || run.outputNames.some((name) => pointsOf(run, name).length > 0),
    )
    .map(({ run }) => run);
  const hasVolts = used.some((run) => run.trials.some((trial) => trial.voltage !== null));
  const nominalVolts = hasVolts ? nominalFor(used, options.nominalVolts) : null;
  const runs = sampled.map(({ run }) => normalise(run, nominalVolts));
  const results = outputGroups(runs, () => true).map((group) => ({
    group,
    model: modelOf(group, sampled, { ...options, nominalVolts }),
  }));
  const following = all.flatMap((run) => run.trials).filter(followsOutput).length;
  const warnings = [
    ...used.flatMap((run) =>
      reversals(run).map((text) => (all.length > 1 ? `${runLabel(run)}: ${text}` : text)),
    ),
    ...(nominalVolts === null ? [] : normalisingNotes(used)),
    ...(results.some(({ model }) => !model?.inTime) ? pointNotes(runs) : []),
    ...(results.some(({ model }) => model?.inTime) ? sampleNotes(sampled) : []),
    ...(following > 0
      ? [`${plural(following, 'trial')} left out, as the command only follows the output (feedback).`]
      : []),
    ...results.flatMap(({ group, model }) => (model ? [] : noModelText(group, options))),
  ];
  const outputs = results.flatMap(({ model }) => model ?? []);
  return { nominalVolts, simulated: used.some((run) => run.simulated), outputs, warnings };
}
