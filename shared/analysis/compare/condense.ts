import { nearestTurn } from '../../maths/complex';
import type { Point } from './points';

/** Up to this many points are used as they are. */
const MOST_POINTS = 2000;
/** A bin holds at most this part of the points and of the band, so neither even nor logarithmic steps blur a peak. */
const BINS = 500;

/** The mean on a Bode plot's own axes, where a response is nearly straight. Better known points count for more. */
function meanOf(bin: Point[]): Point {
  if (bin.length === 1) return bin[0];
  const hasSigmas = bin.every(({ relativeSigma }) => relativeSigma > 0);
  const weights = bin.map(({ relativeSigma }) => (hasSigmas ? relativeSigma ** -2 : 1));
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = (value: (point: Point) => number): number =>
    bin.reduce((sum, point, i) => sum + weights[i] * value(point), 0) / total;
  return {
    frequencyHz: Math.exp(mean(({ frequencyHz }) => Math.log(frequencyHz))),
    magnitude: Math.exp(mean(({ magnitude }) => Math.log(magnitude))),
    lagDeg: mean(({ lagDeg }) => nearestTurn(lagDeg, bin[0].lagDeg)),
    relativeSigma: hasSigmas ? total ** -0.5 : 0,
  };
}

export function isTooDense(points: Point[]): boolean {
  return points.length > MOST_POINTS;
}

/** Points in order of frequency, with neighbours averaged if there are too many to fit or draw in good time. */
export function condensed(points: Point[]): Point[] {
  if (!isTooDense(points)) return points;
  const widest = (points[points.length - 1].frequencyHz / points[0].frequencyHz) ** (1 / BINS);
  const bins: Point[][] = [];
  for (const point of points) {
    const bin = bins.at(-1);
    if (bin && bin.length < points.length / BINS && point.frequencyHz <= widest * bin[0].frequencyHz)
      bin.push(point);
    else bins.push([point]);
  }
  return bins.map(meanOf);
}
