export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

export function dot(a: Float64Array, b: Float64Array): number {
  // Two sums in flight let the processor overlap the additions.
  let even = 0;
  let odd = 0;
  const last = a.length - 1;
  let i = 0;
  for (; i < last; i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  return even + odd + (i === last ? a[i] * b[i] : 0);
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

const STEPS_SAMPLED = 127;

/** The usual forward step of a time column, from steps taken evenly along it. NaN if there is none. */
export function medianStep(times: Float64Array): number {
  const stride = Math.floor(times.length / STEPS_SAMPLED) | 1;
  const steps: number[] = [];
  for (let i = 1; i < times.length; i += stride) {
    if (times[i] > times[i - 1]) steps.push(times[i] - times[i - 1]);
  }
  return steps.length ? median(steps) : Number.NaN;
}

/** 1 for a signal of whole counts; 0 for one whose resolution is unknown. */
export function quantum(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (!Number.isInteger(values[i])) return 0;
  return 1;
}
