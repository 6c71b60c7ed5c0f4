import { type Command, Option } from 'commander';
import { withMultisineRows } from '../../shared/analysis/compare/multisine-rows';
import { standingPoints } from '../../shared/analysis/compare/refined';
import { withDistinctFileNames } from '../../shared/common/names';
import type { Run, Trial } from '../../shared/common/run';
import { significant } from '../../shared/common/text';
import { allTableFiles } from '../../shared/writing/exports';
import { fffColumnNames, fffRows, fffText, type LagUnit, lagIn } from '../../shared/writing/fff-table';
import { summaryLines } from '../../shared/writing/run-notes';
import { JSON_VERSION, print, printText, say } from '../command/output';
import { writeFiles } from '../files/write-files';
import { type InputFlags, openPaths, sayWarnings, withInputFlags } from './input-flags';

interface AnalyzeFlags extends InputFlags {
  json?: boolean;
  out?: string;
  lagUnit: LagUnit;
  force?: boolean;
}

function curveLines(run: Run, trial: Trial, lagUnit: LagUnit): string[] {
  return (trial.curves ?? []).flatMap((curve, index) => [
    `${trial.name}, curve of ${curve.name}: frequency_Hz ratio lag_${lagUnit} coherence`,
    ...standingPoints(run, trial, index).map(
      (point) =>
        [point.frequencyHz, point.magnitude, lagIn(lagUnit, point.phaseLagDeg), point.coherence]
          .map((value) => significant(value).padStart(12))
          .join('') +
        (point.sound ? '' : '  not sound') +
        (point.refinedBy.length ? `  refined by ${point.refinedBy.join(' ')}` : ''),
    ),
  ]);
}

function tableText(run: Run, lagUnit: LagUnit): string {
  const comment = (lines: string[]): string => lines.map((line) => `% ${line}\n`).join('');
  const rows = fffRows(withMultisineRows(run), lagUnit);
  const heading = rows.length
    ? fffColumnNames(run, lagUnit).join(' ')
    : 'no sinusoid trials, so no fff table';
  const curves = run.trials.flatMap((trial) => curveLines(run, trial, lagUnit));
  return comment([...summaryLines(run), heading]) + fffText(rows) + comment(curves);
}

async function analyze(paths: string[], flags: AnalyzeFlags): Promise<void> {
  const runs = (await openPaths(paths, flags)).map(({ run }) => run);
  runs.forEach(sayWarnings);
  if (flags.out !== undefined) {
    const files = withDistinctFileNames(runs).flatMap((run) => allTableFiles(run, flags.lagUnit));
    const written = await writeFiles(flags.out, () => files, flags.force ?? false);
    say(written.length ? `Wrote ${written.join(', ')}` : 'Nothing written: no trial gives a response.');
  }
  if (flags.json) print(JSON.stringify({ version: JSON_VERSION, runs }));
  else printText(runs.map((run) => tableText(run, flags.lagUnit)).join(''));
}

export function addAnalyze(program: Command): void {
  const command = program
    .command('analyze')
    .alias('analyse')
    .description('print the fff table of logs, run directories, tables or zips')
    .argument('<path...>')
    .option('--json', 'print everything as JSON, with standard errors and warnings')
    .option('--out <dir>', 'also write the fff files there')
    .addOption(
      new Option('--lag-unit <unit>', 'the unit of lag in tables').choices(['deg', 'rad']).default('deg'),
    )
    .option('--force', 'replace files that exist');
  withInputFlags(command).action(analyze);
}
