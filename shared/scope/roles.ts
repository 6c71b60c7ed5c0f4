import { INPUT_NAME, OUTPUT_NAME, wordsOf } from '../reading/text/header';
import type { Channel } from './overview';
import type { Totals } from './page';

/** Whether the samples are each whole number of a range once, as the numbers of rows are. */
function countsRows({ min, max, sum, count }: Totals): boolean {
  return count > 2 && Number.isInteger(min) && max - min + 1 === count && 2 * sum === count * (min + max);
}

/** The input and the outputs that the names suggest, or else the first two channels that do not count rows. */
export function likelyRoles(
  all: Channel[],
  traces: { channel: number; totals: Totals }[],
): { input: number; outputs: number[] } {
  const signals = all.filter(
    ({ id }) => !traces.some(({ channel, totals }) => channel === id && countsRows(totals)),
  );
  const channels = signals.length > 0 ? signals : all;
  const input = (all.find(({ name }) => INPUT_NAME.test(wordsOf(name))) ?? channels[0]).id;
  const others = channels.filter(({ id }) => id !== input);
  const named = others.filter(({ name }) => OUTPUT_NAME.test(wordsOf(name)));
  return { input, outputs: (named.length > 0 ? named : others.slice(0, 1)).map(({ id }) => id) };
}
