import { InputError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { concatBytes, utf8 } from '../../common/text';
import { fileFromBytes, folderOf, type SourceFile, stemOf } from '../files/source-file';
import type { Cell, NamedColumns } from './reader';

const ROWS_AT_ONCE = 4096;

export function checkValueCount(count: number): void {
  if (count <= LIMITS.parsedValues) return;
  throw new InputError(
    `it holds more than the limit of ${LIMITS.parsedValues / 1e6} million numbers. Save the columns that you need as CSV.`,
  );
}

function cellText(cell: Cell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : 'NaN';
  const text = (cell ?? '').replace(/[\s"]+/g, ' ').trim();
  return /[,;|]/.test(text) ? `"${text}"` : text;
}

function rowText(cells: Cell[]): string {
  // Text that stands alone is a title, or a whole line of a log that was pasted into one column.
  const isAlone = typeof cells[0] === 'string' && cells.every((cell, k) => k === 0 || cell === undefined);
  return `${isAlone ? String(cells[0]).replace(/[\r\n]+/g, ' ') : cells.map(cellText).join(',')}\n`;
}

/** Comma-separated text in memory. One of several parts is named as if the file were a folder of them. */
export function columnsAsText(
  { part, names, columns }: NamedColumns,
  { path, incidental }: SourceFile,
  isOneOfSeveral: boolean,
): SourceFile {
  const rowCount = columns.reduce((most, column) => Math.max(most, column.length), 0);
  checkValueCount(rowCount * columns.length);
  const chunks = names ? [utf8(rowText(names))] : [];
  for (let first = 0; first < rowCount; first += ROWS_AT_ONCE) {
    const rows = Array.from({ length: Math.min(ROWS_AT_ONCE, rowCount - first) }, (_, i) =>
      rowText(columns.map((column) => column[first + i])),
    );
    chunks.push(utf8(rows.join('')));
  }
  const ownPath = isOneOfSeveral
    ? `${folderOf(path)}/${stemOf(path)}/${part?.replaceAll('/', '_')}.csv`
    : path;
  return { ...fileFromBytes(ownPath, concatBytes(chunks)), incidental: incidental || isOneOfSeveral };
}
