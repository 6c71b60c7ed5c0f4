import { dot, mean, quantile, spread } from '../../maths/statistics';

/** Changes are taken over each of these numbers of rows, as slow motion hides in the rounding of a short one. */
const WINDOWS = [4, 16, 64];
const FEWEST_WINDOWS = 8;
/** In counts. Less motion than this is mostly rounding. */
const LEAST_MOTION = 1.5;
const HELD_ROWS = 8;
const LEAST_JUMP = 10;

export const FEWEST_ROWS_TO_JUDGE = WINDOWS[0] * FEWEST_WINDOWS + 1;

/** So that a few corrupted values or wraps of a counter decide nothing. */
function withoutSpikes(values: Float64Array): Float64Array {
  const limit = Math.max(1, 2 * quantile(values.map(Math.abs), 0.95));
  return values.map((value) => Math.max(-limit, Math.min(limit, value)));
}

function rms(values: Float64Array): number {
  return Math.sqrt(dot(values, values) / values.length);
}

function correlation(a: Float64Array, b: Float64Array): number {
  const sizes = spread(a) * spread(b);
  return sizes > 0 ? (dot(a, b) / a.length - mean(a) * mean(b)) / sizes : 0;
}

/** How one column of consecutive rows moves, and how that compares with another. Only `asRateOf` heeds signs. */
export class ColumnMotion {
  private readonly windows: number[];
  private readonly changes: Float64Array[];

  constructor(readonly values: Float64Array) {
    this.windows = WINDOWS.filter((rows) => rows * FEWEST_WINDOWS < values.length);
    this.changes = this.windows.map((rows) => this.byWindow(rows, (at) => values[at + rows] - values[at]));
  }

  get moves(): boolean {
    return this.changes.slice(0, 2).some((changes) => rms(changes) >= LEAST_MOTION);
  }

  /** Whether a swing takes ten rows or more. In a faster one, a tick's delay passes for a derivative. */
  get isSmooth(): boolean {
    const steps = this.values.subarray(1).map((value, i) => value - this.values[i]);
    return rms(withoutSpikes(steps)) < 0.6 * spread(this.values);
  }

  /** Whether it swings about zero or rests there, as the speed of a wheel that goes nowhere does. */
  get isAboutZero(): boolean {
    return Math.abs(mean(this.values)) <= spread(this.values);
  }

  /** Whether it goes as far below zero as above, as a drive does and a wandering count seldom does. */
  get isBalanced(): boolean {
    const [low, high] = [quantile(this.values, 0.01), quantile(this.values, 0.99)];
    return Math.abs(high + low) < 0.02 * (high - low);
  }

  /** Whether it leaps from one held level to another, as a target does and no wheel can. A reset to 0 is no leap. */
  get leaps(): boolean {
    const { values } = this;
    const isHeld = (from: number): boolean =>
      values.subarray(from, from + HELD_ROWS).every((value) => value === values[from]);
    for (let i = HELD_ROWS; i + HELD_ROWS <= values.length; i++) {
      const isLeap = values[i] !== 0 && Math.abs(values[i] - values[i - 1]) >= LEAST_JUMP;
      if (isLeap && isHeld(i) && isHeld(i - HELD_ROWS)) return true;
    }
    return false;
  }

  shareBeyond(limit: number): number {
    return this.values.filter((value) => Math.abs(value) > limit).length / this.values.length;
  }

  /** 0 for the same motion, about 0.7 for unrelated ones, and 1 if either stands still. */
  distanceTo(other: ColumnMotion): number {
    if (!this.moves || !other.moves) return 1;
    const distances = this.changes.map((own, k) => {
      const others = other.changes[k];
      const sign = dot(own, others) < 0 ? -1 : 1;
      return rms(own.map((change, i) => change - sign * others[i])) / (rms(own) + rms(others)) || 0;
    });
    // A window that spans whole cycles sees no motion, and so tells nothing.
    return Math.min(1, ...distances.filter((_, k) => rms(this.changes[k]) >= LEAST_MOTION));
  }

  /** How well the two keep in step, whatever their sizes: 0 to 1. */
  correlationWith(other: ColumnMotion): number {
    return Math.max(...this.changes.map((own, k) => Math.abs(correlation(own, other.changes[k]))));
  }

  /** How well this is, in any unit, the rate of `count`: up to 1, and down to -1 for the other sign. */
  asRateOf(count: ColumnMotion): number {
    const likeness = this.windows.map((rows, k) =>
      correlation(
        this.byWindow(rows, (at) => mean(this.values.subarray(at + 1, at + rows + 1))),
        count.changes[k],
      ),
    );
    // The longest window has too few samples to rule out chance.
    return likeness.slice(0, 2).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  }

  private byWindow(rows: number, valueAt: (start: number) => number): Float64Array {
    const length = Math.floor((this.values.length - 1) / rows);
    return withoutSpikes(Float64Array.from({ length }, (_, k) => valueAt(k * rows) || 0));
  }
}
