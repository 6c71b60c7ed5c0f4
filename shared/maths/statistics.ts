import { floats } from './scratch';

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The root mean square about the mean. */
export function spread(values: Float64Array, from = 0, to = values.length): number {
  let sum = 0;
  let squares = 0;
  for (let i = from; i < to; i++) {
    const value = values[i] - values[from];
    sum += value;
    squares += value * value;
  }
  const count = to - from;
  return Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2));
}

export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

const STEPS_SAMPLED = 41;

/** The usual forward step of a time column, from steps taken evenly along it. NaN if there is none. */
export function medianStep(times: Float64Array): number {
  const stride = Math.floor(times.length / STEPS_SAMPLED) | 1;
  const steps = floats(Math.ceil(times.length / stride));
  let count = 0;
  for (let i = 1; i < times.length; i += stride) {
    if (times[i] > times[i - 1]) steps[count++] = times[i] - times[i - 1];
  }
  return count ? steps.subarray(0, count).sort()[count >> 1] : Number.NaN;
}

/** 1 for a signal of whole counts; 0 for one whose resolution is unknown. */
export function quantum(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (values[i] - Math.floor(values[i]) !== 0) return 0;
  return 1;
}

const RESOLUTION_SAMPLES = 400;

/** The step that a signal is rounded to, also when counts have been scaled to other units. 0 if none shows. */
export function resolution(values: Float64Array): number {
  if (quantum(values) === 1) return 1;
  // However fast the signal moves, its second differences are a few steps at most.
  const bends = values
    .subarray(2, RESOLUTION_SAMPLES)
    .map((value, i) => Math.abs(value - 2 * values[i + 1] + values[i]));
  const largest = extreme(bends, 1);
  const step = bends.reduce((least, bend) => (bend > largest / 50 && bend < least ? bend : least), largest);
  return bends.every((bend) => Math.abs(bend / step - Math.round(bend / step)) < 0.2) ? step : 0;
}

/** The variance that rounding to whole steps adds, in steps squared. */
export const ROUNDING_VARIANCE = 1 / 12;

/** The highest value for a `side` of 1, and the lowest for -1. */
export function extreme(values: Float64Array, side: 1 | -1): number {
  let most = side * values[0];
  for (let i = 1; i < values.length; i++) if (side * values[i] > most) most = side * values[i];
  return side * most;
}

/** At most `most` of the items, taken evenly from the first on. */
export function thinned<T>(items: T[], most: number): T[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, index) => index % stride === 0);
}

export function durationS(timeS: Float64Array): number {
  return timeS[timeS.length - 1] - timeS[0];
}

/** Indices that keep each stretch's extremes, so that peaks and gaps survive the thinning. */
export function drawnIndices(count: number, most: number, ...signals: ArrayLike<number>[]): number[] {
  if (count <= most) return Array.from({ length: count }, (_, i) => i);
  const size = Math.ceil((2 * signals.length * count) / most);
  const indices = new Set<number>();
  for (const signal of signals) {
    for (let from = 0; from < count; from += size) {
      let [low, high] = [from, from];
      for (let i = from; i < Math.min(count, from + size); i++) {
        if (signal[i] < signal[low]) low = i;
        if (signal[i] > signal[high]) high = i;
      }
      indices.add(low).add(high);
    }
  }
  return [...indices].sort((a, b) => a - b);
}
