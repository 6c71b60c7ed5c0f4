import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COURSE } from '../../shared/common/course';
import { InputError } from '../../shared/common/errors';
import { isClosedLoop } from '../../shared/common/experiment';
import type { FitResult } from '../../shared/model/fit-runs';
import { isFitInTime, samplesOf } from '../../shared/model/samples';
import { simulationOf } from '../../shared/model/simulation';
import { PLAIN_UNITS } from '../../shared/plots/bode-axes';
import type { Study } from '../../shared/plots/study-figures';
import type { OpenedRun } from '../../shared/reading/pipeline/run-builder';
import { fingerprints } from '../../shared/report/fingerprint';
import type { Heading } from '../../shared/report/heading';
import { reportHtml } from '../../shared/report/report';
import { say, UsageError } from '../command/output';
import { diskFiles } from '../files/disk-files';
import { writeAtomically } from '../files/write-files';
import { fitAndWarn, type ModelFlags } from './fit';
import { openPaths } from './input-flags';
import { triedMove } from './tried-move';

export interface ReportFlags extends ModelFlags, Partial<Heading> {
  out: string;
  force?: boolean;
}

const NO_PDF =
  'A PDF needs a browser engine, which this command runs without. Give --out a name that ends in .html and ' +
  'print that file to PDF from a browser, or open the runs in the window and choose File > Save Report.';

async function firstSimulation({ run, sources }: OpenedRun, fit: FitResult): Promise<Study['simulation']> {
  const trial = run.trials.find(isFitInTime);
  const source = trial && sources.get(trial.name);
  const simulation = trial && source && simulationOf(fit, run, trial, await samplesOf(source, trial.points));
  return simulation && { ...simulation, colour: 0 };
}

export async function report(paths: string[], flags: ReportFlags, choseModel: boolean): Promise<void> {
  if (/\.pdf$/i.test(flags.out)) throw new UsageError(NO_PDF);
  if (existsSync(flags.out) && !flags.force)
    throw new InputError(`${flags.out} exists. Add --force to replace it.`);
  const opened = await openPaths(paths, flags);
  const runs = opened.map(({ whole }, colour) => ({
    id: String(colour),
    run: whole,
    colour,
    excluded: whole.trials.map(({ name }) => name).filter((name) => flags.exclude?.includes(name)),
  }));
  // A try is judged by the model that it was designed with.
  const hasTries = runs.some(({ run }) => run.trials.some(({ experiment }) => isClosedLoop(experiment)));
  const result = await fitAndWarn(opened, hasTries && !choseModel ? { ...flags, model: 'auto' } : flags);
  const html = reportHtml({
    study: {
      runs,
      units: PLAIN_UNITS,
      nominalVolts: null,
      spread: true,
      fit: result,
      simulation: await firstSimulation(opened[0], result),
      typed: null,
      design: null,
      move: await triedMove(opened, result),
    },
    heading: flags,
    sources: await fingerprints(diskFiles(paths)),
    countsPerTurn: flags.countsPerRev ?? COURSE.countsPerTurn,
    date: new Date(),
    // This file is bundled into dist/.
    plotlySource: readFileSync(join(__dirname, 'renderer', 'plotly.js'), 'utf8'),
  });
  writeAtomically(flags.out, html);
  say(`Wrote ${flags.out}`);
}
