import { isRowOf } from '../../analysis/compare/multisine-rows';
import { fffName } from '../../common/names';
import { markedPoints, type Run, type Trial } from '../../common/run';
import { nearestTurn } from '../../maths/complex';
import { baseName, folderOf } from '../files/source-file';
import type { OpenedRun } from '../pipeline/run-builder';

export interface FoundRun extends OpenedRun {
  /** True for a table that bodeterm wrote, with all that it knew of the run. */
  exported?: boolean;
}

const CURVES_SUFFIX = /-curves$/;
/** Trial files lack the rows that were left out of the log, so they give nearly and not quite the same. */
const SAME = { ratio: 0.005, lagDeg: 0.5 };

function responsesOf({ outputs, curves }: Trial): { magnitude: number; phaseLagDeg: number }[] {
  return curves ? curves.flatMap(markedPoints) : outputs;
}

function isSameTrial(a: Trial, b: Trial | undefined): boolean {
  const [own, other] = [responsesOf(a), b ? responsesOf(b) : []];
  return (
    own.length === other.length &&
    own.every(
      ({ magnitude, phaseLagDeg }, k) =>
        Math.abs(magnitude - other[k].magnitude) <= SAME.ratio * magnitude &&
        Math.abs(nearestTurn(phaseLagDeg - other[k].phaseLagDeg, 0)) <= SAME.lagDeg,
    )
  );
}

/** Angles are not compared, as a bare table's are only guessed at. */
function isCopy(table: Run, of: Run): boolean {
  const isSame = ({ outputs }: Trial, i: number): boolean =>
    outputs.every(
      ({ magnitude }, k) => Math.abs(magnitude - of.trials[i].outputs[k]?.magnitude) <= 1e-6 * magnitude,
    );
  return table.trials.length === of.trials.length && table.trials.every(isSame);
}

/** The table says what was exported. Trial files that give the same lend it their rows, and their trials with no response. */
function withRows(table: FoundRun, directory: FoundRun): FoundRun {
  const named = { ...table, run: { ...table.run, name: directory.run.name } };
  const byName = new Map(table.run.trials.map((trial) => [trial.name, trial]));
  const analysed = new Map(directory.run.trials.map((trial) => [trial.name, trial]));
  if (!table.run.trials.every((trial) => isSameTrial(trial, analysed.get(trial.name)))) {
    const message = `These are the exported numbers. The trial files in ${directory.run.name} give others as they are read now, and can be opened by themselves.`;
    named.run.warnings = [...table.run.warnings, { code: 'skipped-file', message }];
    return named;
  }
  const trials = directory.run.trials.flatMap((trial): Trial[] => {
    const exported = byName.get(trial.name);
    // One that has a response and is not in the table was excluded.
    if (!exported) return responsesOf(trial).length ? [] : [trial];
    return [
      {
        ...trial,
        outputs: exported.outputs,
        curves: exported.curves,
        warnings: exported.warnings,
        flagged: exported.flagged,
      },
    ];
  });
  const { method, reading, rig = table.run.rig } = directory.run;
  const run = { ...named.run, ...(rig && { rig }), method, reading, lagReading: undefined, trials };
  return { run, files: [...table.files, ...directory.files], sources: directory.sources };
}

/** `fff33` in a folder, for each of `fff33.txt`, `fff33.mat`, `run33-curves.csv` and `run33/` in it. */
function exportKey({ run, files: [{ path }], sources }: FoundRun): string {
  const folder = folderOf(path);
  if (sources.size === 0) return `${folder}/${fffName(run.name.replace(CURVES_SUFFIX, ''))}`;
  return run.name === baseName(folder) ? `${folderOf(folder)}/${fffName(baseName(folder))}` : path;
}

function joinGroup(group: FoundRun[]): FoundRun[] {
  const curves = group.find(({ run, exported }) => exported && run.trials[0].curves);
  const tables = group.filter((one) => one !== curves && one.sources.size === 0);
  const table = tables.find(({ exported }) => exported);
  const first = table ?? curves;
  if (!first) return group;
  const copies = table
    ? tables.filter((one) => one === table || (one.files[0].incidental && isCopy(one.run, table.run)))
    : [];
  const addsCurves = curves && `${curves.run.outputNames}` === `${first.run.outputNames}`;
  const parts = [...copies, ...(addsCurves ? [curves] : [])];
  const added = addsCurves ? curves.run.trials : [];
  const rows = (table?.run.trials ?? []).filter((row) => !added.some((curve) => isRowOf(curve, row)));
  const trials = [...rows, ...added];
  const joined = { ...first, run: { ...first.run, trials }, files: parts.flatMap(({ files }) => files) };
  const directory = group.find(({ sources, files }) => sources.size > 0 && files[0].incidental);
  const rest = group.filter((one) => one !== directory && !parts.includes(one));
  return [directory ? withRows(joined, directory) : joined, ...rest];
}

/** An export holds each run several times over. This makes one run of each again. */
export function withExportsJoined(runs: FoundRun[]): OpenedRun[] {
  if (!runs.some(({ exported }) => exported)) return runs;
  const groups = new Map<string, FoundRun[]>();
  for (const one of runs) groups.set(exportKey(one), [...(groups.get(exportKey(one)) ?? []), one]);
  return [...groups.values()].flatMap(joinGroup);
}
