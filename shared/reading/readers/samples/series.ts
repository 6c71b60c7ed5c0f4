import { significant } from '../../../common/text';
import type { Warning } from '../../../common/warnings';
import { medianStep } from '../../../maths/statistics';
import type { Cell } from '../reader';

/** A signal with a clock of its own, which does not go back. */
export interface Series {
  name: string;
  times: number[];
  values: number[];
}

/** A signal with fewer points than this share of the fullest is only told now and then, as a battery's voltage is. */
const OCCASIONAL = 0.25;
/** Across a gap of more steps than this nothing is made up. */
const WIDEST_GAP = 2.5;

/** Its values at other times: its own where a time is the same, and else on the line between its neighbours. */
function valuesAt({ times, values }: Series, wanted: number[]): { cells: Cell[]; between: number } {
  const widest = WIDEST_GAP * medianStep(Float64Array.from(times));
  let [next, between] = [0, 0];
  const cells = wanted.map((time): Cell => {
    while (times[next] < time) next++;
    if (times[next] === time) return values[times[next + 1] === time ? next++ : next];
    if (next === 0 || next === times.length || times[next] - times[next - 1] > widest) return null;
    between++;
    const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
    return Number(significant(values[next - 1] + share * (values[next] - values[next - 1]), 10));
  });
  return { cells, between };
}

/**
 * Puts signals on one clock, and gives it first. It is that of the slowest regular signal, as a line between close
 * points is true where one between far points is not.
 */
export function onOneClock(
  all: Series[],
  isAskedFor: (name: string) => boolean = () => false,
): { columns: Cell[][]; interpolated: string[] } {
  const fullest = all.reduce((most, { times }) => Math.max(most, times.length), 0);
  const [{ times }] = all
    .filter(
      ({ name, times: own }) => own.length >= OCCASIONAL * fullest || (own.length > 0 && isAskedFor(name)),
    )
    .sort((a, b) => a.times.length - b.times.length);
  const moved = all.map((series) => valuesAt(series, times));
  return {
    columns: [times, ...moved.map(({ cells }) => cells)],
    interpolated: all.filter((_, k) => moved[k].between > 0).map(({ name }) => name),
  };
}

export function interpolationNotes(names: string[]): Warning[] {
  const message = `The signals have times of their own, so these were interpolated to the others': ${names.join(', ')}.`;
  return names.length ? [{ code: 'assumed-columns', message }] : [];
}
