import { longGapS } from '../../analysis/recording';
import { floats, integers } from '../../maths/scratch';
import { medianStep } from '../../maths/statistics';

export interface Clock {
  /** Indices of the rows whose time can be believed. */
  kept: Int32Array;
  /** Their times, with wraps undone. */
  ticks: Float64Array;
  /** Positions in `kept` where time starts again. */
  restarts: number[];
  /** Positions in `kept` where a counter wrapped. */
  wraps: number[];
  /** Indices of the other rows. */
  rejected: number[];
}

const LOOK_AHEAD = 12;
/** A step of up to this many usual ones needs no second look. */
const NORMAL_STEPS = 2.5;

/** The usual case, in which nothing needs repair. */
function copyIfRegular(raw: Float64Array, normal: number, kept: Int32Array, ticks: Float64Array): boolean {
  for (let i = 0; i < raw.length; i++) {
    if (i > 0 && !(raw[i] > raw[i - 1] && raw[i] - raw[i - 1] <= normal)) return false;
    kept[i] = i;
    ticks[i] = raw[i];
  }
  return true;
}

/**
 * Tells wraps, resets and gaps, after which time goes on from the new value, from corrupted
 * timestamps, after which it goes on from the old one.
 */
export function repairClock(raw: Float64Array, secondsPerTick: number): Clock {
  const step = medianStep(raw);
  const normal = NORMAL_STEPS * step;
  const longGap = longGapS(step * secondsPerTick) / secondsPerTick;
  const kept = integers(raw.length);
  const ticks = floats(raw.length);
  const [restarts, wraps, rejected]: number[][] = [[], [], []];

  if (copyIfRegular(raw, normal, kept, ticks)) return { kept, ticks, restarts, wraps, rejected };

  const wrapBetween = (from: number, to: number): number => {
    if (to >= from || !Number.isInteger(from)) return 0;
    if (from < 2 ** 16 && to + 2 ** 16 - from <= normal) return 2 ** 16;
    return from < 2 ** 32 && to + 2 ** 32 - from <= 60 / secondsPerTick ? 2 ** 32 : 0;
  };
  const advance = (from: number, to: number): number => to - from + wrapBetween(from, to);
  const resumesFrom = (last: number, i: number): boolean => {
    const own = advance(last, raw[i]);
    for (let j = i + 1; j < Math.min(raw.length, i + LOOK_AHEAD); j++) {
      const later = advance(last, raw[j]);
      if (later > 0 && later <= (j - i + 1) * normal && (own <= 0 || own >= later)) return true;
    }
    return false;
  };
  const isFollowed = (i: number): boolean => {
    let followers = 0;
    for (let j = i + 1; j < Math.min(raw.length, i + 5); j++) {
      const later = advance(raw[i], raw[j]);
      if (later > 0 && later <= longGap) followers++;
    }
    return followers >= 2;
  };

  let count = 0;
  let offset = 0;
  let last = Number.NaN;
  for (let i = 0; i < raw.length; i++) {
    const change = raw[i] - last;
    if (!(change > 0 && change <= normal)) {
      const moved = advance(last, raw[i]);
      const nearEnd = i >= raw.length - 2 && moved > 0 && moved <= 10 * step;
      if (moved === 0 || resumesFrom(last, i) || !(nearEnd || isFollowed(i))) {
        rejected.push(i);
        continue;
      }
      if (moved < 0) {
        restarts.push(count);
        offset = 0;
      } else if (count > 0 && moved !== change) {
        wraps.push(count);
        offset += moved - change;
      }
    }
    last = raw[i];
    kept[count] = i;
    ticks[count++] = last + offset;
  }
  return { kept: kept.subarray(0, count), ticks: ticks.subarray(0, count), restarts, wraps, rejected };
}
