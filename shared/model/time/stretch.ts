import { gapsOver, spansBetween } from '../../analysis/recording';
import { mean, medianStep, thinned } from '../../maths/statistics';

/** One output and its input, row by row. The output is in the run's units. */
export interface Signals {
  timeS: Float64Array;
  input: Float64Array;
  output: Float64Array;
}

export interface Origin {
  /** The places of its run and trial among those being fitted. */
  run: number;
  trial: number;
  /** The trial's volts over the nominal volts. */
  strength: number;
  frequencyHz: number | null;
}

/** Rows with no break in them, which can be simulated from end to end. Time counts from the first. */
export interface Stretch extends Signals, Origin {
  tickS: number;
  /** The input is `before` until the first edge, and then each level from its edge on. */
  before: number;
  edgesS: Float64Array;
  levels: Float64Array;
  /** Whether the input is a few steps, and so may have been steady before the first row. */
  stepped: boolean;
}

export const FEWEST_ROWS = 8;
/** Over more ticks than this, what a moving input did between two rows is not known. */
const LONGEST_GAP_TICKS = 4.5;
const EXCERPTS = { count: 5, rows: 600, crossings: 24 };

/** A sampled curve bends little from row to row, where steps and noise bend as much as they move. */
function isSmooth(input: Float64Array): boolean {
  let [moves, bends] = [0, 0];
  for (let i = 2; i < input.length; i++) {
    moves += (input[i] - input[i - 1]) ** 2;
    bends += (input[i] - 2 * input[i - 1] + input[i - 2]) ** 2;
  }
  return bends < moves;
}

/**
 * A model's delay includes half a tick for the hold, so each edge stands half a tick before its row. A
 * smooth input may have moved between the rows, so its edges stand halfway, however unevenly they come.
 * An input that never changes is a step from 0 at the first row.
 */
export function stretchOf({ timeS: clock, input, output }: Signals, origin: Origin): Stretch {
  const timeS = clock.map((time) => time - clock[0]);
  const tickS = medianStep(timeS);
  const smooth = origin.frequencyHz !== null || isSmooth(input);
  const before = input.every((value) => value === input[0]) ? 0 : input[0];
  const [edgesS, levels] = [new Float64Array(input.length), new Float64Array(input.length)];
  let count = 0;
  for (let i = 0; i < input.length; i++) {
    if (input[i] === (i ? input[i - 1] : before)) continue;
    edgesS[count] = smooth && i ? (timeS[i - 1] + timeS[i]) / 2 : timeS[i] - tickS / 2;
    levels[count++] = input[i];
  }
  return {
    ...origin,
    timeS,
    input,
    output,
    tickS,
    before,
    edgesS: edgesS.subarray(0, count),
    levels: levels.subarray(0, count),
    stepped: !smooth && count <= 1 + input.length / 10,
  };
}

/** Whether the input never changes, and so was a step at the first row. */
export function isOneLevel({ edgesS }: Stretch): boolean {
  return edgesS.length === 1 && edgesS[0] < 0;
}

export function rowsOf({ timeS, input, output }: Signals, from: number, to: number): Signals {
  return {
    timeS: timeS.subarray(from, to),
    input: input.subarray(from, to),
    output: output.subarray(from, to),
  };
}

/** A trial, cut wherever rows were lost while the input moved. */
export function stretchesOf(signals: Signals, origin: Origin): Stretch[] {
  const { timeS, input } = signals;
  const whole = stretchOf(signals, origin);
  const gaps = gapsOver(timeS, LONGEST_GAP_TICKS * whole.tickS).filter((i) => input[i] !== input[i - 1]);
  const parts =
    whole.stepped || gaps.length === 0
      ? [whole]
      : spansBetween(gaps, timeS.length)
          .map(({ from, to }) => rowsOf(signals, from, to))
          .filter((part) => part.input.some((value) => value !== part.input[0]))
          .map((part) => stretchOf(part, origin));
  return parts.filter((part) => part.timeS.length >= FEWEST_ROWS);
}

/** The mean of each `rows` values in turn. */
export function meansOf(signal: Float64Array, rows: number): Float64Array {
  const means = new Float64Array(Math.floor(signal.length / rows));
  for (let bin = 0, i = 0; bin < means.length; bin++) {
    let sum = 0;
    for (const end = i + rows; i < end; i++) sum += signal[i];
    means[bin] = sum / rows;
  }
  return means;
}

/** The rows at which the input has just passed its mean. */
export function crossingsOf(input: Float64Array): number[] {
  const middle = mean(input);
  const rows: number[] = [];
  for (let i = 1; i < input.length; i++) if (input[i] > middle !== input[i - 1] > middle) rows.push(i);
  return rows;
}

/** The rows in which the input first swings a dozen times, or all of them if it never does. */
export function rowsOfFirstSwings(input: Float64Array): number {
  return crossingsOf(input)[EXCERPTS.crossings] ?? input.length;
}

/** A small sample of the data, on which a search for a start is quick. */
export function excerptsOf(stretches: Stretch[]): Stretch[] {
  const chosen = thinned(stretches, EXCERPTS.count);
  const most = Math.round(EXCERPTS.rows * Math.sqrt(EXCERPTS.count / chosen.length));
  return chosen.map((stretch) => {
    if (stretch.timeS.length <= most) return stretch;
    const part = rowsOf(stretch, 0, Math.max(most, rowsOfFirstSwings(stretch.input)));
    const rows = Math.round(part.timeS.length / most);
    const [timeS, input, output] = [part.timeS, part.input, part.output].map((own) => meansOf(own, rows));
    const shiftS = timeS[0];
    // Steps keep their exact times, which averaging would blur.
    return stretch.stepped
      ? {
          ...stretch,
          timeS: timeS.map((t) => t - shiftS),
          input,
          output,
          tickS: rows * stretch.tickS,
          edgesS: stretch.edgesS.map((t) => t - shiftS),
        }
      : stretchOf({ timeS, input, output }, stretch);
  });
}

/** The largest input, in size. */
export function peakInputOf(stretches: Stretch[]): number {
  let peak = 0;
  for (const { input } of stretches)
    for (let i = 0; i < input.length; i++) peak = Math.max(peak, Math.abs(input[i]));
  return peak;
}
