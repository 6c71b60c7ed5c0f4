/** The multisine repeats after this many ticks. */
export const PERIOD_TICKS = 1000;

/**
 * Its sinusoids: cycles in a period, and then amplitude and phase in thousandths of the peak and of a turn. A motor
 * moves little at high frequencies and wanders at low ones, so both ends are stronger. The phases were searched
 * for the lowest peak, which is 1.84 times the rms.
 */
export const TONES = [
  [2, 168, 173],
  [3, 137, 148],
  [5, 122, 526],
  [7, 122, 823],
  [9, 122, 342],
  [11, 137, 420],
  [13, 153, 503],
  [17, 214, 335],
  [21, 275, 461],
  [25, 352, 913],
  [31, 459, 261],
].map(([harmonic, amplitude, phase]) => ({ harmonic, share: amplitude / 1000, turns: phase / 1000 }));

/** From -1 to 1. */
export function multisineAt(tick: number): number {
  return TONES.reduce(
    (sum, { harmonic, share, turns }) =>
      sum + share * Math.sin(2 * Math.PI * ((harmonic * tick) / PERIOD_TICKS + turns)),
    0,
  );
}
