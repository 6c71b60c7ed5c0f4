import { InputError } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { plural } from '../../../common/text';
import { warningAt } from '../../../common/warnings';
import { decodeText, linesOf } from '../../files/decode';
import { readWhole } from '../../files/source-file';
import { cleanLine, readRow } from '../../text/fields';
import { wordsOf } from '../../text/header';
import { readTeleplot } from '../../text/teleplot';
import { checkValueCount } from '../columns-as-text';
import { type Cell, type Read, withUnit } from '../reader';
import { interpolationNotes, onOneClock, type Series } from './series';

/** The points between two restarts of the board's clock. */
type Stretch = Map<string, Series>;

interface Log {
  units: Map<string, string>;
  stretches: Stretch[];
  isStamped: boolean;
  damagedLines: number[];
}

function isMostlyTeleplot(text: string): boolean {
  const lines = linesOf(text).map(cleanLine);
  const own = lines.filter(readTeleplot).length;
  return own > 1 && own > lines.filter((line) => line && !readTeleplot(line) && readRow(line)).length;
}

/** A point with no stamp takes the latest that any had. If none has one, its time is the number of its round. */
function gather(lines: string[]): Log {
  const isStamped = lines.some((line) => typeof readTeleplot(line)?.points[0].timeMs === 'number');
  const log: Log = { units: new Map(), stretches: [new Map()], isStamped, damagedLines: [] };
  let now = 0;
  for (const [index, line] of lines.entries()) {
    const parsed = readTeleplot(line);
    if (!parsed && /^>[^:]+:[-\d.:]*$|^>.*\d>/.test(line)) log.damagedLines.push(index + 1);
    if (!parsed) continue;
    const { name, unit, points } = parsed;
    log.units.set(name, unit || (log.units.get(name) ?? ''));
    if (log.units.size > LIMITS.columns)
      throw new InputError(`it has more than the limit of ${LIMITS.columns} variables.`);
    for (const { timeMs, value } of points) {
      const last = log.stretches.at(-1)?.get(name)?.times.at(-1) ?? Number.NEGATIVE_INFINITY;
      now = timeMs ?? (!isStamped && last === now ? now + 1 : now);
      if (now < last) log.stretches.push(new Map());
      const stretch = log.stretches[log.stretches.length - 1];
      const series = stretch.get(name) ?? { name, times: [], values: [] };
      stretch.set(name, series);
      series.times.push(now);
      series.values.push(value);
    }
  }
  return log;
}

export const read: Read = async (file, options, head) => {
  if (!isMostlyTeleplot(head.text)) return null;
  const text = decodeText(await readWhole(file, LIMITS.parsedBytes, 'a Teleplot log'));
  const { units, stretches, isStamped, damagedLines } = gather(linesOf(text).map(cleanLine));
  const asked = [options.columns?.input ?? '', ...(options.columns?.outputs ?? [])].map(wordsOf);
  const names = ['time (ms)', ...[...units].map(([name, unit]) => withUnit(name, unit))];
  const columns = names.map((): Cell[] => []);
  const interpolated = new Set<string>();
  for (const stretch of stretches) {
    const all = [...units.keys()].map((name) => stretch.get(name) ?? { name, times: [], values: [] });
    const part = isStamped ? onOneClock(all, (name) => asked.includes(wordsOf(name))) : byRounds(all);
    checkValueCount((columns[0].length + part.columns[0].length) * columns.length);
    for (const name of part.interpolated) interpolated.add(name);
    for (const [k, cells] of part.columns.entries()) for (const cell of cells) columns[k].push(cell);
  }
  const warnings = interpolationNotes([...interpolated]);
  if (damagedLines.length > 0)
    warnings.push(
      warningAt('damaged-rows', `${plural(damagedLines.length, 'damaged line')} left out`, damagedLines),
    );
  const first = isStamped ? 0 : 1;
  return [{ names: names.slice(first), columns: columns.slice(first), warnings }];
};

/** With no stamps, each round is a row, and a signal that missed one leaves its cell empty. */
function byRounds(all: Series[]): ReturnType<typeof onOneClock> {
  const length = all.reduce((most, { times }) => Math.max(most, (times.at(-1) ?? 0) + 1), 0);
  checkValueCount(length * all.length);
  const columns = all.map(({ times, values }) => {
    const cells = new Array<Cell>(length).fill(null);
    for (const [i, round] of times.entries()) cells[round] = values[i];
    return cells;
  });
  return { columns: [Array.from({ length }, (_, round) => round), ...columns], interpolated: [] };
}
