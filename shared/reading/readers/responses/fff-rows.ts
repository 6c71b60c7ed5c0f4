import { COURSE } from '../../../common/course';
import { RADIANS_PER_COMMAND } from '../../../common/run';
import type { Warning } from '../../../common/warnings';
import { quantile } from '../../../maths/statistics';
import { linesOf } from '../../files/decode';
import { withoutCommentMark } from '../../text/fields';
import type { FinishedResponse, ReadOptions } from '../reader';
import { describeLagReading, guessLagReading, mayBeRadians } from './angles';
import { readRecord } from './record';
import { checkRowCount, leftOutRows, pointsByOutput, type TableRow, tableRun } from './table-run';

export interface FffTable {
  name: string;
  file: string;
  rows: number[][];
  /** Each row's line, or its number in a matrix. */
  lines: number[];
  /** The text that came with the numbers. */
  notes: string;
}

const MOST_VOLTS = 100;
/** No sweep has this many even steps, and any recording has. */
const MOST_EVEN_STEPS = 300;

function isFffRow(row: number[], width: number): boolean {
  const volts = row[width - 1];
  const pairsValid = row
    .slice(1, width - 1)
    .every((value, i) => Number.isFinite(value) && (i % 2 === 1 || value >= 0));
  return (
    row.length === width && row[0] > 0 && row[0] < 1e12 && pairsValid && !(volts < 0 || volts > MOST_VOLTS)
  );
}

/** Samples in time can have the shape of fff rows. They are in order, and very many or swing to and fro. */
function areSamples(rows: number[][]): boolean {
  if (!rows.every((row, i) => i === 0 || row[0] > rows[i - 1][0])) return false;
  const values = rows.map((row) => row[1]);
  const [low, high] = [quantile(values, 0.25), quantile(values, 0.75)];
  const sides = values.flatMap((value) => (value <= low ? 0 : value >= high ? 1 : []));
  const startsAtAStep = rows.length > MOST_EVEN_STEPS && rows[0][0] < 1.5 * (rows[1][0] - rows[0][0]);
  return (
    low === high || startsAtAStep || sides.filter((side, i) => i > 0 && side !== sides[i - 1]).length > 3
  );
}

/** A table that is not named as one must also look like nothing else. */
export function isFffTable(rows: number[][], isNamed: boolean, { columns }: ReadOptions): boolean {
  if (!isNamed && (columns?.time !== undefined || columns?.input !== undefined || columns?.rateHz))
    return false;
  const width = rows[0]?.length ?? 0;
  if (width < 4 || width % 2 || rows.filter((row) => isFffRow(row, width)).length <= rows.length * 0.6)
    return false;
  // A circuit simulator repeats the frequency before each of its traces.
  const repeatsFirst = [2, 3].some((k) => rows.every((row) => row[k] === row[0]));
  return isNamed || !(repeatsFirst || (rows.length > 2 && areSamples(rows)));
}

export function fffResponse(table: FffTable, options: ReadOptions): FinishedResponse {
  checkRowCount(table.rows.length);
  const width = table.rows[0].length;
  const count = (width - 2) / 2;
  const record = readRecord(linesOf(table.notes).map(withoutCommentMark), count);
  const rows = table.rows
    .filter((row) => isFffRow(row, width))
    .map(
      (row): TableRow => ({
        frequencyHz: row[0],
        outputs: Array.from({ length: count }, (_, k) => ({
          magnitude: row[1 + 2 * k],
          angle: row[2 + 2 * k],
        })),
        volts: row[width - 1] > 0 ? row[width - 1] : null,
      }),
    )
    .map((row) => record?.complete(row) ?? row);
  // The first release's MAT files have no record, but say this much.
  const described = /written by bodeterm, lag in (deg|rad)/.exec(table.notes)?.[1] as
    | 'deg'
    | 'rad'
    | undefined;
  const statedUnit = record?.lagUnit ?? described;
  const known = { unit: options.lag?.unit ?? statedUnit, sign: options.lag?.sign ?? (statedUnit && 'lag') };
  const points = pointsByOutput(rows);
  const lagReading = guessLagReading(points, known);
  const wheels = count === 2 ? (options.outputNames ?? COURSE.outputNames) : [];
  const facts = record?.facts ?? {
    simulated: /\(simulated\)|simulated data/.test(table.notes),
    magnitudeUnit: RADIANS_PER_COMMAND,
    outputNames: Array.from({ length: count }, (_, k) => wheels[k] ?? `output ${k + 1}`),
    warnings: [],
  };
  const badLines = table.lines.filter((_, i) => !isFffRow(table.rows[i], width));
  const warnings: Warning[] = [...facts.warnings, ...leftOutRows(badLines, 'as no fff rows')];
  if (!known.unit && lagReading.unit === 'deg' && mayBeRadians(points)) {
    const message = `The ratios are nearly level, so its small ${describeLagReading(lagReading)}. --fff-unit changes that.`;
    warnings.push({ code: 'assumed-columns', message: message.replace('angles read', 'angles are read') });
  }
  const isAsWritten = lagReading.unit === statedUnit && lagReading.sign === 'lag';
  const run = tableRun(
    {
      facts: { ...facts, name: table.name, warnings },
      file: table.file,
      rows,
      description: 'fff table',
      lagReading,
      turns: record && isAsWritten ? 'all' : 'none',
    },
    options,
  );
  return { run, exported: record !== null };
}
