import { durationS, median } from '../../maths/statistics';
import { crossingsOf, type Stretch } from './stretch';

/** A lag of this many times the longest trial has hardly begun to show. */
const FAR_BEYOND = 5;
/** A ramp stays within this share of its rise from a straight line. */
const STRAIGHT = 0.05;
/** Slopes or sizes within this ratio count as one. */
const ALIKE = 1.1;

const areAlike = (sizes: number[]): boolean => Math.max(...sizes) < ALIKE * Math.min(...sizes);
const swingS = ({ timeS, input }: Stretch): number => durationS(timeS) / (crossingsOf(input).length + 1);

/** Whether the input swings back before such a lag has risen, so that the lag does much what an integrator would. */
export function isLongLag(timeConstantS: number, stretches: Stretch[]): boolean {
  return timeConstantS > median(stretches.map(swingS));
}

export function isBeyondRecord(timeConstantS: number, stretches: Stretch[]): boolean {
  return stretches.every(({ timeS }) => timeConstantS > FAR_BEYOND * durationS(timeS));
}

/** Whether each input moves so gently that such a lag only trails it, and the wheel never coasts. */
export function isGentle(lagS: number, stretches: Stretch[]): boolean {
  return stretches.every((stretch) => !stretch.stepped && swingS(stretch) > FAR_BEYOND * lagS);
}

/** The size of an input's slope, if it rests and then follows one straight line to the end. Else 0. */
function slopeOf({ timeS, input, edgesS, stepped }: Stretch): number {
  const from = Math.max(0, input.findIndex((value) => value !== input[0]) - 1);
  const last = input.length - 1;
  const rise = input[last] - input[from];
  const slope = rise / (timeS[last] - timeS[from]);
  // A ramp of whole numbers is a fine staircase.
  if (stepped && edgesS.length < 2 / STRAIGHT) return 0;
  const isStraight = input.every(
    (value, i) =>
      i < from ||
      Math.abs(value - input[from] - slope * (timeS[i] - timeS[from])) < STRAIGHT * Math.abs(rise),
  );
  return isStraight ? Math.abs(slope) : 0;
}

/** The slope, if the data are nothing but ramps of one slope. Else 0. */
export function soleSlopeOf(stretches: Stretch[]): number {
  const slopes = stretches.map(slopeOf);
  return areAlike(slopes) ? median(slopes) : 0;
}

/** Whether the data are nothing but steps, between two levels or between 0 and one size either way. */
export function hasOneStepSize(stretches: Stretch[]): boolean {
  if (!stretches.every(({ stepped }) => stepped)) return false;
  const levels = [...new Set(stretches.flatMap(({ before, levels }) => [before, ...levels]))];
  return levels.length === 2 || areAlike(levels.filter(Boolean).map(Math.abs));
}
