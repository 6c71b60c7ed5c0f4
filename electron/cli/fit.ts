import { followsOutput } from '../../shared/analysis/compare/points';
import { InputError } from '../../shared/common/errors';
import type { Run } from '../../shared/common/run';
import { percent } from '../../shared/common/text';
import { type FitResult, fitRuns } from '../../shared/model/fit-runs';
import type { FormChoice } from '../../shared/model/forms';
import {
  basisText,
  comparisonText,
  estimateText,
  modelText,
  qualityTexts,
} from '../../shared/model/model-text';
import { loadSamples } from '../../shared/model/samples';
import { sampleNotes } from '../../shared/model/stretches';
import { type Validation, validate } from '../../shared/model/validate';
import { fitTitle } from '../../shared/plots/model';
import type { OpenedRun } from '../../shared/reading/pipeline/run-builder';
import { JSON_VERSION, print, say, UsageError } from '../command/output';
import { type InputFlags, openPaths, sayWarnings } from './input-flags';

export interface ModelFlags extends InputFlags, FormChoice {
  nominalVolts: number | 'off';
}

export interface FitFlags extends ModelFlags {
  json?: boolean;
  validate?: string[];
}

/** That a step gives no Bode point is no fault of a fit in time. */
function withoutPointNotes(run: Run): Run {
  const trials = run.trials.map((trial) => ({
    ...trial,
    warnings: trial.warnings.filter(({ code }) => code !== 'not-sinusoid'),
  }));
  return { ...run, trials };
}

export async function fitAndWarn(opened: OpenedRun[], flags: ModelFlags): Promise<FitResult> {
  if (flags.zeros > flags.poles) throw new UsageError('--zeros cannot be more than --poles.');
  const runs = opened.map(({ run }) => run);
  const nominalVolts = flags.nominalVolts === 'off' ? null : flags.nominalVolts;
  const result = fitRuns(runs, { ...flags, nominalVolts }, await loadSamples(opened, flags.model));
  const isInTime = result.outputs.some(({ inTime }) => inTime);
  for (const run of runs) sayWarnings(isInTime ? withoutPointNotes(run) : run);
  const own = result.outputs.flatMap(({ name, warnings }) =>
    warnings.map((warning) => `${name}: ${warning}`),
  );
  const said = runs.flatMap((run) => run.warnings.map(({ message }) => message));
  const fresh = result.warnings.filter((warning) => !said.some((message) => warning.includes(message)));
  for (const warning of [...fresh, ...own]) say(`warning: ${warning}`);
  return result;
}

/** For each output, how its model predicts the runs that `--validate` names. */
async function validations(
  { outputs, nominalVolts }: FitResult,
  flags: FitFlags,
): Promise<Validation[][] | undefined> {
  if (!flags.validate) return undefined;
  const opened = await openPaths(flags.validate, { ...flags, exclude: [] });
  const samples = await loadSamples(opened, 'auto');
  const runs = opened.map(({ run }, index) => ({ run, samples: samples[index] }));
  const all = outputs.map((model) => validate(model, nominalVolts, runs));
  const misses = all.flatMap((own, k) =>
    own.flatMap(({ warning }) => (warning ? `${outputs[k].name}: ${warning}` : [])),
  );
  const notes = [...sampleNotes(runs), ...misses].map((note) => `warning: --validate: ${note}`);
  if (notes.length > 0) say(notes.join('\n'));
  if (all.flat().length > 0) return all;
  const names = outputs.map(({ name }) => name).join(' or ');
  throw new InputError(`--validate: these files have no usable rows of ${names} in the same units.`);
}

/** As `fitAndWarn`, but it is an error if no output has a model. */
export async function fitSome(opened: OpenedRun[], flags: ModelFlags): Promise<FitResult> {
  const result = await fitAndWarn(opened, flags);
  if (result.outputs.length === 0) {
    const why = opened.some(({ run }) => run.trials.some(followsOutput))
      ? ' The command only follows the output (feedback), so the data show the controller and not the plant.'
      : '';
    throw new InputError(`There are too few usable points to fit a model.${why}`);
  }
  return result;
}

export async function fit(paths: string[], flags: FitFlags): Promise<void> {
  const result = await fitSome(await openPaths(paths, flags), flags);
  const validated = await validations(result, flags);
  if (flags.json) {
    const outputs = result.outputs.map(({ points, index: _, rig: _rig, ...output }, k) => ({
      ...output,
      points: points.length,
      validation: validated?.[k],
    }));
    print(JSON.stringify({ version: JSON_VERSION, ...result, outputs }));
    return;
  }
  for (const [k, model] of result.outputs.entries()) {
    print(`${fitTitle(model.name, result)}: ${model.formula}, from ${basisText(model)}, ± 95%`);
    for (const estimate of model.estimates) print(`  ${estimate.label.padEnd(20)} ${estimateText(estimate)}`);
    for (const text of qualityTexts(model)) print(`  ${text}`);
    for (const { run, error } of validated?.[k] ?? [])
      print(`  Simulated on ${run}, it misses by ${percent(error)}.`);
    print(`  ${comparisonText(model)}\n  ${modelText(model.transferFunction, 'matlab')}`);
  }
}
