import { batteryFlags } from '../../../analysis/flags';
import { withReversalWarning } from '../../../analysis/reversal';
import { unwrapRun } from '../../../analysis/unwrap';
import { InputError } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { trialName } from '../../../common/names';
import { type LagReading, type Run, sinusoidTrials, type Trial } from '../../../common/run';
import { plural, printable } from '../../../common/text';
import { isFlag, type Warning, warningAt } from '../../../common/warnings';
import { isTurnedRound, turnedRoundText } from '../../columns/turned-round';
import type { ReadOptions } from '../reader';
import { describeLagReading, type TablePoint, toLagDeg } from './angles';

export interface TableRow {
  frequencyHz: number;
  /** Sigmas of angles are in degrees. */
  outputs: { magnitude: number; angle: number; sigmas?: (number | null)[] }[];
  volts: number | null;
  /** What one of our own exports says of the trial. */
  name?: string;
  warnings?: Warning[];
}

export type RunFacts = Pick<
  Run,
  | 'name'
  | 'simulated'
  | 'magnitudeUnit'
  | 'outputNames'
  | 'inputUnit'
  | 'outputUnits'
  | 'countsPerTurn'
  | 'rig'
  | 'warnings'
>;

export interface ResponseTable {
  facts: RunFacts;
  file: string;
  rows: TableRow[];
  /** What it is, and which columns were taken. */
  description: string;
  lagReading: LagReading;
  /** How far its whole turns are believed: in every row, at the lowest frequency, or not at all. */
  turns: 'all' | 'first' | 'none';
}

export function checkRowCount(count: number): void {
  if (count > LIMITS.responseRows)
    throw new InputError(
      `it has more than the limit of ${LIMITS.responseRows} rows for a finished response. Thin it.`,
    );
}

export function leftOutRows(lines: number[], why: string): Warning[] {
  return lines.length
    ? [warningAt('damaged-rows', `${plural(lines.length, 'row')} left out ${why}`, lines)]
    : [];
}

/** Each output's points, in order of frequency. */
export function pointsByOutput(rows: TableRow[]): TablePoint[][] {
  const ordered = rows.toSorted((a, b) => a.frequencyHz - b.frequencyHz);
  return rows[0].outputs.map((_, k) =>
    ordered.map(({ frequencyHz, outputs }) => ({
      frequencyHz,
      magnitude: outputs[k].magnitude,
      angle: outputs[k].angle,
    })),
  );
}

/** Gives out names that differ, in a time that does not grow with the number of repeats. */
export function namer(): (wanted: string) => string {
  const repeats = new Map<string, number>();
  return (wanted) => {
    let name = wanted;
    while (repeats.has(name)) {
      repeats.set(wanted, (repeats.get(wanted) ?? 1) + 1);
      name = `${wanted}_${repeats.get(wanted)}`;
    }
    repeats.set(name, 1);
    return name;
  };
}

/** A trial of which only the result is known. */
export function tableTrial(name: string, file: string, volts: number | null, stated?: Warning[]): Trial {
  const warnings = stated ?? batteryFlags(volts);
  const unknown = { frequencyHz: null, voltageRaw: null, startS: null, lines: null, points: 0, lostRows: 0 };
  return { name, ...unknown, voltage: volts, file, flagged: warnings.some(isFlag), warnings, outputs: [] };
}

/** Unwrapping starts from a lag of -90 degrees or more, as suits a motor. A filter may lead by up to half a turn. */
function keepFirstTurn(unwrapped: Run, stated: Run): void {
  const lowest = (run: Run): Trial =>
    sinusoidTrials(run).reduce((a, b) => (b.frequencyHz < a.frequencyHz ? b : a));
  lowest(stated).outputs.forEach(({ phaseLagDeg }, k) => {
    const shiftDeg =
      phaseLagDeg < -180
        ? 0
        : 360 * Math.round((phaseLagDeg - lowest(unwrapped).outputs[k].phaseLagDeg) / 360);
    if (shiftDeg < 0 && phaseLagDeg > -90) return;
    for (const trial of unwrapped.trials) trial.outputs[k].phaseLagDeg += shiftDeg;
  });
}

export function tableRun(
  { facts, file, rows, description, lagReading, turns }: ResponseTable,
  options: ReadOptions,
): Run {
  const { outputNames } = facts;
  const turned = outputNames.map((name, k) => isTurnedRound(name, k, options));
  const believed = turned.includes(true) ? 'none' : turns;
  const nameFor = namer();
  const trials = rows.map((row): Trial => {
    const name = nameFor(
      /^[a-z]\w{0,62}$/i.test(row.name ?? '') ? `${row.name}` : trialName(row.frequencyHz),
    );
    // Unwrapping gives this flag anew.
    const warnings = row.warnings?.filter(({ code }) => believed === 'all' || code !== 'lag-ambiguous');
    return {
      ...tableTrial(name, file, row.volts, warnings),
      frequencyHz: row.frequencyHz,
      outputs: row.outputs.map(({ magnitude, angle, sigmas }, k) => ({
        name: outputNames[k],
        magnitude,
        phaseLagDeg: toLagDeg(angle, lagReading) + (turned[k] ? 180 : 0),
        magnitudeSigma: sigmas?.[0] ?? null,
        phaseSigmaDeg: sigmas?.[1] ?? null,
      })),
    };
  });
  const reading = `${description}; ${describeLagReading(lagReading)}${turnedRoundText(outputNames, options)}`;
  const run = withReversalWarning({
    ...facts,
    name: printable(facts.name),
    method: null,
    reading,
    lagReading,
    trials,
  });
  if (believed === 'all') return run;
  const unwrapped = unwrapRun(run);
  if (believed === 'first') keepFirstTurn(unwrapped, run);
  return unwrapped;
}
