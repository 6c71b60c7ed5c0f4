import { markedPoints, type Run, runLabel, sinusoidTrials } from '../common/run';
import { printable } from '../common/text';
import { type LagUnit, lagIn } from './fff-table';

type Cell = string | number | null;

function cellText(cell: Cell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(Number(cell.toPrecision(8))) : '';
  // A spreadsheet would run text that begins like a formula.
  const text = printable(cell ?? '', 1000).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;|]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvText(rows: Cell[][]): string {
  return rows.map((row) => `${row.map(cellText).join(',')}\r\n`).join('');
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
    'warnings',
  ];
  const rows = sinusoidTrials(run).map((trial) => [
    trial.frequencyHz,
    ...trial.outputs.flatMap((output) => [output.magnitude, lagIn(lagUnit, output.phaseLagDeg)]),
    trial.voltage,
    ...trial.outputs.flatMap(({ magnitudeSigma, phaseSigmaDeg }) => [
      magnitudeSigma,
      phaseSigmaDeg === null ? null : lagIn(lagUnit, phaseSigmaDeg),
    ]),
    runLabel(run),
    trial.name,
    [...new Set(trial.warnings.map((warning) => warning.code))].join(' '),
  ]);
  return csvText([header, ...rows]);
}

/** The curves from chirp, noise and periodic trials, one row a frequency and output. */
export function curvesCsv(run: Run, lagUnit: LagUnit): string {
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
  ];
  const rows = run.trials.flatMap((trial) =>
    (trial.curves ?? []).flatMap((curve) =>
      markedPoints(curve).map((point) => [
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
      ]),
    ),
  );
  return csvText([header, ...rows]);
}
