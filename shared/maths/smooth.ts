/**
 * Gives what a smooth line leaves of evenly spaced signals of one length. The line is Whittaker's: the closest one whose
 * second differences are small. Half of a sinusoid is left at `turns` a sample, and nearly all of a faster one.
 */
export function roughPart(length: number, turns: number): (signal: Float64Array) => Float64Array {
  const stiffness = (2 * Math.sin(Math.PI * turns)) ** -4;
  const bends = (i: number): number => (i >= 0 && i < length - 2 ? stiffness : 0);
  // The five diagonals of 1 + stiffness D'D, as L diag(pivots) L'. Two places of padding spare the ends a case.
  const [pivots, near, far] = [0, 0, 0].map(() => new Float64Array(length + 2));
  for (let i = 0, k = 2; i < length; i++, k++) {
    const diagonal = 1 + bends(i) + 4 * bends(i - 1) + bends(i - 2);
    pivots[k] = diagonal - near[k - 1] ** 2 * pivots[k - 1] - far[k - 2] ** 2 * pivots[k - 2];
    near[k] = (-2 * (bends(i) + bends(i - 1)) - near[k - 1] * far[k - 1] * pivots[k - 1]) / pivots[k];
    far[k] = bends(i) / pivots[k];
  }
  return (signal) => {
    const line = new Float64Array(length + 4);
    for (let k = 2; k < length + 2; k++)
      line[k] = signal[k - 2] - near[k - 1] * line[k - 1] - far[k - 2] * line[k - 2];
    for (let k = length + 1; k >= 2; k--)
      line[k] = line[k] / pivots[k] - near[k] * line[k + 1] - far[k] * line[k + 2];
    return signal.map((value, i) => value - line[i + 2]);
  };
}
