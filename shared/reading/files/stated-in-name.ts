import type { Stated } from '../../analysis/recording';
import { baseName, stemOf } from './source-file';

const TRIAL_FILE = /^f(\d{2,6}(?=x)|\d{3,6})(?:x(\d{1,9}))?(?:_\d{1,6}|[a-z])?$/;

export function isTrialFileName(path: string): boolean {
  return TRIAL_FILE.test(baseName(path).replace(/\.txt$/i, ''));
}

export function statedFrequency(whole: string, decimals = ''): Stated {
  const frequencyHz = Number(`${whole}.${decimals}`);
  return frequencyHz > 0
    ? { frequencyHz, roundedToHz: 10 ** -Math.min(2, Math.max(1, decimals.length)) }
    : {};
}

/** The frequency in a name such as `f08x4` or `sine_0.15Hz.csv`. */
export function statedInName(path: string): Stated {
  const stem = stemOf(path);
  const trial = TRIAL_FILE.exec(stem);
  if (trial) return trial[2] ? statedFrequency(trial[1], trial[2]) : {};
  const hertz = /(\d{1,6})(?:[.,px](\d{1,9}))?[ _]?hz/i.exec(stem);
  return hertz ? statedFrequency(hertz[1], hertz[2]) : {};
}
