import { batteryFlags } from '../analysis/flags';
import { unwrapRun } from '../analysis/unwrap';
import { COURSE } from '../course';
import { InputError } from '../errors';
import { readRow, splitFields, withoutCommentMark } from '../parse/fields';
import { type LagReading, RADIANS_PER_COMMAND, type Run, type Trial } from '../run';
import { baseName, type SourceFile, stemOf } from '../sources/source-file';
import { type TextLine, textLines } from '../sources/text-lines';
import { plural, printable } from '../text';
import { type Warning, warningAt } from '../warnings';
import { describeLagReading, guessLagReading, toLagDeg } from './lag-reading';
import { matDescription, readMat } from './mat-read';
import { trialName } from './names';

export interface FffOptions {
  /** Overrides the guess at what an fff table's angles mean. */
  lag?: Partial<LagReading>;
  outputNames?: string[];
}

interface Table {
  name: string;
  rows: number[][];
  /** Each row's line, or its number in a matrix. */
  lines: number[];
  header: string[] | null;
  simulated: boolean;
}

const LARGEST_TEXT_BYTES = 16 * 2 ** 20;
const MOST_VOLTS = 100;

function isFffRow(row: number[], width: number): boolean {
  const volts = row[width - 1];
  const pairsValid = row
    .slice(1, width - 1)
    .every((value, i) => Number.isFinite(value) && (i % 2 === 1 || value >= 0));
  return (
    row.length === width && row[0] > 0 && row[0] < 1e9 && pairsValid && !(volts < 0 || volts > MOST_VOLTS)
  );
}

function hasFffShape(rows: number[][]): boolean {
  const width = rows[0]?.length ?? 0;
  return (
    width >= 4 && width % 2 === 0 && rows.filter((row) => isFffRow(row, width)).length > rows.length * 0.8
  );
}

function tableToRun({ name, rows, lines, header, simulated }: Table, file: string, options: FffOptions): Run {
  const width = rows[0].length;
  const good = rows.filter((row) => isFffRow(row, width));
  const badLines = lines.filter((_, i) => !isFffRow(rows[i], width));
  const warnings: Warning[] = badLines.length
    ? [warningAt('damaged-rows', `${plural(badLines.length, 'row')} left out as no fff rows`, badLines)]
    : [];
  const count = (width - 2) / 2;
  const wheels = count === 2 ? (options.outputNames ?? COURSE.outputNames) : [];
  const outputNames = Array.from({ length: count }, (_, k) => {
    const own = header?.[1 + 2 * k].replace(/[ _]?(ratio|magnitude).*/i, '');
    return printable(own || (wheels[k] ?? `output ${k + 1}`), 60);
  });
  const ordered = [...good].sort((a, b) => a[0] - b[0]);
  const statedUnit = /(?:^|[^a-z])(deg|rad)/i.exec(header?.[2] ?? '')?.[1].toLowerCase() as
    | 'deg'
    | 'rad'
    | undefined;
  const lagReading = guessLagReading(
    outputNames.map((_, k) => ordered.map((row) => row[2 + 2 * k])),
    {
      unit: options.lag?.unit ?? statedUnit,
      sign: options.lag?.sign ?? (/lag/i.test(header?.[2] ?? '') ? 'lag' : undefined),
    },
  );
  const repeats = new Map<string, number>();
  const trials = good.map((row): Trial => {
    const voltage = row[width - 1] > 0 ? row[width - 1] : null;
    const flags = batteryFlags(voltage);
    const first = trialName(row[0]);
    const repeat = (repeats.get(first) ?? 0) + 1;
    repeats.set(first, repeat);
    return {
      name: repeat > 1 ? `${first}_${repeat}` : first,
      frequencyHz: row[0],
      points: 0,
      voltage,
      voltageRaw: null,
      startS: null,
      lostRows: 0,
      file,
      lines: null,
      flagged: flags.length > 0,
      warnings: flags,
      outputs: outputNames.map((output, k) => ({
        name: output,
        magnitude: row[1 + 2 * k],
        phaseLagDeg: toLagDeg(row[2 + 2 * k], lagReading),
        magnitudeSigma: null,
        phaseSigmaDeg: null,
      })),
    };
  });
  const magnitudeUnit = printable(/\((.+)\)$/.exec(header?.[1] ?? '')?.[1] ?? RADIANS_PER_COMMAND, 60);
  const reading = describeLagReading(lagReading);
  const facts = { simulated, method: null, magnitudeUnit, outputNames, reading, lagReading };
  return unwrapRun({ name: printable(name), ...facts, warnings, trials });
}

export function readFffMat(bytes: Uint8Array, file: string, options: FffOptions): Run[] {
  const simulated = /simulated/.test(matDescription(bytes));
  const tables = readMat(bytes).filter(({ rows }) => hasFffShape(rows));
  if (tables.length === 0) {
    throw new InputError(
      'it holds no fff table: a matrix of frequency, a ratio and lag for each output, and volts.',
    );
  }
  return tables.map(({ name, rows }) =>
    tableToRun({ name, rows, lines: rows.map((_, i) => i + 1), header: null, simulated }, file, options),
  );
}

/** The names of the fff columns in a header, which may go on with other columns. */
function fffHeader(text: string): string[] | null {
  const { fields } = splitFields(withoutCommentMark(text));
  let width = 1;
  while (/ratio|magnitude/i.test(fields[width] ?? '') && /lag|phase/i.test(fields[width + 1] ?? ''))
    width += 2;
  return /^freq/i.test(fields[0]) && width > 1 ? fields.slice(0, width + 1) : null;
}

function readTable(name: string, lines: TextLine[]): Table & { otherText: boolean } {
  const table = { name, rows: [] as number[][], lines: [] as number[], header: null as string[] | null };
  let otherText = false;
  for (const { text, number } of lines) {
    const header = fffHeader(text);
    if (header && table.header) {
      throw new InputError(`a second table begins on line ${number}. Save each run's table in its own file.`);
    }
    table.header ??= header;
    const row = header ? null : readRow(text);
    const width = table.header?.length;
    if (row || (table.rows.length > 0 && withoutCommentMark(text) === text)) {
      const values = row?.values ?? [];
      table.rows.push(width ? Array.from({ length: width }, (_, i) => values[i] ?? Number.NaN) : values);
      table.lines.push(number);
    } else otherText ||= !header && withoutCommentMark(text) === text;
  }
  return { ...table, otherText, simulated: lines.some(({ text }) => text.includes('(simulated)')) };
}

/** Reads a text file as an fff table, or returns null if it is something else. */
export async function readFffText(
  file: SourceFile,
  head: Uint8Array,
  options: FffOptions,
): Promise<Run[] | null> {
  const name = stemOf(file.path);
  const firstLines = textLines(head.subarray(0, 4096));
  const first = readTable(name, firstLines.length > 8 ? firstLines.slice(0, -1) : firstLines);
  // Samples in time could pass for fff rows, so a table that does not say what it is must look the part.
  const fractional = first.rows.some((row) => !Number.isInteger(row[1]));
  const savedAscii = firstLines.some(({ text }) => /^\d\.\d{7,}e[+-]\d\d /.test(text));
  const looksThePart = !first.otherText && fractional && (first.rows[0].length === 6 || savedAscii);
  const claims = first.header !== null || /^fff/i.test(name);
  if (!(claims || looksThePart) || !hasFffShape(first.rows) || file.size > LARGEST_TEXT_BYTES) return null;
  const table = readTable(name, textLines(await file.read(0, file.size)));
  return hasFffShape(table.rows) ? [tableToRun(table, baseName(file.path), options)] : null;
}
