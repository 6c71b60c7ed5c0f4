import { unaliasedChirp } from '../../analysis/chirp';
import type { Span } from '../../analysis/recording';
import { mean } from '../../maths/statistics';
import { crossingsOf, type Signals, type Stretch } from './stretch';

/** With this many steps a cycle, a staircase has all but 0.3% of its sinusoid's amplitude. */
const FINE_STEPS = 24;
/** A chirp is followed while it has this many rows a cycle. */
const CHIRP_ROWS = 10;

export function isCoarse({ frequencyHz, tickS }: Stretch): boolean {
  return frequencyHz !== null && frequencyHz * tickS * FINE_STEPS > 1;
}

/** The stretch with its sinusoid carried on between the rows, as when a board logs more slowly than it drives. */
export function filledIn(stretch: Stretch): Stretch {
  const { timeS, input, frequencyHz } = stretch;
  if (frequencyHz === null || !isCoarse(stretch)) return stretch;
  const [middle, radPerS] = [mean(input), 2 * Math.PI * frequencyHz];
  const [edgesS, levels]: number[][] = [[], []];
  for (let i = 1; i < timeS.length; i++) {
    const gapS = timeS[i] - timeS[i - 1];
    const steps = Math.ceil(2 * FINE_STEPS * frequencyHz * gapS);
    // Two rows that are half a cycle apart do not fix the curve between them, and are joined by a line.
    const angle = radPerS * gapS < 0.9 * Math.PI ? radPerS * gapS : 1e-3;
    for (let step = 0; step < steps; step++) {
      const share = (step + 0.5) / steps;
      const [earlier, later] = [Math.sin(angle * (1 - share)), Math.sin(angle * share)];
      edgesS.push(timeS[i - 1] + (gapS * step) / steps);
      levels.push(
        middle + ((input[i - 1] - middle) * earlier + (input[i] - middle) * later) / Math.sin(angle),
      );
    }
  }
  return { ...stretch, edgesS: Float64Array.from(edgesS), levels: Float64Array.from(levels) };
}

/** All the rows, unless they are of a chirp that outruns them. Then those in which it is still drawn well. */
export function followedRows({ timeS, input }: Signals): Span {
  const usable = unaliasedChirp({ timeS, input, outputs: [], rowIds: timeS });
  if (!usable) return { from: 0, to: timeS.length };
  const crossings = crossingsOf(input).filter((row) => row >= usable.from && row < usable.to);
  const slow = crossings.filter((row, k) => crossings[k + 2] - row >= CHIRP_ROWS);
  if (slow.length === 0) return usable;
  return usable.from === 0 ? { from: 0, to: slow[slow.length - 1] } : { from: slow[0], to: usable.to };
}
