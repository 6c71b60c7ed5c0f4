import { add, type Complex, divide, fromLag, multiply, subtract } from '../maths/complex';
import { leastSquares, residualOf } from '../maths/least-squares';
import { dot, mean } from '../maths/statistics';

/** A command as a sum of terms in the outputs, some rows earlier. */
export interface ControlLaw {
  delayRows: number;
  /** For each output, the gains of its first few terms. */
  gains: number[][];
  /** What the law leaves of the command. */
  rest: Float64Array;
  /** The mean square that it leaves on the rows, and through the filter, that it was fitted with. */
  misfit: number;
}

/** What a law is fitted to. */
export interface LoopData {
  command: Float64Array;
  /** For each output, its `termsOf`. */
  terms: Float64Array[][];
  /** The rows that count. */
  rows: number[];
}

/** How many terms make a P, a PD and a PID controller, and one that also smooths its derivative. */
export const TERM_COUNTS = [1, 2, 3, 6];
const SMOOTHING_POLES = [0.5, 0.8, 0.95];

/** The output, its change, its sum, and its change smoothed in three ways. */
export function termsOf(output: Float64Array): Float64Array[] {
  const centre = mean(output);
  const level = output.map((value) => value - centre);
  const change = level.map((value, i) => value - level[Math.max(0, i - 1)]);
  const summed = (signal: Float64Array, pole: number): Float64Array => {
    let sum = 0;
    return signal.map((value) => (sum = pole * sum + value));
  };
  return [level, change, summed(level, 1), ...SMOOTHING_POLES.map((pole) => summed(change, pole))];
}

/** The law's response to one output, at a frequency given in turns a row. */
export function lawResponse({ gains, delayRows }: ControlLaw, output: number, turns: number): Complex {
  const one = { re: 1, im: 0 };
  const lessPole = (pole: number): Complex => subtract(one, fromLag(pole, 360 * turns));
  const change = lessPole(1);
  const terms = [
    one,
    change,
    divide(one, change),
    ...SMOOTHING_POLES.map((pole) => divide(change, lessPole(pole))),
  ];
  return (gains[output] ?? []).reduce(
    (sum, gain, k) => add(sum, multiply(terms[k], fromLag(gain, 360 * turns * delayRows))),
    { re: 0, im: 0 },
  );
}

/** A signal at these rows, after a filter whose taps run from the row itself backwards. */
export function filtered(signal: Float64Array, rows: number[], taps: number[], delayRows = 0): Float64Array {
  const values = new Float64Array(rows.length);
  for (let lag = 0; lag < taps.length; lag++) {
    const [tap, back] = [taps[lag], lag + delayRows];
    for (let k = 0; k < rows.length; k++) values[k] += tap * signal[rows[k] - back];
  }
  return values;
}

export function meanSquare(values: Float64Array): number {
  return dot(values, values) / values.length;
}

/** The filter that leaves of a signal only what its last `order` values do not foretell. */
export function whitener(signal: Float64Array, rows: number[], order: number): number[] {
  const [now, ...past] = Array.from({ length: order + 1 }, (_, lag) => filtered(signal, rows, [1], lag));
  const [weights] = leastSquares([...past, now.map(() => 1)], [now]);
  return [1, ...weights.slice(0, order).map((weight) => -weight)];
}

/** The law that comes closest to the command, as seen through `taps`. `extras` are other signals that may help. */
export function fitLaw(
  { command, terms, rows }: LoopData,
  delayRows: number,
  termCount: number,
  taps: number[] = [1],
  extras: Float64Array[] = [],
): ControlLaw {
  // A steady target adds a constant, and through the sum a ramp.
  const steady = [
    command.map(() => 1),
    ...(termCount > 2 ? [command.map((_, i) => i / command.length)] : []),
  ];
  const delayed = terms.flatMap((own) =>
    own.slice(0, termCount).map((term) => {
      const later = new Float64Array(term.length);
      later.set(term.subarray(0, term.length - delayRows), delayRows);
      return later;
    }),
  );
  const signals = [...steady, ...extras, ...delayed];
  const [found] = leastSquares(
    signals.map((signal) => filtered(signal, rows, taps)),
    [filtered(command, rows, taps)],
  );
  const rest = residualOf(command, signals, found);
  const all = found.slice(steady.length + extras.length);
  const gains = terms.map((_, k) => all.slice(k * termCount, (k + 1) * termCount));
  return { delayRows, gains, rest, misfit: meanSquare(filtered(rest, rows, taps)) };
}
