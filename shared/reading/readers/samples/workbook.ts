import type { CellObject, WorkBook } from '@e965/xlsx';
import { zipSync } from 'fflate';
import { InputError } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { printable } from '../../../common/text';
import { isZip } from '../../files/signatures';
import { readWhole } from '../../files/source-file';
import { zipEntries } from '../../files/zip';
import { checkValueCount } from '../columns-as-text';
import type { Cell, NamedColumns, Read } from '../reader';
import { formatUnit, type SheetColumn, tableIn } from './sheet';

const MS_PER_DAY = 86_400_000;
/** The serial number of 1 January 1970, in a workbook that counts from 1900 and in one that counts from 1904. */
const UNIX_EPOCH_DAYS = { from1900: 25_569, from1904: 24_107 };
const NO_WORKBOOK =
  'it is no Excel workbook, or is damaged or locked by a password. Save the table as .xlsx or CSV.';

/** The library trusts the sizes that a zip states, so it is given only parts that have been checked. */
function checkedCopy(zip: Uint8Array): Uint8Array {
  const limit = { bytes: LIMITS.parsedBytes, advice: 'Save the sheet as CSV.' };
  const parts = zipEntries(zip, (name) => /\.(xml|rels|bin)$/i.test(name), limit);
  if (!parts.some(([name]) => name.startsWith('xl/'))) throw new InputError(NO_WORKBOOK);
  return zipSync(Object.fromEntries(parts.filter(([name]) => !/^(content|objectdata)\.xml$/i.test(name))), {
    level: 0,
  });
}

/** A date with its time, or a time of day alone, to the millisecond whatever the cell shows of it. */
function dateText(days: number, epochDays: number): Cell {
  const date = new Date(Math.round((days < 1 ? days : days - epochDays) * MS_PER_DAY));
  if (days < 0 || Number.isNaN(date.getTime())) return days;
  return date
    .toISOString()
    .replace('T', ' ')
    .slice(days < 1 ? 11 : 0, -1);
}

function columnsOf(rows: CellObject[][], cellOf: (cell: CellObject) => Cell): SheetColumn[] {
  const columns: SheetColumn[] = [];
  // Both levels are sparse, and forEach passes over the gaps.
  rows.forEach((row, r) => {
    row?.forEach((cell, c) => {
      if (cell?.v === undefined || cell.v === '') return;
      const unit = cell.t === 'n' && cell.z && cell.z !== 'General' ? formatUnit(String(cell.z)) : undefined;
      columns[c] ??= { cells: [] };
      columns[c].cells[r] = unit === '%' ? Number((100 * Number(cell.v)).toPrecision(15)) : cellOf(cell);
      if (cell.t === 'n') columns[c].unit = unit;
    });
  });
  return columns;
}

/** A log that was pasted into one column is text. */
function mayBeData(cells: ArrayLike<Cell>): boolean {
  return Array.from(cells).some((cell) => typeof cell === 'number' || /\d[\s,;]+-?\d/.test(cell ?? ''));
}

/** One table for each sheet that holds anything. Its line numbers are the sheet's row numbers. */
export const read: Read = async (file) => {
  const bytes = await readWhole(file, LIMITS.parsedBytes, 'a workbook');
  const data = isZip(bytes) ? checkedCopy(bytes) : bytes;
  const xlsx = await import('@e965/xlsx');
  let book: WorkBook;
  try {
    book = xlsx.read(data, {
      dense: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      cellFormula: false,
    });
  } catch {
    throw new InputError(NO_WORKBOOK);
  }
  const epochDays = UNIX_EPOCH_DAYS[book.Workbook?.WBProps?.date1904 ? 'from1904' : 'from1900'];
  const cellOf = ({ t, v, z }: CellObject): Cell => {
    if (t === 'e') return Number.NaN;
    if (t !== 'n' && t !== 'b') return String(v);
    return z && z !== 'General' && xlsx.SSF.is_date(z) ? dateText(Number(v), epochDays) : Number(v);
  };
  let values = 0;
  const sheets = book.SheetNames.flatMap((name): NamedColumns[] => {
    const rows = book.Sheets[name]?.['!data'] ?? [];
    const { columns, warnings } = tableIn(columnsOf(rows, cellOf));
    values += rows.length * columns.length;
    checkValueCount(values);
    return columns.length ? [{ part: printable(name), names: null, columns, warnings }] : [];
  });
  if (sheets.length === 0) throw new InputError('it is a workbook whose sheets are all empty.');
  const tables = sheets.filter(({ columns }) => columns.some(mayBeData));
  if (tables.length === 0) return sheets;
  for (const { part } of sheets.filter((sheet) => !tables.includes(sheet)))
    tables[0].warnings.push({
      code: 'skipped-file',
      message: `Skipped the sheet ${part}, which has no numbers.`,
    });
  return tables;
};
