import { extreme, spread } from '../maths/statistics';
import { spansBetween } from './recording';

/** As shares of the input's range: the smallest step, and the most that a measured level wavers. */
const [SMALLEST_STEP, WAVER] = [0.025, 0.01];
const SHORTEST_HOLD_ROWS = 10;
const HELD_SHARE = 0.9;

/** Whether an input is steps: it holds levels for long, and leaps between them. A slow, rounded wave creeps instead. */
export function holdsLevels(input: Float64Array): boolean {
  const range = extreme(input, 1) - extreme(input, -1);
  const edges: number[] = [];
  for (let i = 1; i < input.length; i++)
    if (Math.abs(input[i] - input[i - 1]) > SMALLEST_STEP * range) edges.push(i);
  const holds = spansBetween(edges, input.length).filter(
    ({ from, to }) => to - from >= SHORTEST_HOLD_ROWS && spread(input, from, to) < WAVER * range,
  );
  const heldRows = holds.reduce((sum, { from, to }) => sum + to - from, 0);
  // A clipped sinusoid holds two levels too, but takes some rows to get across each time.
  return heldRows > HELD_SHARE * input.length && edges.length < 1.5 * holds.length;
}
