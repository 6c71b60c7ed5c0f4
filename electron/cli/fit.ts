import { followsOutput } from '../../shared/analysis/compare/points';
import { InputError } from '../../shared/common/errors';
import type { Run } from '../../shared/common/run';
import { plural } from '../../shared/common/text';
import { type FitResult, fitRuns } from '../../shared/model/fit-runs';
import type { FormChoice } from '../../shared/model/forms';
import { comparisonText, estimateText, modelText } from '../../shared/model/model-text';
import { fitTitle } from '../../shared/plots/model';
import { JSON_VERSION, print, say, UsageError } from '../command/output';
import { type InputFlags, openPaths, sayWarnings } from './input-flags';

export interface ModelFlags extends InputFlags, FormChoice {
  nominalVolts: number | 'off';
}

export interface FitFlags extends ModelFlags {
  json?: boolean;
}

export function fitAndWarn(runs: Run[], flags: ModelFlags): FitResult {
  if (flags.zeros > flags.poles) throw new UsageError('--zeros cannot be more than --poles.');
  runs.forEach(sayWarnings);
  const result = fitRuns(runs, {
    ...flags,
    nominalVolts: flags.nominalVolts === 'off' ? null : flags.nominalVolts,
  });
  const own = result.outputs.flatMap(({ name, warnings }) =>
    warnings.map((warning) => `${name}: ${warning}`),
  );
  const said = runs.flatMap((run) => run.warnings.map(({ message }) => message));
  const fresh = result.warnings.filter((warning) => !said.some((message) => warning.includes(message)));
  for (const warning of [...fresh, ...own]) say(`warning: ${warning}`);
  return result;
}

export async function fit(paths: string[], flags: FitFlags): Promise<void> {
  const runs = (await openPaths(paths, flags)).map(({ run }) => run);
  const result = fitAndWarn(runs, flags);
  if (result.outputs.length === 0) {
    const why = runs.some((run) => run.trials.some(followsOutput))
      ? ' The command only follows the output (feedback), so the data show the controller and not the plant.'
      : '';
    throw new InputError(`There are too few usable points to fit a model.${why}`);
  }
  if (flags.json) {
    const outputs = result.outputs.map(({ points, index: _, ...output }) => ({
      ...output,
      points: points.length,
    }));
    print(JSON.stringify({ version: JSON_VERSION, ...result, outputs }));
    return;
  }
  for (const model of result.outputs) {
    print(
      `${fitTitle(model.name, result)}: ${model.formula}, from ${plural(model.points.length, 'point')}, ± 95%`,
    );
    for (const estimate of model.estimates) print(`  ${estimate.label.padEnd(20)} ${estimateText(estimate)}`);
    print(`  ${comparisonText(model)}\n  ${modelText(model.transferFunction, 'matlab')}`);
  }
}
