import { type Warning, warningOver } from '../common/warnings';
import { extreme, median, resolution, spread } from '../maths/statistics';
import { findCrossings } from './frequency-steps';
import { hasFlatTop } from './outliers';
import { longestSpan, type Recording, type Span, spansBetween } from './recording';

/** An output that at times does not show the plant. */
export interface StuckSensor {
  warning: Warning;
  /** The longest stretch in which it does. */
  live: Span;
}

/** The way into a rest is judged over this many of the sensor's steps, so that rounding does not shape it. */
const APPROACH_STEPS = 10;
/** Twice as long before a rest, a steady motion is twice as far from it, and one that slows to a halt four times. */
const STEADY_APPROACH = { least: 1.5, most: 2.7 };
const FEWEST_CUTS = 3;
/** A frozen output misses two swings of a command that is still this share as strong, after swinging by these steps. */
const FROZEN = { crossings: 4, commandShare: 0.8, swingSteps: 4 };
/** Friction makes many rests of like length. A freeze is `times` as long as the rest of this rank. */
const UNUSUAL = { rank: 5, times: 3 };
/** A rest at the very start may be only the plant's delay. */
const LONGEST_DELAY_S = 1;

const lengthOf = ({ from, to }: Span): number => to - from;

function restsOf(output: Float64Array): Span[] {
  const changes: number[] = [];
  for (let i = 1; i < output.length; i++) if (output[i] !== output[i - 1]) changes.push(i);
  return spansBetween(changes, output.length);
}

/** Whether the output ran into this rest at speed. Null if the rest is no longer than a rounded peak's. */
function isCutOff(input: Float64Array, output: Float64Array, rest: Span, step: number): boolean | null {
  const away = (rows: number): number => Math.abs(output[rest.from - rows] - output[rest.from]);
  let rows = 2;
  while (rows <= lengthOf(rest) && away(rows) < APPROACH_STEPS * step) rows++;
  if (rows > lengthOf(rest) || 2 * rows > rest.from) return null;
  const growth = away(2 * rows) / away(rows);
  const slows = growth > STEADY_APPROACH.most || (rows >= 4 && away(Math.ceil(rows / 2)) < 0.3 * away(rows));
  // A fast plant leaps to where a steady command holds it. A delayed one's rest ends after the command's.
  const held = input.subarray(rest.from, rest.to);
  const isHeld = restsOf(held).length < held.length / 2;
  return !slows && (!isHeld || growth > STEADY_APPROACH.least);
}

/** The rests at a limit that cuts the output off. Friction and settling slow it down first. */
function clippedRests(input: Float64Array, output: Float64Array, rests: Span[], step: number): Span[] {
  const limits = [extreme(output, -1), extreme(output, 1)];
  if (limits[1] - limits[0] <= 4 * APPROACH_STEPS * step) return [];
  const clipping = limits.filter((limit) => {
    const verdicts = rests
      .filter(({ from }) => output[from] === limit)
      .flatMap((rest) => isCutOff(input, output, rest, step) ?? []);
    return verdicts.filter(Boolean).length >= Math.max(FEWEST_CUTS, verdicts.length / 2);
  });
  return rests.filter(({ from }) => clipping.includes(output[from]));
}

/**
 * Whether a sinusoid's output has flat tops that it runs into at speed. A wheel that friction holds at each reversal
 * has flat tops too, but slows down first.
 */
export function hitsLimit(output: Float64Array, amplitude: number): boolean {
  const approach = Math.min(APPROACH_STEPS * resolution(output), amplitude / 4);
  return [extreme(output, -1), extreme(output, 1)].some((limit) => {
    if (!hasFlatTop(output, amplitude, limit)) return false;
    const growths = restsOf(output)
      .filter(({ from }) => output[from] === limit)
      .flatMap((rest) => {
        // The rest began somewhere between two rows, so the way there is measured from the last one before it.
        const last = rest.from - 1;
        const away = (rows: number): number => Math.abs(output[last - rows] - output[last]);
        let rows = Math.ceil(lengthOf(rest) / 8);
        while (away(rows) < approach) rows++;
        return 2 * rows <= last ? away(2 * rows) / away(rows) : [];
      });
    return !(median(growths) > STEADY_APPROACH.most);
  });
}

/** How far a signal goes both up and down. Drift goes only one way. */
function swingOf(signal: Float64Array): number {
  let [low, high, rise, fall] = [signal[0], signal[0], 0, 0];
  for (const value of signal) {
    [low, high] = [Math.min(low, value), Math.max(high, value)];
    [rise, fall] = [Math.max(rise, value - low), Math.max(fall, high - value)];
  }
  return Math.min(rise, fall);
}

/** The rests that begin or end in full swing while the command goes on. Motion too small to count fades away. */
function frozenRests(recording: Recording, output: Float64Array, rests: Span[], step: number): Span[] {
  const { input, timeS } = recording;
  const usual = rests.map(lengthOf).sort((a, b) => b - a)[UNUSUAL.rank - 1] ?? 0;
  const crossings = findCrossings(recording);
  return rests.filter((rest) => {
    const [{ from, to }, rows] = [rest, lengthOf(rest)];
    if (rows <= UNUSUAL.times * usual || timeS[to - 1] - timeS[0] < LONGEST_DELAY_S) return false;
    const missed = crossings.filter(({ index }) => index > from && index < to).map(({ index }) => index);
    if (missed.length < FROZEN.crossings) return false;
    const before = (signal: Float64Array, count: number): Float64Array =>
      signal.subarray(Math.max(0, from - count), from);
    const after = (signal: Float64Array, count: number): Float64Array => signal.subarray(to, to + count);
    const swingRows = [missed[FROZEN.crossings - 1] - from, to - missed[missed.length - FROZEN.crossings]];
    return [before, after].some(
      (beside, k) =>
        swingOf(beside(output, Math.max(swingRows[k], output.length >> 5))) >
          (FROZEN.swingSteps - 0.5) * step &&
        spread(input, from, to) > FROZEN.commandShare * spread(beside(input, rows)),
    );
  });
}

/** Null unless the output is clipped, or freezes while the command goes on. */
export function findStuckSensor(recording: Recording, index: number, name: string): StuckSensor | null {
  const { input, outputs, rowIds } = recording;
  const output = outputs[index];
  const rests = restsOf(output);
  // Rests would hide the step, if the recording began with one.
  const levels = Float64Array.from(rests, ({ from }) => output[from]);
  if (levels.length < 3) return null;
  const changes = levels.subarray(1).map((level, k) => Math.abs(level - levels[k]));
  const step = Math.max(resolution(levels), extreme(changes, -1));
  const clipped = clippedRests(input, output, rests, step);
  const stuck = [...new Set([...clipped, ...frozenRests(recording, output, rests, step)])];
  if (stuck.length === 0) return null;
  stuck.sort((a, b) => a.from - b.from);
  const live = longestSpan(
    [...stuck, { from: output.length }].map(({ from }, k) => ({ from: stuck[k - 1]?.to ?? 0, to: from })),
  );
  const what =
    clipped.length > 0
      ? `${name} has flat tops, as if it or its sensor hit a limit`
      : `${name} stands still while the command goes on, as if its sensor froze or it jammed`;
  const warning = warningOver(
    clipped.length > 0 ? 'clipped-output' : 'unsteady',
    `${what}. No sound point rests on those rows`,
    stuck.map(({ from, to }) => [rowIds[from], rowIds[to - 1]]),
    stuck.reduce((sum, rest) => sum + lengthOf(rest), 0),
  );
  return { warning, live };
}
