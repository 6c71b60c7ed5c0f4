import { durationS, median } from '../../maths/statistics';
import { crossingsOf, type Stretch } from './stretch';

/** A lag of this many times the longest trial has hardly begun to show. */
const FAR_BEYOND = 5;

/** Whether the input swings back before such a lag has risen, so that the lag does much what an integrator would. */
export function isLongLag(timeConstantS: number, stretches: Stretch[]): boolean {
  const swingsS = stretches.map(({ timeS, input }) => durationS(timeS) / (crossingsOf(input).length + 1));
  return timeConstantS > median(swingsS);
}

export function isBeyondRecord(timeConstantS: number, stretches: Stretch[]): boolean {
  return stretches.every(({ timeS }) => timeConstantS > FAR_BEYOND * durationS(timeS));
}
