import { COURSE } from '../../../common/course';
import { InputError } from '../../../common/errors';
import { type LagReading, RADIANS_PER_COMMAND, type Run, ratioUnit } from '../../../common/run';
import { printable } from '../../../common/text';
import type { Warning } from '../../../common/warnings';
import type { ReadOptions } from '../reader';
import { describeLagReading, guessLagReading, mayBeRadians, toLagDeg } from './angles';
import {
  baseUnit,
  type CellReader,
  channelValue,
  frequencyReader,
  measureOf,
  statedLagReading,
} from './bode-values';
import { isNumber, numberReader } from './cells';
import { type Channel, type Channels, channelsOf } from './channels';
import { countConflicts, headerConflicts } from './conflicts';
import { type Heading, isDecibels } from './headings';
import type { Row, Section } from './sections';
import { leftOutRows, namer, pointsByOutput, type RunFacts, type TableRow, tableRun } from './table-run';

const FULLEST_BATTERY_VOLTS = 9;
/** Impedance analysers give `-Im(Z)` and `-Phase`. */
const NEGATED = /^[-−] ?\p{L}/u;
const assumed = (message: string): Warning => ({ code: 'assumed-columns', message });

/** One table of a frequency and what was measured at it. */
export class BodeSection {
  private readonly warnings: Warning[] = [];
  private readonly read: CellReader;
  private readonly frequencyHzOf: (cells: string[]) => number;
  private readonly channels: Channels;

  constructor(
    private readonly section: Section,
    private readonly frequency: Heading,
    private readonly headings: Heading[],
    private readonly options: ReadOptions,
  ) {
    const numberIn = numberReader(
      section.rows.map(({ cells }) => cells),
      section.separator,
    );
    this.read = (cells, heading) => {
      const { value, unit } = numberIn(cells[heading.column]);
      return { value: NEGATED.test(heading.name) ? -value : value, unit: unit || heading.unit };
    };
    this.frequencyHzOf = frequencyReader(frequency, this.read);
    const isAbsolute = /: *no/i.test(section.preamble.findLast((line) => /^\W*Relative:/.test(line)) ?? '');
    const { outputs, input } = channelsOf(headings, isAbsolute, options);
    this.channels = {
      input,
      outputs: outputs.map(({ first, second }) => ({ first: this.withScale(first), second })),
    };
  }

  private unitOf(heading: Heading): string {
    const row = this.section.rows.find(({ cells }) => isNumber(cells[heading.column] ?? ''));
    return this.read(row?.cells ?? [], heading).unit;
  }

  /** No ratio is below zero, so gains with no unit that go there are decibels. */
  private withScale(size: Heading): Heading {
    if (size.quantity !== 'size' || isDecibels(this.unitOf(size))) return size;
    const { rows } = this.section;
    const negatives = rows.filter(({ cells }) => this.read(cells, size).value < 0).length;
    if (negatives === 0) return size;
    const name = `"${printable(size.name)}"`;
    if (!size.unit && size.isRatio && !/ratio/i.test(size.name)) {
      this.warnings.push(assumed(`${name} has no unit and goes below zero, so it is taken to be in dB.`));
      return { ...size, unit: 'dB' };
    }
    if (negatives === 1 && rows.length > 4) return size;
    throw new InputError(
      `its column ${name} goes below zero, which no ratio or amplitude does. If it is in dB, say (dB) in its name.`,
    );
  }

  /** Only a battery's voltage may scale the ratios. A drive's level must not be taken for one. */
  private batteryColumn(): Heading | undefined {
    const last = Math.max(
      ...this.channels.outputs.flatMap(({ first, second }) => [first.column, second.column]),
    );
    const next = this.headings.find(
      ({ column, name }) => column === last + 1 && /^(v|volts?|voltage)( ?\(V\))?$/i.test(name),
    );
    const volts = next ? this.section.rows.map(({ cells }) => this.read(cells, next).value) : [];
    const isBattery = volts.some((value) => value >= COURSE.collapseVolts && value <= FULLEST_BATTERY_VOLTS);
    return this.headings.find(({ quantity }) => quantity === 'battery') ?? (isBattery ? next : undefined);
  }

  private divisorOf({ first }: Channel): Channel | undefined {
    return first.isRatio ? undefined : this.channels.input;
  }

  /** Null if a number is missing, or there are more or fewer cells than would let them be told apart. */
  private rowOf({ cells }: Row, battery: Heading | undefined, widths: [number, number]): TableRow | null {
    const frequencyHz = this.frequencyHzOf(cells);
    const outputs = this.channels.outputs.map((channel) => {
      const own = channelValue(channel, cells, frequencyHz, this.read);
      const input = this.divisorOf(channel);
      if (!input) return own;
      const { magnitude, angle } = channelValue(input, cells, frequencyHz, this.read);
      const [above, below] = [channel, input].map(({ first }) => measureOf(first.unit));
      return {
        magnitude: (own.magnitude / magnitude) * (above && below ? below / above : 1),
        angle: own.angle - angle,
      };
    });
    const volts = battery ? this.read(cells, battery).value : 0;
    const isWhole = cells.length >= widths[0] && cells.findLastIndex(isNumber) < widths[1];
    const isSound = outputs.every(
      ({ magnitude, angle }) => magnitude >= 0 && Number.isFinite(magnitude + angle),
    );
    return isWhole && isSound && frequencyHz > 0 && frequencyHz < 1e12
      ? { frequencyHz, outputs, volts: volts > 0 && volts < 1e6 ? volts : null }
      : null;
  }

