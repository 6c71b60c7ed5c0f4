import { InputError } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { plural, printable } from '../../../common/text';
import { warningAt } from '../../../common/warnings';
import { decodeText, linesOf } from '../../files/decode';
import { readWhole } from '../../files/source-file';
import { checkValueCount } from '../columns-as-text';
import { type NamedColumns, type Read, withUnit } from '../reader';
import { interpolationNotes, onOneClock, type Series } from './series';

const X_COLUMN = 'X_Value';

function numberOf(cell = ''): number {
  return cell.trim() ? Number(cell.replace(',', '.')) : Number.NaN;
}

/** Follows a LabVIEW measurement file: facts for each channel, a line of names, rows, and perhaps all three again. */
class Measurement {
  readonly channels: (Series & { unit: string })[] = [];
  readonly damagedLines: number[] = [];
  readonly facts = new Map<string, string[]>();
  private columns: { value: number; x: number; channel: Series; startX: number; stepX: number }[] = [];
  private row = 0;

  add(cells: string[], line: number): void {
    if (cells[0] === X_COLUMN) this.beginSegment(cells);
    else if (/^[a-z*]/i.test(cells[0])) this.facts.set(cells[0], cells.slice(1));
    else if (this.columns.length > 0) this.addRow(cells, line);
  }

  private beginSegment(names: string[]): void {
    if (names.length > LIMITS.columns)
      throw new InputError(`it has more than the limit of ${LIMITS.columns} columns.`);
    const places = names.flatMap((name, k) => (name && name !== X_COLUMN && name !== 'Comment' ? k : []));
    this.row = 0;
    this.columns = places.map((value, k) => {
      const fact = (key: string): string => this.facts.get(key)?.[value - 1]?.trim() ?? '';
      const name = printable(names[value], 40);
      this.channels[k] ??= { name, unit: printable(fact('Y_Unit_Label'), 16), times: [], values: [] };
      const channel = this.channels[k];
      if (channel.name !== name)
        throw new InputError('its segments have different channels. Save each in its own file.');
      const [stepX, statedX, lastX] = [
        numberOf(fact('Delta_X')),
        numberOf(fact('X0')) || 0,
        channel.times.at(-1),
      ];
      // Segments whose times are absolute each count from 0.
      const startX = lastX !== undefined && statedX <= lastX ? lastX + stepX : statedX;
      return { value, x: names.lastIndexOf(X_COLUMN, value), channel, startX, stepX };
    });
  }

  private addRow(cells: string[], line: number): void {
    const hasX = this.facts.get('X_Columns')?.[0] !== 'No';
    let taken = 0;
    for (const { value, x, channel, startX, stepX } of this.columns) {
      const time = hasX ? numberOf(cells[x]) : startX + this.row * (stepX || 1);
      if (!cells[value]?.trim() || !Number.isFinite(time)) continue;
      channel.times.push(time);
      channel.values.push(numberOf(cells[value]));
      taken++;
    }
    if (taken === 0) this.damagedLines.push(line);
    this.row++;
  }
}

export const read: Read = async (file) => {
  const text = decodeText(await readWhole(file, LIMITS.parsedBytes, 'a LabVIEW file'));
  const separator = /^Separator([\t,;])/m.exec(text)?.[1] ?? '\t';
  const measurement = new Measurement();
  for (const [index, line] of linesOf(text).entries()) {
    if (/[^\s,;]/.test(line)) measurement.add(line.split(separator), index + 1);
  }
  const { facts, damagedLines } = measurement;
  const channels = measurement.channels.filter(({ times }) => times.length > 0);
  if (channels.length === 0)
    throw new InputError('it is a LabVIEW file with no rows of numbers under its X_Value line.');
  const [{ times }] = channels;
  checkValueCount(times.length * channels.length);
  const shareClock = channels.every(
    (own) => own.times.length === times.length && own.times.every((time, i) => time === times[i]),
  );
  const { columns, interpolated } = shareClock
    ? { columns: [times, ...channels.map(({ values }) => values)], interpolated: [] }
    : onOneClock(channels);
  const clock = /^freq/i.test(facts.get('X_Dimension')?.[0] ?? '') ? 'frequency (Hz)' : 'time (s)';
  const table: NamedColumns = {
    names: [clock, ...channels.map(({ name, unit }) => withUnit(name, unit))],
    columns,
    warnings: interpolationNotes(interpolated),
  };
  if (damagedLines.length > 0)
    table.warnings.push(
      warningAt('damaged-rows', `${plural(damagedLines.length, 'damaged row')} left out`, damagedLines),
    );
  // LabVIEW counts 0, 1, 2 for data that came with no timing, and calls that seconds.
  const onlyCounts = clock === 'time (s)' && times.every((time, i) => time === times[0] + i);
  return [onlyCounts ? { ...table, names: table.names?.slice(1) ?? null, columns: columns.slice(1) } : table];
};
