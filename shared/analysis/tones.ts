import { powersOf } from '../maths/spectrum';
import { dot, extreme } from '../maths/statistics';

/** Tones must explain all but this share of the power. The peaks of noise leave many times more. */
const UNEXPLAINED = 0.004;
const REACH_BINS = 4;

/** What a tone gives under a Hann window, `offset` bins away. */
function hannShape(offset: number): number {
  const x = Math.abs(offset) + 1e-9;
  return Math.sin(Math.PI * x) / (Math.PI * x * (1 - x * x));
}

/**
 * The places, in bins, of the sinusoids that a signal is the sum of, though they share no period. Null if it is
 * no such sum. `bins` is its unwindowed transform, and `weakest` a share of the strongest tone's power.
 */
export function findTones(bins: Float64Array, weakest: number): number[] | null {
  const at = (i: number): number => (i < 2 ? 0 : (bins[i] ?? 0));
  // Turning every other bin round counts time from the middle, which makes a tone's shape real.
  const windowed = bins.map((_, i) => (i < 4 ? 0 : (i & 2 ? -1 : 1) * (2 * at(i) - at(i - 2) - at(i + 2))));
  const powers = powersOf(windowed);
  const floor = weakest * extreme(powers, 1);
  const rest = windowed.slice();
  const tones: number[] = [];
  for (let k = 3; k < powers.length - REACH_BINS; k++) {
    if (!(powers[k] > floor && powers[k] > powers[k - 1] && powers[k] >= powers[k + 1])) continue;
    const [below, peak, above] = powers.subarray(k - 1, k + 2).map(Math.sqrt);
    const tone = k + (2 * (above - below)) / (below + 2 * peak + above);
    tones.push(tone);
    for (let i = 2 * Math.max(2, k - REACH_BINS); i < 2 * (k + REACH_BINS + 1); i++) {
      rest[i] -= (windowed[2 * k + (i % 2)] * hannShape((i >> 1) - tone)) / hannShape(k - tone);
    }
  }
  return tones.length > 0 && dot(rest, rest) < UNEXPLAINED * dot(windowed, windowed) ? tones : null;
}
