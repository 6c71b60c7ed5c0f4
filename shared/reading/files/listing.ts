import type { Stated } from '../../analysis/recording';
import { textLines } from '../text/text-lines';
import { baseName } from './source-file';
import { statedFrequency } from './stated-in-name';

export const LISTING_NAME = 'files.txt';

export interface Listed {
  /** Only the name counts: a listing never leads outside its own folder. */
  name: string;
  stated: Stated;
  rows: number;
}

/** Reads a run directory's `files.txt`: path, frequency, volts, raw reading and number of rows. */
export function readListing(bytes: Uint8Array): Listed[] {
  return textLines(bytes).flatMap(({ text }) => {
    const fields = text.split(/\s+/);
    if (fields.length < 5) return [];
    const [frequency, ...others] = fields.splice(-4);
    const [volts, raw, rows] = others.map(Number);
    const [whole, decimals] = frequency.split('.');
    const stated = { ...statedFrequency(whole, decimals), ...(volts > 0 && { volts }) };
    const name = baseName(fields.join(' ').replaceAll('\\', '/'));
    return [{ name, stated: { ...stated, raw: raw > 0 ? raw : null }, rows }];
  });
}
