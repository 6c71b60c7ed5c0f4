import { pooledInto, type StandingPoint, standingPoints } from '../analysis/compare/refined';
import { rigLine } from '../common/board-rig';
import { isCourseRobot } from '../common/course-rig';
import { markedPoints, type Run, runLabel, sinusoidTrials, type Trial } from '../common/run';
import { printable } from '../common/text';
import type { Warning } from '../common/warnings';
import { DETAIL_SEPARATOR } from '../reading/readers/responses/marks';
import { type LagUnit, lagIn } from './fff-table';

type Cell = string | number | null;

export function cellText(cell: Cell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(Number(cell.toPrecision(8))) : '';
  // A spreadsheet would run text that begins like a formula.
  const text = printable(cell ?? '', 8000).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;|]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvText(rows: Cell[][]): string {
  return rows.map((row) => `${row.map(cellText).join(',')}\r\n`).join('');
}

const NOTE_NAMES = ['warnings', 'details', 'input unit', 'output units', 'counts a turn', 'run warnings'];

/** Without its rig, a run would be read back as having the course's battery. */
function noteNames({ rig }: Run): string[] {
  return isCourseRobot(rig) ? NOTE_NAMES : [...NOTE_NAMES, 'rig'];
}

function details(warnings: Warning[]): string {
  return warnings.map(({ code, message }) => `${code}: ${message}`).join(DETAIL_SEPARATOR);
}

/** The cells under `noteNames`. The run's own warnings stand once, in the first row. */
function noteCells(run: Run, trial: Trial, isFirst: boolean): Cell[] {
  return [
    [...new Set(trial.warnings.map((warning) => warning.code))].join(' '),
    details(trial.warnings),
    run.inputUnit ?? null,
    run.outputUnits?.some(Boolean) ? run.outputUnits.map((unit) => unit ?? '-').join(DETAIL_SEPARATOR) : null,
    run.countsPerTurn ?? null,
    isFirst ? details(run.warnings) : null,
    ...(run.rig && !isCourseRobot(run.rig) ? [isFirst ? rigLine(run.rig) : null] : []),
  ];
}

/** The fff table's columns, then the standard errors, then what is known about each trial. */
export function responseCsv(run: Run, lagUnit: LagUnit): string {
  const pair = (suffix: string): string[] =>
    run.outputNames.flatMap((name) => [
      `${name} ratio${suffix} (${run.magnitudeUnit})`,
      `${name} lag${suffix} (${lagUnit})`,
    ]);
  const header = [
    'frequency (Hz)',
    ...pair(''),
    'battery (V)',
    ...pair(' standard error'),
    'run',
    'trial',
    ...noteNames(run),
  ];
  const rows = sinusoidTrials(run).map((trial, index) => [
    trial.frequencyHz,
    ...trial.outputs.flatMap((output) => [output.magnitude, lagIn(lagUnit, output.phaseLagDeg)]),
    trial.voltage,
    ...trial.outputs.flatMap(({ magnitudeSigma, phaseSigmaDeg }) => [
      magnitudeSigma,
      phaseSigmaDeg === null ? null : lagIn(lagUnit, phaseSigmaDeg),
    ]),
    runLabel(run),
    trial.name,
    ...noteCells(run, trial, index === 0),
  ]);
  return csvText([header, ...rows]);
}

function refinedNames({ magnitudeUnit }: Run, lagUnit: LagUnit): string[] {
  const pair = (suffix: string): string[] => [
    `refined ratio${suffix} (${magnitudeUnit})`,
    `refined lag${suffix} (${lagUnit})`,
  ];
  return ['refined by', ...pair(''), ...pair(' standard error')];
}

/** The point that now stands, whether or not tones have changed it. */
function refinedCells(point: StandingPoint, lagUnit: LagUnit): Cell[] {
  const { refinedBy, magnitude, phaseLagDeg, magnitudeSigma, phaseSigmaDeg } = point;
  return [
    refinedBy.join(' '),
    magnitude,
    lagIn(lagUnit, phaseLagDeg),
    magnitudeSigma,
    phaseSigmaDeg && lagIn(lagUnit, phaseSigmaDeg),
  ];
}

/** The curves from chirp, noise and periodic trials, one row a frequency and output. */
export function curvesCsv(run: Run, lagUnit: LagUnit): string {
  const isRefined = run.trials.some((trial) => pooledInto(run, trial));
  const header = [
    'run',
    'trial',
    'output',
    'frequency (Hz)',
    `ratio (${run.magnitudeUnit})`,
    `lag (${lagUnit})`,
    'coherence',
    `ratio standard error (${run.magnitudeUnit})`,
    `lag standard error (${lagUnit})`,
    'sound',
    'battery (V)',
    ...noteNames(run),
    ...(isRefined ? refinedNames(run, lagUnit) : []),
  ];
  const points = run.trials.flatMap((trial) =>
    (trial.curves ?? []).flatMap((curve, index) => {
      const standing = standingPoints(run, trial, index);
      return markedPoints(curve).map((point, k) => ({ trial, curve, point, now: standing[k] }));
    }),
  );
  const rows = points.map(({ trial, curve, point, now }, index) => [
    runLabel(run),
    trial.name,
    curve.name,
    point.frequencyHz,
    point.magnitude,
    lagIn(lagUnit, point.phaseLagDeg),
    point.coherence,
    point.magnitudeSigma,
    point.phaseSigmaDeg === null ? null : lagIn(lagUnit, point.phaseSigmaDeg),
    point.sound ? 'yes' : 'no',
    trial.voltage,
    ...noteCells(run, trial, index === 0),
    ...(isRefined ? refinedCells(now, lagUnit) : []),
  ]);
  return csvText([header, ...rows]);
}
