import { withMultisineRows } from '../analysis/compare/multisine-rows';
import { hasCourseColumns } from '../common/course-rig';
import { InputError } from '../common/errors';
import { fffName, safeName } from '../common/names';
import { type Run, sinusoidTrials } from '../common/run';
import { utf8 } from '../common/text';
import { writtenColumnsLine } from '../reading/columns/column-choice';
import { LISTING_NAME } from '../reading/files/listing';
import { reloadTrial } from '../reading/pipeline/reload';
import type { OpenedRun } from '../reading/pipeline/run-builder';
import { boardComments } from '../reading/text/board-lines';
import { curvesCsv, responseCsv } from './csv';
import { fffRows, fffText, type LagUnit } from './fff-table';
import { matFile } from './mat-write';
import { matlabScripts } from './matlab-script';
import { summaryLines, warningLines } from './run-notes';
import { recordComments } from './run-record';

/** A file to write, at a path that is relative, uses forward slashes and is made of safe names. */
export interface ExportFile {
  path: string;
  bytes: Uint8Array;
}

export type TableFormat = 'txt' | 'mat' | 'csv';

export function textFile(path: string, text: string): ExportFile {
  return { path, bytes: utf8(text) };
}

/** The run's response in one format: nothing if it has none, and two CSV files if it has curves too. */
export function tableFiles(run: Run, format: TableFormat, lagUnit: LagUnit): ExportFile[] {
  const name = fffName(run.name);
  const listed = withMultisineRows(run);
  const rows = fffRows(listed, lagUnit);
  if (format === 'csv') {
    const hasCurves = run.trials.some((trial) => trial.curves);
    return [
      ...(rows.length ? [textFile(`${name}.csv`, responseCsv(listed, lagUnit))] : []),
      ...(hasCurves ? [textFile(`${safeName(run.name)}-curves.csv`, curvesCsv(run, lagUnit))] : []),
    ];
  }
  if (rows.length === 0) return [];
  const record = recordComments(listed, lagUnit);
  if (format === 'txt') return [textFile(`${name}.txt`, fffText(rows) + record)];
  const description = `written by bodeterm, lag in ${lagUnit}${run.simulated ? ', simulated data' : ''}`;
  return [{ path: `${name}.mat`, bytes: matFile(name, rows, description, record) }];
}

export function allTableFiles(run: Run, lagUnit: LagUnit): ExportFile[] {
  const tables = (['txt', 'mat', 'csv'] as const).flatMap((format) => tableFiles(run, format, lagUnit));
  const notes = [...summaryLines(run), `lag in ${lagUnit}`, '', ...warningLines(run)];
  return tables.length
    ? [...tables, textFile(`${safeName(run.name)}-notes.txt`, `${notes.join('\n')}\n`)]
    : [];
}

/** One file a trial, then `files.txt`. They come one at a time, so a run of any size fits in memory. */
export async function* runDirectoryFiles(
  { run, sources }: OpenedRun,
  folder: string,
): AsyncGenerator<ExportFile> {
  let listing = '';
  for (const trial of run.trials) {
    const source = sources.get(trial.name);
    if (!source)
      throw new InputError(`${run.name} is an fff table, which holds no rows to split into trials.`);
    const { texts } = await reloadTrial(source, trial.points);
    // Without its header, a table of another layout would be read back as the course's.
    const { written, rig } = source.layout;
    const said = trial.experiment || !hasCourseColumns(rig) ? boardComments(rig, trial) : '';
    const header = said + (written ? `${writtenColumnsLine(written)}\n` : '');
    yield textFile(`${folder}/${trial.name}`, `${header}${texts.join('\n')}\n`);
    const facts = [trial.frequencyHz, trial.voltage, trial.voltageRaw].map((value) => value ?? 'NaN');
    listing += `../${folder}/${trial.name} ${facts.join(' ')} ${texts.length}\n`;
  }
  yield textFile(`${folder}/${LISTING_NAME}`, listing);
}

/** The MATLAB script and its helpers; none for a run with no sinusoid or no rows. */
export function scriptFiles(
  { run, sources }: OpenedRun,
  folder: string,
  fileOf = (name: string): string => name,
): ExportFile[] {
  const layouts = sinusoidTrials(run).flatMap(({ name }) => sources.get(name)?.layout ?? []);
  // A wrap may show in only some of the trials.
  const layout = layouts.find(({ outputs }) => outputs.some(({ wrap }) => wrap)) ?? layouts.at(0);
  if (!layout) return [];
  return Object.entries(matlabScripts(run, layout, folder, fileOf)).map(([path, text]) =>
    textFile(path, text),
  );
}
