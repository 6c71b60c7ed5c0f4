import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { followsOutput } from '../../shared/compare/points';
import { COURSE } from '../../shared/course';
import { InputError } from '../../shared/errors';
import { type FitResult, fitRuns } from '../../shared/model/fit-runs';
import type { FormChoice } from '../../shared/model/forms';
import { comparisonText, estimateText, modelText } from '../../shared/model/model-text';
import { PLAIN_UNITS } from '../../shared/plots/bode-axes';
import { fitTitle } from '../../shared/plots/model';
import { fingerprints } from '../../shared/report/fingerprint';
import { reportHtml } from '../../shared/report/report';
import { type Run, withoutTrials } from '../../shared/run';
import { plural } from '../../shared/text';
import { diskFiles } from '../files/disk-files';
import { writeAtomically } from '../files/write-files';
import { type InputFlags, openPaths, sayWarnings } from './input-flags';
import { JSON_VERSION, print, say, UsageError } from './output';

interface ModelFlags extends InputFlags, FormChoice {
  nominalVolts: number | 'off';
}

export interface FitFlags extends ModelFlags {
  json?: boolean;
}

export interface ReportFlags extends ModelFlags {
  out: string;
  force?: boolean;
}

function fitAndWarn(runs: Run[], flags: ModelFlags): FitResult {
  if (flags.zeros > flags.poles) throw new UsageError('--zeros cannot be more than --poles.');
  runs.forEach(sayWarnings);
  const result = fitRuns(runs, {
    ...flags,
    nominalVolts: flags.nominalVolts === 'off' ? null : flags.nominalVolts,
  });
  const own = result.outputs.flatMap(({ name, warnings }) =>
    warnings.map((warning) => `${name}: ${warning}`),
  );
  for (const warning of [...result.warnings, ...own]) say(`warning: ${warning}`);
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

export async function report(paths: string[], flags: ReportFlags): Promise<void> {
  if (existsSync(flags.out) && !flags.force)
    throw new InputError(`${flags.out} exists. Add --force to replace it.`);
  const opened = await openPaths(paths, flags);
  const runs = opened.map(({ whole }, colour) => ({
    id: String(colour),
    run: whole,
    colour,
    excluded: whole.trials.map(({ name }) => name).filter((name) => flags.exclude?.includes(name)),
  }));
  const result = fitAndWarn(
    runs.map(({ run, excluded }) => withoutTrials(run, excluded)),
    flags,
  );
  const html = reportHtml({
    study: {
      runs,
      units: PLAIN_UNITS,
      nominalVolts: null,
      spread: true,
      fit: result,
      typed: null,
      design: null,
    },
    sources: await fingerprints(diskFiles(paths)),
    countsPerTurn: flags.countsPerRev ?? COURSE.countsPerTurn,
    date: new Date(),
    // This file is bundled into dist/.
    plotlySource: readFileSync(join(__dirname, 'renderer', 'plotly.js'), 'utf8'),
  });
  writeAtomically(flags.out, html);
  say(`Wrote ${flags.out}`);
}
