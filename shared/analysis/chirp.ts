import { extreme, median, medianStep } from '../maths/statistics';
import { findCrossings } from './frequency-steps';
import type { Recording, Span } from './recording';

/** The part of a chirp that is sampled well enough, and the frequency at which it is cut. */
export interface UsableChirp extends Span {
  topHz: number;
}

const FEWEST_CYCLES = 8;
/** From one cycle to the next, a chirp's period mostly changes by less than this share. */
const SMOOTH_CHANGE = 0.1;
const FEWEST_SAMPLES_A_CYCLE = 3;

function cyclesOf(recording: Recording): { starts: { index: number }[]; periodsS: number[] } {
  const starts = findCrossings(recording).filter((_, k) => k % 2 === 0);
  return { starts, periodsS: starts.slice(1).map((crossing, k) => crossing.timeS - starts[k].timeS) };
}

/** The band that a chirp's whole cycles sweep. Null if its cycles are as irregular as noise's. */
export function sweptBandHz(recording: Recording): [number, number] | null {
  const { periodsS } = cyclesOf(recording);
  const changes = periodsS.slice(1).map((periodS, k) => Math.abs(Math.log(periodS / periodsS[k])));
  if (changes.length < 3 || median(changes) > SMOOTH_CHANGE) return null;
  const cyclesHz = Float64Array.from(periodsS, (periodS) => 1 / periodS);
  // A cycle gives its mean frequency, and the outer ones began and ended half a change beyond that.
  const edgeHz = (outer: number, inner: number): number =>
    cyclesHz[outer] * Math.sqrt(cyclesHz[outer] / cyclesHz[inner]);
  const last = cyclesHz.length - 1;
  const reachedHz = Float64Array.of(
    extreme(cyclesHz, -1),
    extreme(cyclesHz, 1),
    edgeHz(0, 1),
    edgeHz(last, last - 1),
  );
  return [extreme(reachedHz, -1), extreme(reachedHz, 1)];
}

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
  const { starts, periodsS } = cyclesOf(recording);
  const shortestS = FEWEST_SAMPLES_A_CYCLE * medianStep(recording.timeS);
  const topHz = 1 / shortestS;
  const rising = cyclesBeforeAliasing(periodsS, shortestS);
  if (rising) return { from: 0, to: starts[rising].index, topHz };
  const falling = cyclesBeforeAliasing(periodsS.reverse(), shortestS);
  if (!falling) return null;
  return { from: starts[starts.length - 1 - falling].index, to: recording.timeS.length, topHz };
}
