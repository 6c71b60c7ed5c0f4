import { abs, add, type Complex, fromLag, multiply } from '../maths/complex';
import { leastSquares, residualOf } from '../maths/least-squares';
import { dot, mean, spread } from '../maths/statistics';
import { delayed, fadingStates, PID_TERMS, termResponses } from './filter-bank';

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
  /** For each output, the step that it is rounded to. */
  steps: number[];
  /** The rows that count. */
  rows: number[];
}

/** The law's response to one output, at a frequency given in turns a row. */
export function lawResponse({ gains, delayRows }: ControlLaw, output: number, turns: number): Complex {
  const terms = termResponses(turns);
  return (gains[output] ?? []).reduce(
    (sum, gain, k) => add(sum, multiply(terms[k], fromLag(gain, 360 * turns * delayRows))),
    { re: 0, im: 0 },
  );
}

/** The variance that white noise of unit variance in one output puts into the command. */
export function noiseGain(law: ControlLaw, output: number): number {
  const turns = Array.from({ length: 64 }, (_, k) => (k + 0.5) / 128);
  return mean(turns.map((at) => abs(lawResponse(law, output, at)) ** 2));
}

/** Whether a law is a free filter, and no PID controller. */
export function isFree({ gains }: ControlLaw): boolean {
  return gains[0].length > PID_TERMS;
}

export function strongestOutput({ terms }: LoopData, { gains }: ControlLaw): number {
  const sizes = gains.map((own, k) => Math.hypot(...own.map((gain, term) => gain * spread(terms[k][term]))));
  return Math.max(0, sizes.indexOf(Math.max(...sizes)));
}

export function pushesBack(data: LoopData, law: ControlLaw): boolean {
  return law.gains[strongestOutput(data, law)][0] < 0;
}

/** Whether a law passes no more of an output's noise than of its motion. What undoes a plant passes far more. */
export function smooths(data: LoopData, law: ControlLaw): boolean {
  const output = strongestOutput(data, law);
  return Math.sqrt(noiseGain(law, output)) * spread(data.terms[output][0]) < 1.5 * spread(data.command);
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
    ...(termCount >= PID_TERMS ? [command.map((_, i) => i / command.length)] : []),
    ...(termCount > PID_TERMS ? fadingStates(command.length) : []),
  ];
  const late = terms.flatMap((own) => own.slice(0, termCount).map((term) => delayed(term, delayRows)));
  const signals = [...steady, ...extras, ...late];
  const [found] = leastSquares(
    signals.map((signal) => filtered(signal, rows, taps)),
    [filtered(command, rows, taps)],
  );
  const rest = residualOf(command, signals, found);
  const all = found.slice(steady.length + extras.length);
  const gains = terms.map((_, k) => all.slice(k * termCount, (k + 1) * termCount));
  return { delayRows, gains, rest, misfit: meanSquare(filtered(rest, rows, taps)) };
}
