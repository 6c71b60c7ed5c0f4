/** A lag whose number of turns is settled. */
export interface Knot {
  frequencyHz: number;
  magnitude: number;
  phaseLagDeg: number;
  phaseSigmaDeg: number | null;
}

/** A steeper fall than this is the flank of a resonance, and says no more about the lag. */
const STEEPEST_SLOPE = 3;
const PEAKING = 1.03;
/** How far the magnitudes on one side alone may misjudge the first knot's own lag. */
const FIRST_ALLOWANCE_DEG = 20;

/** By Bode's relation, poles and zeros lag 90 degrees for each unit of the magnitude's downward log slope. */
function lagOfSlopeDeg(low: Knot, high: Knot): number {
  const slope = Math.log(low.magnitude / high.magnitude) / Math.log(high.frequencyHz / low.frequencyHz);
  return 90 * Math.max(0, Math.min(STEEPEST_SLOPE, slope || 0));
}

/** The lag that the magnitudes on either side of a knot account for. */
function ownLagDeg(knots: Knot[], index: number): number {
  const [before, here, after] = [knots[index - 1], knots[index], knots[index + 1]];
  if (!before) return lagOfSlopeDeg(here, after);
  if (!after) return lagOfSlopeDeg(before, here);
  const share =
    Math.log(here.frequencyHz / before.frequencyHz) / Math.log(after.frequencyHz / before.frequencyHz);
  return (1 - share) * lagOfSlopeDeg(before, here) + share * lagOfSlopeDeg(here, after);
}

/** A magnitude that rises is on its way to a resonance, whose lag is no delay's. */
export function isPeaking(knots: Knot[], index: number): boolean {
  return knots[index].magnitude > PEAKING * knots[index - 1].magnitude;
}

/** The rest of a knot's lag. */
export function excessDeg(knots: Knot[], index: number): number {
  return knots[index].phaseLagDeg - ownLagDeg(knots, index);
}

/**
 * The lag that a delay adds for each hertz, going by two knots. A resonance also makes the lag climb,
 * but only for a while, so what the magnitudes or the noise can account for does not count.
 */
export function delayDegPerHz(knots: Knot[], from: number, to: number): number {
  const [low, high] = [knots[from], knots[to]];
  const own = Math.max(0, ownLagDeg(knots, to) - ownLagDeg(knots, from));
  const noise = 2 * Math.hypot(low.phaseSigmaDeg ?? 0, high.phaseSigmaDeg ?? 0);
  return Math.max(0, high.phaseLagDeg - low.phaseLagDeg - own - noise) / (high.frequencyHz - low.frequencyHz);
}

/** The same from the first knot alone, whose lag may also hold half a turn for a reversed sensor. */
function firstDelayDegPerHz(knots: Knot[]): number {
  const delayDeg = ((excessDeg(knots, 0) + 420) % 180) - 60;
  return Math.max(0, Math.min(delayDeg, knots[0].phaseLagDeg) - FIRST_ALLOWANCE_DEG) / knots[0].frequencyHz;
}

/** The delay's lag for each hertz up to the last knot, of which only the frequency and magnitude are used. */
export function trendDegPerHz(knots: Knot[]): number {
  const latest = knots.length - 2;
  if (latest === 0) return firstDelayDegPerHz(knots);
  if (isPeaking(knots, latest)) return 0;
  const overAll = delayDegPerHz(knots, 0, latest);
  // Followed down to zero frequency, the delay's lag must end on a whole or half turn.
  const halfTurns = Math.round((excessDeg(knots, 0) - overAll * knots[0].frequencyHz) / 180);
  const fromZero = (excessDeg(knots, latest) - 180 * halfTurns) / knots[latest].frequencyHz;
  // Across a resonance the lag climbs on one step or two. A delay climbs on each.
  const steps = [latest, latest - 1].filter((to) => to > 0);
  const climbs = steps.map(
    (to) =>
      (knots[to].phaseLagDeg - knots[to - 1].phaseLagDeg) /
      (knots[to].frequencyHz - knots[to - 1].frequencyHz),
  );
  return Math.max(0, Math.min(overAll, fromZero, ...climbs));
}
