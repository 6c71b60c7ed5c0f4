import { batteryFlags } from '../../analysis/flags';
import { withReversalWarning } from '../../analysis/reversal';
import { unwrapRun } from '../../analysis/unwrap';
import { COURSE } from '../../common/course';
import { InputError } from '../../common/errors';
import { trialName } from '../../common/names';
import { type LagReading, RADIANS_PER_COMMAND, type Run, type Trial } from '../../common/run';
import { plural, printable } from '../../common/text';
import { type Warning, warningAt } from '../../common/warnings';
import { quantile } from '../../maths/statistics';
import type { LayoutOptions } from '../columns/layout';
import { isTurnedRound, turnedRoundText } from '../columns/turned-round';
import { baseName, type SourceFile, stemOf } from '../files/source-file';
import { readRow, splitFields, withoutCommentMark } from '../text/fields';
import { type TextLine, textLines } from '../text/text-lines';
import { describeLagReading, guessLagReading, toLagDeg } from './lag-reading';

export interface FffOptions extends LayoutOptions {
  /** Overrides the guess at what an fff table's angles mean. */
  lag?: Partial<LagReading>;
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
const FFF_COLUMNS = 'frequency in Hz, then a ratio (not dB) and a lag for each output, then volts';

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
    width >= 4 && width % 2 === 0 && rows.filter((row) => isFffRow(row, width)).length > rows.length * 0.6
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
    const own = header?.[1 + 2 * k].replace(/(^|[ _])(ratio|magnitude)([ _(].*)?$/i, '');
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
        phaseLagDeg: toLagDeg(row[2 + 2 * k], lagReading) + (isTurnedRound(output, k, options) ? 180 : 0),
        magnitudeSigma: null,
        phaseSigmaDeg: null,
      })),
    };
  });
  const magnitudeUnit = printable(/\((.+)\)$/.exec(header?.[1] ?? '')?.[1] ?? RADIANS_PER_COMMAND, 60);
  const reading = describeLagReading(lagReading) + turnedRoundText(outputNames, options);
  const facts = { simulated, method: null, magnitudeUnit, outputNames, reading, lagReading };
  return unwrapRun(withReversalWarning({ name: printable(name), ...facts, warnings, trials }));
}

export async function readFffMat(bytes: Uint8Array, file: string, options: FffOptions): Promise<Run[]> {
  const { matDescription, readMat } = await import('./mat-read');
  const simulated = /simulated/.test(matDescription(bytes));
  const tables = readMat(bytes).filter(({ rows }) => hasFffShape(rows));
  if (tables.length === 0) {
    throw new InputError(`it holds no fff table: a matrix of ${FFF_COLUMNS}.`);
  }
  return tables.map(({ name, rows }) =>
    tableToRun({ name, rows, lines: rows.map((_, i) => i + 1), header: null, simulated }, file, options),
  );
}

/** The names of the fff columns in a header, which may go on with other columns. */
function fffHeader(text: string): string[] | null {
  const { fields } = splitFields(withoutCommentMark(text));
  let width = 1;
  while (/ratio|mag|gain/i.test(fields[width] ?? '') && /lag|ph/i.test(fields[width + 1] ?? '')) width += 2;
  const isFff = /^f(req|$|\W|_)/i.test(fields[0]) && width > 1 && !/db\b|rad.s/i.test(fields[0] + fields[1]);
  const named = (pattern: RegExp): boolean =>
    fields.some((field) => field.length < 60 && pattern.test(field));
  const resembles =
    withoutCommentMark(text) === text && named(/^freq/i) && named(/lag|phase/i) && named(/ratio|magnitude/i);
  if (!isFff && resembles) throw new InputError(`its columns are not those of an fff table: ${FFF_COLUMNS}.`);
  return isFff
    ? [...fields.slice(0, width), /volt|batt|^v$/i.test(fields[width] ?? '') ? 'volts' : '']
    : null;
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
    // Rows of zeros are what is left of a table that was made too large.
    if (row?.values.every((value) => value === 0)) continue;
    const width = table.header?.length;
    if (row || (table.rows.length > 0 && withoutCommentMark(text) === text)) {
      const values = row?.values ?? [];
      table.rows.push(
        width
          ? Array.from({ length: width }, (_, i) => (table.header?.[i] ? values[i] : undefined) ?? Number.NaN)
          : values,
      );
      table.lines.push(number);
    } else otherText ||= !header && withoutCommentMark(text) === text;
  }
  return { ...table, otherText, simulated: lines.some(({ text }) => text.includes('(simulated)')) };
}

/** Samples in time can have the shape of fff rows, but their second column swings to and fro. */
function swings(rows: number[][]): boolean {
  const values = rows.map((row) => row[1]);
  const [low, high] = [quantile(values, 0.25), quantile(values, 0.75)];
  const sides = values.flatMap((value) => (value <= low ? 0 : value >= high ? 1 : []));
  const inOrder = rows.every((row, i) => i === 0 || row[0] > rows[i - 1][0]);
  return inOrder && sides.filter((side, i) => i > 0 && side !== sides[i - 1]).length > 3;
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
  const claims = first.header !== null || /^fff/i.test(name) || /^fff\w* *=$/.test(firstLines[0]?.text ?? '');
  const savedAscii = firstLines.some(({ text }) => /^\d\.\d{7,}e[+-]\d\d /.test(text));
  const looksThePart =
    !first.otherText &&
    hasFffShape(first.rows) &&
    first.rows.some((row) => !Number.isInteger(row[1])) &&
    (first.rows[0].length === 6 || savedAscii);
  const columnsChosen = options.columns?.time !== undefined || options.columns?.input !== undefined;
  if (!(claims || looksThePart) || (columnsChosen && !first.header) || file.size > LARGEST_TEXT_BYTES)
    return null;

  const lines = textLines(await file.read(0, file.size));
  const table = readTable(name, lines);
  if (!claims && (swings(table.rows) || !hasFffShape(table.rows))) return null;
  if (lines.some(({ text }) => /^\S+e[+-]\d+ \*$/.test(text))) {
    throw new InputError(
      'it was copied from the screen, where MATLAB rounds and scales it. Use save -ascii.',
    );
  }
  if (hasFffShape(table.rows)) return [tableToRun(table, baseName(file.path), options)];
  if (lines.some(({ text }) => /^data$/i.test(text))) return null;
  throw new InputError(`it is named like an fff table, but its rows do not hold ${FFF_COLUMNS}.`);
}
