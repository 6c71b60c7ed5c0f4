import type { LagReading } from '../../common/run';
import { DEG_PER_RAD, nearestTurn } from '../../maths/complex';

/** Two turns. Lags in degrees that all stay under this are rare, as are lags in radians that pass it. */
const LARGEST_RADIANS = 4 * Math.PI;
/** A trend smaller than this may be noise. */
const CLEAR_TREND_DEG = 5;

export function toLagDeg(value: number, { unit, sign }: LagReading): number {
  return value * (unit === 'rad' ? DEG_PER_RAD : 1) * (sign === 'phase' ? -1 : 1);
}

/** Guesses what angles mean, from columns in order of frequency: a lag grows with frequency. */
export function guessLagReading(columns: number[][], known: Partial<LagReading>): LagReading {
  const all = columns.flat();
  const unit = known.unit ?? (all.every((value) => Math.abs(value) <= LARGEST_RADIANS) ? 'rad' : 'deg');
  const degrees = (value: number): number => toLagDeg(value, { unit, sign: 'lag' });
  let trendDeg = 0;
  for (const column of columns) {
    for (let i = 1; i < column.length; i++) trendDeg += nearestTurn(degrees(column[i] - column[i - 1]), 0);
  }
  const evidence =
    Math.abs(trendDeg) > CLEAR_TREND_DEG ? trendDeg : all.reduce((sum, value) => sum + value, 0);
  return { unit, sign: known.sign ?? (evidence < 0 ? 'phase' : 'lag') };
}

export function describeLagReading({ unit, sign }: LagReading): string {
  const meaning = sign === 'lag' ? 'lag (positive is behind)' : 'phase (negative is behind)';
  return `fff table; angles read as ${meaning} in ${unit === 'rad' ? 'radians' : 'degrees'}`;
}
