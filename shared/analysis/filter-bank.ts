import { type Complex, divide, fromLag, multiply, subtract } from '../maths/complex';
import { mean } from '../maths/statistics';

/**
 * The poles of a chain of all-pass filters, whose taps are an orthonormal basis for causal filters. It tells the
 * last few rows apart, and sees the earlier ones ever more coarsely.
 */
const POLES = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.96, 0.98];
/** The level, the change and the sum come first. They alone make a PID controller. */
export const PID_TERMS = 3;
export const ALL_TERMS = PID_TERMS + POLES.length;

function summed(signal: Float64Array, pole: number): Float64Array {
  const sums = signal.slice();
  for (let i = 1; i < sums.length; i++) sums[i] += pole * sums[i - 1];
  return sums;
}

export function delayed(signal: Float64Array, rows: number): Float64Array {
  const later = new Float64Array(signal.length);
  later.set(signal.subarray(0, signal.length - rows), rows);
  return later;
}

function allPassed(sums: Float64Array, pole: number): Float64Array {
  const passed = delayed(sums, 1);
  for (let i = 0; i < sums.length; i++) passed[i] -= pole * sums[i];
  return passed;
}

/** Signals of which nearly any causal filter of this one is a weighted sum. */
export function termsOf(signal: Float64Array): Float64Array[] {
  const centre = mean(signal);
  const level = signal.map((value) => value - centre);
  const change = level.map((value, i) => value - level[Math.max(0, i - 1)]);
  let passed = delayed(change, 1);
  const past = POLES.map((pole) => {
    const term = summed(passed, pole);
    passed = allPassed(term, pole);
    return term;
  });
  return [level, change, summed(level, 1), ...past];
}

/** The response of each of those terms, at a frequency given in turns a row. */
export function termResponses(turns: number): Complex[] {
  const [one, back] = [{ re: 1, im: 0 }, fromLag(1, 360 * turns)];
  const change = subtract(one, back);
  let passed = multiply(change, back);
  const past = POLES.map((pole) => {
    const term = divide(passed, subtract(one, fromLag(pole, 360 * turns)));
    passed = multiply(term, subtract(back, { re: pole, im: 0 }));
    return term;
  });
  return [one, change, divide(one, change), ...past];
}

/** What the slow filters may still hold from before the recording began. */
export function fadingStates(length: number): Float64Array[] {
  const kick = new Float64Array(length).fill(1, 0, 1);
  return POLES.slice(-3).map((pole) => summed(kick, pole).map((value) => (value < 1e-12 ? 0 : value)));
}