  private rows(battery: Heading | undefined): TableRow[] {
    const { rows: all, names, separator, strayLines } = this.section;
    // Between spaces, a missing cell would move the rest along.
    const least = separator.startsWith(' ')
      ? Math.max(...all.slice(0, 20).map(({ cells }) => cells.findLastIndex(isNumber) + 1))
      : 0;
    const read = all.map((row) => this.rowOf(row, battery, [least, names.length]));
    const rows = read.filter((row) => row !== null);
    if (rows.length === 0 || rows.length < all.length / 4) {
      const { line, cells } = all[read.indexOf(null)];
      throw new InputError(
        `it has the header of a Bode table, but its rows do not fit that. Line ${line} has "${printable(cells.join(' | '), 80)}" under "${printable(names.join(' | '), 120)}".`,
      );
    }
    const lines = [...strayLines, ...all.flatMap(({ line }, i) => (read[i] ? [] : line))].sort(
      (a, b) => a - b,
    );
    this.warnings.push(...leftOutRows(lines, 'for want of a frequency above zero, a gain and a phase'));
    return rows;
  }

  /** Reads the angles, and restates those of any output whose header differs from the first's. */
  private lagReading(rows: TableRow[]): LagReading {
    const { outputs } = this.channels;
    const points = pointsByOutput(rows);
    const stated = outputs.map(({ second }) => statedLagReading(second, this.unitOf(second)));
    const guessed = guessLagReading(points, stated[0]);
    // ngspice gives radians unless told otherwise, and no more than half a turn of them.
    const isSpiceRadians = /^(vp|c?ph)\(/i.test(outputs[0].second.name) && mayBeRadians(points);
    const own: LagReading = {
      ...guessed,
      unit:
        stated[0].unit ??
        (isSpiceRadians && !headerConflicts(points, { ...guessed, unit: 'rad' }, true).length
          ? 'rad'
          : guessed.unit),
    };
    stated.forEach(({ unit = own.unit, sign = own.sign }, k) => {
      const factor = toLagDeg(1, { unit, sign }) / toLagDeg(1, own);
      for (const row of rows) row.outputs[k].angle *= factor;
    });
    const reading = { unit: this.options.lag?.unit ?? own.unit, sign: this.options.lag?.sign ?? own.sign };
    const isGuess =
      (!stated[0].unit && !this.options.lag?.unit && mayBeRadians(points)) ||
      !(stated[0].sign ?? this.options.lag?.sign);
    if (isGuess)
      this.warnings.push(
        assumed(
          `The header does not settle it, so ${describeLagReading(reading)}. --fff-unit and --fff-sign change that.`,
        ),
      );
    else if (outputs[0].first.quantity === 'size' && reading.unit === own.unit && reading.sign === own.sign)
      this.warnings.push(
        ...headerConflicts(pointsByOutput(rows), reading, isDecibels(this.unitOf(outputs[0].first))),
      );
    return reading;
  }

  private units(isFff: boolean): Pick<RunFacts, 'magnitudeUnit' | 'inputUnit' | 'outputUnits'> {
    const [channel] = this.channels.outputs;
    const [own, input] = [channel, this.divisorOf(channel)].map(
      (one) => (one && baseUnit(this.unitOf(one.first))) || null,
    );
    if (this.divisorOf(channel)) {
      const outputUnits = this.channels.outputs.map(({ first }) => baseUnit(this.unitOf(first)) || null);
      return { magnitudeUnit: ratioUnit(outputUnits, input), inputUnit: input, outputUnits };
    }
    if (own && !channel.first.isRatio) {
      this.warnings.push(
        assumed(
          `"${printable(channel.first.name)}" is a level, and no input is given. It is a gain only if the input was 1.`,
        ),
      );
      return { magnitudeUnit: ratioUnit([printable(own, 60)], null) };
    }
    const printed = /^% ratio in (.+); lag is positive/m.exec(this.section.preamble.join('\n'))?.[1];
    const stated = printed ?? (own === '%' ? null : own);
    return {
      magnitudeUnit: printable(stated ?? (isFff ? RADIANS_PER_COMMAND : ratioUnit([null], null)), 120),
    };
  }

  run(name: string, file: string): Run {
    const { outputs } = this.channels;
    const { preamble, names } = this.section;
    const battery = this.batteryColumn();
    const rows = this.rows(battery);
    const lagReading = this.lagReading(rows);
    const units = this.units(!!battery || /^fff/i.test(file));
    const wheels = outputs.length === 2 && battery ? (this.options.outputNames ?? COURSE.outputNames) : [];
    const nameFor = namer();
    const outputNames = outputs.map(({ first, second }, k) => {
      const label = (first.label.toLowerCase() === second.label.toLowerCase() && first.label) || wheels[k];
      return nameFor(printable(label || `output ${k + 1}`, 60));
    });
    const isSpice = outputs.some(({ first }) => /^[vi]\(.+\)/i.test(first.label));
    const simulated = isSpice || preamble.some((line) => line.includes('(simulated)'));
    const warnings = [...this.warnings, ...countConflicts(preamble, this.section.rows.length)];
    const taken = outputs.map((channel) => {
      const input = this.divisorOf(channel);
      return `${channel.first.name}${input ? ` over ${input.first.name}` : ''} and ${channel.second.name}`;
    });
    const description = printable(
      `Bode table; against ${names[this.frequency.column]}: ${taken.join('; ')}`,
      400,
    );
    const facts = { name, simulated, ...units, outputNames, warnings };
    return tableRun({ facts, file, rows, description, lagReading, turns: 'first' }, this.options);
  }
}
