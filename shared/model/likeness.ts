import { interpolate, type Point } from '../analysis/compare/points';
import { DEG_PER_RAD, nearestTurn } from '../maths/complex';
import { thinned } from '../maths/statistics';

export interface Measured {
  magnitudeUnit: string;
  points: Point[];
  /** Where it came from. That is all that steps, which have no points, can be known by. */
  source?: string;
}

/** A few points of a response, by which it can be known again. */
export interface Likeness {
  magnitudeUnit: string;
  source?: string;
  samples: { frequencyHz: number; magnitude: number; lagDeg: number }[];
}

const SAMPLES = 24;
const MOST_KEPT = 30;
/** About 2 dB or 14 degrees: more than a battery or the other wheel changes, and well inside a design's margins. */
const MUCH_THE_SAME = 0.25;

function likenessOf({ magnitudeUnit, points, source }: Measured): Likeness {
  if (points.length === 0) return { magnitudeUnit, source, samples: [] };
  const samples = thinned(points, SAMPLES).flatMap(({ frequencyHz }) => {
    const at = interpolate(points, frequencyHz);
    return at ? { frequencyHz, ...at } : [];
  });
  return { magnitudeUnit, samples };
}

function isLike({ magnitudeUnit, samples, source }: Likeness, measured: Measured): boolean {
  if (magnitudeUnit !== measured.magnitudeUnit) return false;
  if (samples.length === 0) return measured.points.length === 0 && source === measured.source;
  const distances = samples.flatMap(({ frequencyHz, magnitude, lagDeg }) => {
    const at = interpolate(measured.points, frequencyHz);
    return at
      ? Math.hypot(Math.log(at.magnitude / magnitude), nearestTurn(at.lagDeg - lagDeg, 0) / DEG_PER_RAD)
      : [];
  });
  // One wild point is forgiven. Two may be a resonance.
  const unlike = distances.filter((distance) => distance >= MUCH_THE_SAME).length;
  return distances.length > samples.length / 3 && unlike <= (distances.length > 6 ? 1 : 0);
}

/** The latest of some choices that was made for much the same response. */
export function keptFor<T extends { plant: Likeness }>(kept: T[], measured: Measured): T | undefined {
  return kept.find(({ plant }) => isLike(plant, measured));
}

/** The choices with a new one first, in place of any for much the same response. */
export function keeping<T extends object>(
  kept: (T & { plant: Likeness })[],
  measured: Measured,
  choice: T,
): (T & { plant: Likeness })[] {
  const others = kept.filter(({ plant }) => !isLike(plant, measured));
  return [{ ...choice, plant: likenessOf(measured) }, ...others].slice(0, MOST_KEPT);
}
