import { mean, medianStep, quantile } from '../../maths/statistics';
import { DAY_S } from '../text/wall-clock';

/** Fewer repeats than these are repeated rows, and no trait of the clock. */
const REPEATS = { fewest: 8, share: 0.02 };
/** In bursts, this share of the rows follow the one before this many times sooner than on average. */
const BURSTS = { share: 0.25, closerBy: 5, stepsJudged: 4096 };
const FEWEST_TICKS = 3;
/** More ticks than this between two rows are a pause. */
const PAUSE_TICKS = 8;
/** A clock of minutes and seconds, one of twelve hours, and midnight. */
const DIALS_S = [3600, DAY_S / 2, DAY_S];
/** The share of a dial that may pass between two rows as it comes round. */
const PAST_THE_TOP = 1 / 12;

/** The dial that has come round between two times of day, in seconds. 0 if none has. */
export function dialPassedS(fromS: number, toS: number): number {
  const passes = (dialS: number): boolean =>
    fromS < dialS + 3600 && toS + dialS >= fromS && toS + dialS - fromS < PAST_THE_TOP * dialS;
  return toS < fromS ? (DIALS_S.find(passes) ?? 0) : 0;
}

/** Makes times of day go on rising past midnight, in place. */
export function passMidnight(timeS: Float64Array): void {
  let offsetS = 0;
  let lastS = timeS[0];
  for (let i = 1; i < timeS.length; i++) {
    offsetS += dialPassedS(lastS, timeS[i]);
    lastS = timeS[i];
    timeS[i] += offsetS;
  }
}

/**
 * A computer that stamps rows as it reads them gives a burst of them nearly one time. This makes it exactly one,
 * in a copy. Times that show no bursts are returned as they are.
 */
function withBurstsAsTicks(times: Float64Array): Float64Array {
  const steps = times.subarray(1, BURSTS.stepsJudged).map((time, i) => time - times[i]);
  const pause = 4 * quantile(steps, 0.99);
  const meanStep = mean(steps.filter((step) => step >= 0 && step <= pause));
  const isWithinBurst = (step: number): boolean => step > 0 && step < meanStep / BURSTS.closerBy;
  if (steps.filter(isWithinBurst).length < BURSTS.share * steps.length) return times;
  const merged = times.slice();
  for (let i = 1; i < times.length; i++)
    if (isWithinBurst(times[i] - times[i - 1])) merged[i] = merged[i - 1];
  return merged;
}

/** Whether rows share their times as a rule. A clock that has stopped for good is not coarse. */
export function isCoarse(clock: Float64Array, mayBeHosts: boolean): boolean {
  const times = mayBeHosts ? withBurstsAsTicks(clock) : clock;
  let [repeats, run, ticks] = [0, 0, 0];
  for (let i = 1; i < times.length; i++) {
    if (times[i] === times[i - 1]) run++;
    else {
      if (times[i] > times[i - 1] && run > 0) [repeats, ticks] = [repeats + run, ticks + 1];
      run = 0;
    }
  }
  return ticks >= FEWEST_TICKS && repeats >= Math.max(REPEATS.fewest, REPEATS.share * times.length);
}

/** The straight line through the ticks, as a time for each row. */
function lineThrough(rows: number[], times: number[]): (row: number) => number {
  const [midRow, midTime] = [mean(rows), times[0] + mean(times.map((time) => time - times[0]))];
  const slope =
    mean(rows.map((row, k) => (row - midRow) * (times[k] - midTime))) /
    mean(rows.map((row) => (row - midRow) ** 2));
  return (row) => midTime + slope * (row - midRow);
}

/** The ticks to join with straight lines so that none of the others is further off than `tolerance`. */
function corners(rows: number[], times: number[], from: number, to: number, tolerance: number): number[] {
  const slope = (times[to] - times[from]) / (rows[to] - rows[from]);
  for (let k = from + 1; k < to; k++) {
    if (Math.abs(times[from] + slope * (rows[k] - rows[from]) - times[k]) <= tolerance) continue;
    const middle = (from + to) >> 1;
    return [...corners(rows, times, from, middle, tolerance), ...corners(rows, times, middle, to, tolerance)];
  }
  return [to];
}

/** `rows` are those on which the clock ticked. Where one rate does not explain them all, each part has its own. */
function spreadStretch(clock: Float64Array, from: number, to: number, rows: number[], tick: number): void {
  const times = rows.map((row) => clock[row]);
  const line = lineThrough(rows, times);
  if (rows.every((row, k) => Math.abs(line(row) - times[k]) <= 1.5 * tick)) {
    for (let row = from; row < to; row++) clock[row] = line(row);
    return;
  }
  let [before, row] = [0, from];
  for (const corner of corners(rows, times, 0, rows.length - 1, 1.5 * tick)) {
    const slope = (times[corner] - times[before]) / (rows[corner] - rows[before]);
    const end = corner === rows.length - 1 ? to : rows[corner];
    for (; row < end; row++) clock[row] = times[before] + slope * (row - rows[before]);
    before = corner;
  }
}

/** Spaces rows evenly, in place, between the pauses and restarts of a clock that is coarser than they are. */
export function spreadEvenly(clock: Float64Array): void {
  clock.set(withBurstsAsTicks(clock));
  const changes = clock.filter((time, i) => i === 0 || time !== clock[i - 1]);
  const tick = medianStep(changes);
  // The first row is not known to begin a tick, so it is none of these.
  let ticked: number[] = [];
  let from = 0;
  for (let i = 1; i <= clock.length; i++) {
    const step = clock[i] - clock[i - 1];
    if (step >= 0 && step <= PAUSE_TICKS * tick) {
      if (step > 0) ticked.push(i);
      continue;
    }
    if (ticked.length >= FEWEST_TICKS - 1) spreadStretch(clock, from, i, ticked, tick);
    [ticked, from] = [[], i];
  }
}
