import { findCrossings } from './frequency-steps';
import type { Recording, Span } from './recording';
import { medianStep } from './statistics';

/** The part of a chirp that is sampled well enough, and the frequency at which it is cut. */
export interface UsableChirp extends Span {
  topHz: number;
  /** The end at which the chirp was cut off. */
  cutAt: 'start' | 'end';
}

const FEWEST_CYCLES = 8;
const FEWEST_SAMPLES_A_CYCLE = 3;

/** How many cycles, from the first on, get shorter or stay the same before they are too short. */
function cyclesBeforeAliasing(periodsS: number[], shortestS: number): number | null {
  const count = periodsS.findIndex((periodS) => periodS < shortestS);
  const steady = periodsS.slice(1, count).every((periodS, k) => periodS < 1.35 * periodsS[k]);
  return count >= FEWEST_CYCLES && steady && periodsS[0] > 2 * shortestS ? count : null;
}

/**
 * A chirp that runs past half the sample rate comes back as aliases, which would pass for input at
 * low frequencies that the output did not follow. Returns the part before that, or null if there is none.
 */
export function unaliasedChirp(recording: Recording): UsableChirp | null {
  const starts = findCrossings(recording).filter((_, k) => k % 2 === 0);
  const periodsS = starts.slice(1).map((crossing, k) => crossing.timeS - starts[k].timeS);
  const shortestS = FEWEST_SAMPLES_A_CYCLE * medianStep(recording.timeS);
  const topHz = 1 / shortestS;
  const rising = cyclesBeforeAliasing(periodsS, shortestS);
  if (rising) return { from: 0, to: starts[rising].index, topHz, cutAt: 'end' };
  const falling = cyclesBeforeAliasing(periodsS.reverse(), shortestS);
  if (!falling) return null;
  return {
    from: starts[starts.length - 1 - falling].index,
    to: recording.timeS.length,
    topHz,
    cutAt: 'start',
  };
}
