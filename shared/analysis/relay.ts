import { extreme, median, quantile, quantum } from '../maths/statistics';
import type { Recording } from './recording';

const FEWEST_EDGES = 6;

/** Whether the edges are those of a square wave: each within a row of a steady beat. */
function keepsTime(edges: number[]): boolean {
  const period = (edges[edges.length - 1] - edges[0]) / (edges.length - 1);
  return edges.every((edge, k) => Math.abs(edge - edges[0] - k * period) <= 1.01);
}

/** Whether the output passes one and the same level, the same way, just before every edge. */
function passesOneLevel(output: Float64Array, edges: number[], delayRows: number): boolean {
  const [before, after] = [1, 0].map((back) =>
    Float64Array.from(edges, (edge) => output[edge - delayRows - back]),
  );
  return extreme(before, 1) < extreme(after, -1) || extreme(after, 1) < extreme(before, -1);
}

/** Whether the output leaps at the edges and only there, as that of a plant with no lag does. */
function leapsAt(output: Float64Array, edges: Set<number>): boolean {
  const changes = output.map((value, i) => Math.abs(value - output[Math.max(0, i - 1)]));
  const [at, between] = [true, false].map((is) => changes.filter((_, i) => edges.has(i) === is));
  return median(at) > 2 * quantile(between, 0.9) + quantum(output);
}

/** The output that switches a two-level command, as in on-off control, or -1. */
export function switchingOutput({ timeS, input, outputs }: Recording, mostDelayRows: number): number {
  const middle = (extreme(input, 1) + extreme(input, -1)) / 2;
  const [rising, falling]: number[][] = [[], []];
  for (let i = mostDelayRows + 1; i < input.length; i++) {
    if (input[i] > middle !== input[i - 1] > middle) (input[i] > middle ? rising : falling).push(i);
  }
  if (rising.length < FEWEST_EDGES || falling.length < FEWEST_EDGES) return -1;
  // A steady square wave gives a steady output, which also passes one level before each edge.
  const rowS = (timeS[timeS.length - 1] - timeS[0]) / (timeS.length - 1);
  if (keepsTime(rising) || keepsTime(rising.map((i) => timeS[i] / rowS))) return -1;
  const delays = Array.from({ length: mostDelayRows + 1 }, (_, rows) => rows);
  const edges = new Set([...rising, ...falling]);
  return outputs.findIndex(
    (output) =>
      !leapsAt(output, edges) &&
      delays.some((rows) => passesOneLevel(output, rising, rows) && passesOneLevel(output, falling, rows)),
  );
}
