import type { Trial } from '../../common/run';

const FEWEST_IN_SWEEP = 3;
/** Frequencies closer than this are the same one, measured twice. */
const SAME = 1.002;

/** How many of the frequencies, from this one on, keep rising or keep falling. */
function stretchFrom(hz: number[], from: number): number {
  let [end, way] = [from + 1, 0];
  for (; end < hz.length; end++) {
    const step = hz[end] > hz[end - 1] * SAME ? 1 : hz[end] * SAME < hz[end - 1] ? -1 : 0;
    if (step * way < 0) break;
    way ||= step;
  }
  return end - from;
}

/**
 * The index of the trial at which the frequencies start over, or turn round, and go through the same band
 * again. Null if they do not. A trial or two measured again are no sweep, and nor is a folder of files.
 */
export function secondSweepStart(trials: Trial[]): number | null {
  const places = trials.flatMap(({ frequencyHz, file, experiment }, index) =>
    frequencyHz && !experiment && file === trials[0].file ? index : [],
  );
  const hz = places.map((index) => trials[index].frequencyHz ?? 0);
  const firstCount = hz.length ? stretchFrom(hz, 0) : 0;
  if (firstCount < FEWEST_IN_SWEEP) return null;
  for (let from = firstCount; from < hz.length; from++) {
    const count = stretchFrom(hz, from);
    if (count < FEWEST_IN_SWEEP) continue;
    // A sweep that turns round at once has its first frequency taken for the last of the one before.
    const turnsRound =
      from === firstCount && Math.max(hz[from - 1] / hz[from - 2], hz[from - 2] / hz[from - 1]) < SAME;
    return places[turnsRound ? from - 1 : from];
  }
  return null;
}
