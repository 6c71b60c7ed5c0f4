import { leastSquares, residualOf } from '../maths/least-squares';
import { extreme, resolution, spread, thinned } from '../maths/statistics';
import {
  type ControlLaw,
  filtered,
  fitLaw,
  isFree,
  type LoopData,
  meanSquare,
  pushesBack,
  smooths,
  whitener,
} from './control-law';
import { ALL_TERMS, PID_TERMS } from './filter-bank';
import { answersOutputs, FINEST_SHARE } from './innovations';

/** A lower score is better supported. */
export type ScoredLaw = ControlLaw & { score: number };

export const FEWEST_LAW_ROWS = 60;
/** A law that leaves less than this share of the command's roughness has shown that it is at work. */
export const EXPLAINED_ROUGHNESS = 0.85;
const ROWS = { mostFitted: 2000, mostScanned: 400, mostDelay: 100 };
const WHITENER_ORDER = 6;
const SMOOTHING_ROWS = 6;
/** A law is taken as real if it explains this many times what one of its terms would by chance. */
const BEYOND_CHANCE = 40;

export function mostDelayRows(count: number): number {
  return Math.min(ROWS.mostDelay, count >> 3);
}

/** The rows whose command, and the `reach` before it, are inside the limits that it saturates at. */
export function freeRows(command: Float64Array, reach: number): number[] {
  const limits = [extreme(command, -1), extreme(command, 1)];
  const rows: number[] = [];
  for (let i = 0, free = 0; i < command.length; i++) {
    free = limits.includes(command[i]) ? 0 : free + 1;
    if (free > reach && i > mostDelayRows(command.length) + reach) rows.push(i);
  }
  return thinned(rows, ROWS.mostFitted);
}

/**
 * The law with the best delay and the fewest terms that the data call for, by the Bayesian criterion. A free filter
 * can also undo a plant, so it counts only if the command answers what is new in the outputs.
 */
export function bestLaw(data: LoopData, taps: number[], extras: Float64Array[] = []): ScoredLaw {
  const delayRows = bestDelayRows(data, taps, extras);
  const count = data.rows.length;
  const floor = 1e-14 * spread(data.command) ** 2;
  const bestOf = (termCounts: number[], delays: number[]): ScoredLaw =>
    termCounts
      .flatMap((terms) =>
        [...new Set(delays.map((rows) => Math.max(0, rows)))].map((rows) => {
          const law = fitLaw(data, rows, terms, taps, extras);
          const parameters = terms * data.terms.length + extras.length;
          return { ...law, score: count * Math.log(law.misfit + floor) + parameters * Math.log(count) };
        }),
      )
      .reduce((best, law) => (law.score < best.score ? law : best));
  const plain = bestOf([1, 2, PID_TERMS], [delayRows - 1, delayRows]);
  // To the search for a delay, smoothing looks like more of it.
  const free = bestOf([ALL_TERMS], [0, delayRows - SMOOTHING_ROWS]);
  return free.score < plain.score && answersOutputs(data, free) ? free : plain;
}

function bestDelayRows(
  { command, terms, rows: all }: LoopData,
  taps: number[],
  extras: Float64Array[],
): number {
  const rows = thinned(all, ROWS.mostScanned);
  const target = filtered(command, rows, taps);
  const fixed = [
    target.map(() => 1),
    Float64Array.from(rows),
    ...extras.map((extra) => filtered(extra, rows, taps)),
  ];
  const misfits = Array.from({ length: mostDelayRows(command.length) + 1 }, (_, delayRows) => {
    const columns = [
      ...fixed,
      ...terms.flatMap((own) => own.slice(0, PID_TERMS).map((term) => filtered(term, rows, taps, delayRows))),
    ];
    return meanSquare(residualOf(target, columns, leastSquares(columns, [target])[0]));
  });
  return misfits.indexOf(Math.min(...misfits));
}

/** The law that shows in the command's surprises, whatever else drives it. Null if none does. */
export function lawInSurprises(all: LoopData): ControlLaw | null {
  const { command } = all;
  const rows = freeRows(command, WHITENER_ORDER);
  if (rows.length < FEWEST_LAW_ROWS) return null;
  const data = { ...all, rows };
  const own = whitener(command, rows, WHITENER_ORDER);
  const level = spread(filtered(command, rows, own)) ** 2;
  if (level < FINEST_SHARE * spread(command) ** 2) return null;
  let law: ControlLaw = bestLaw(data, own);
  for (let round = 0; round < 3; round++) law = bestLaw(data, whitener(law.rest, rows, WHITENER_ORDER));
  if (!(rows.length * Math.log(level / law.misfit) > BEYOND_CHANCE)) return null;
  // An output also helps to foretell a smooth command with no feedback at all, by smoothing its rounding.
  const isRandom = level > Math.max((0.03 * spread(command)) ** 2, resolution(command) ** 2);
  const isGentle = isFree(law) && smooths(data, law) && pushesBack(data, law);
  return isRandom || isGentle || (roughnessLeft(data, law)?.share ?? 1) < EXPLAINED_ROUGHNESS ? law : null;
}

function product(a: number[], b: number[]): number[] {
  return Array.from({ length: a.length + b.length - 1 }, (_, n) =>
    a.reduce((sum, x, k) => sum + x * (b[n - k] ?? 0), 0),
  );
}

/**
 * The share of the command's roughness that a law leaves, and the least that other gains would. Any output can be
 * bent to the shape of a smooth drive, but only the gains of a real controller also give its roughness.
 */
export function roughnessLeft(data: LoopData, law: ControlLaw): { share: number; least: number } | null {
  const taps = product(whitener(data.command, data.rows, 2), [1, -2, 1]);
  const rows = freeRows(data.command, taps.length - 1);
  if (rows.length < FEWEST_LAW_ROWS) return null;
  const [before, after] = [data.command, law.rest].map((signal) => meanSquare(filtered(signal, rows, taps)));
  const least = fitLaw({ ...data, rows }, law.delayRows, law.gains[0].length, taps).misfit;
  return { share: after / before, least: least / before };
}
