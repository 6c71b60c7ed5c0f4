import type { LagReading } from '../../../common/run';
import { DEG_PER_RAD, nearestTurn } from '../../../maths/complex';
import { mean } from '../../../maths/statistics';

/** One row of one output, with its angle as the table has it. */
export interface TablePoint {
  frequencyHz: number;
  magnitude: number;
  angle: number;
}

/** Two turns. Lags in radians seldom pass this. */
const LARGEST_RADIANS = 4 * Math.PI;
/** A trend smaller than this may be noise. */
const CLEAR_TREND_DEG = 5;
/** Closer frequencies than this ratio give a slope that is mostly noise. */
const SLOPE_SPACING = 1.4;

export function toLagDeg(value: number, { unit, sign }: LagReading): number {
  return value * (unit === 'rad' ? DEG_PER_RAD : 1) * (sign === 'phase' ? -1 : 1);
}

/** Steps along points in order of frequency, each with how steeply the magnitude falls: 1 for 20 dB a decade. */
function stepsOf(points: TablePoint[]): { fall: number; angles: [number, number] }[] {
  const knots: TablePoint[] = [];
  for (const point of points) {
    if (point.magnitude > 0 && point.frequencyHz >= SLOPE_SPACING * (knots.at(-1)?.frequencyHz ?? 0))
      knots.push(point);
  }
  return knots.slice(1).map((high, k) => ({
    fall: Math.log(knots[k].magnitude / high.magnitude) / Math.log(high.frequencyHz / knots[k].frequencyHz),
    angles: [knots[k].angle, high.angle],
  }));
}

/**
 * By Bode's relation a response lags about 90 degrees for each unit of fall. This is how far a reading of the angles
 * is from that on average, allowing for an inverted output. NaN if the band is too narrow to tell.
 */
export function missFromSlopeDeg(outputs: TablePoint[][], reading: LagReading): number {
  const misses = outputs.flatMap(stepsOf).map(({ fall, angles }) => {
    const [low, high] = angles.map((angle) => toLagDeg(angle, reading));
    return (low + nearestTurn(high, low)) / 2 - 90 * fall;
  });
  if (misses.length < 3) return Number.NaN;
  return Math.min(
    ...[0, 180].map((turn) => mean(misses.map((miss) => Math.abs(nearestTurn(miss + turn, 0))))),
  );
}

export function mayBeRadians(outputs: TablePoint[][]): boolean {
  return outputs.every((points) => points.every(({ angle }) => Math.abs(angle) <= LARGEST_RADIANS));
}

/** Small angles are degrees if the magnitude stays too level for that many radians. */
function guessUnit(outputs: TablePoint[][]): LagReading['unit'] {
  if (!mayBeRadians(outputs)) return 'deg';
  const steps = outputs.flatMap(stepsOf);
  if (steps.length === 0) return 'rad';
  // A pole that lags by some angle makes the magnitude fall by the square of its sine.
  const fall = Math.abs(mean(steps.map((step) => step.fall)));
  const expectedRad = Math.asin(Math.sqrt(Math.min(1, fall)));
  const angle = mean(steps.flatMap(({ angles }) => angles.map(Math.abs)));
  return angle > Math.sqrt(DEG_PER_RAD) * expectedRad ? 'deg' : 'rad';
}

/** How much the lag grows from the first of these points to the last. */
export function lagGrowthDeg(points: TablePoint[], reading: LagReading): number {
  return points
    .slice(1)
    .reduce((sum, { angle }, i) => sum + nearestTurn(toLagDeg(angle - points[i].angle, reading), 0), 0);
}

/** Guesses what is not known of the angles, from points in order of frequency: a lag grows with frequency. */
export function guessLagReading(outputs: TablePoint[][], known: Partial<LagReading>): LagReading {
  const unit = known.unit ?? guessUnit(outputs);
  const trendDeg = outputs.reduce((total, points) => total + lagGrowthDeg(points, { unit, sign: 'lag' }), 0);
  const sum = outputs.flat().reduce((total, { angle }) => total + angle, 0);
  const evidence = Math.abs(trendDeg) > CLEAR_TREND_DEG ? trendDeg : sum;
  return { unit, sign: known.sign ?? (evidence < 0 ? 'phase' : 'lag') };
}

export function describeLagReading({ unit, sign }: LagReading): string {
  const meaning = sign === 'lag' ? 'lag (positive is behind)' : 'phase (negative is behind)';
  return `angles read as ${meaning} in ${unit === 'rad' ? 'radians' : 'degrees'}`;
}
