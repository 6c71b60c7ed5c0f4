import type { Warning } from '../../../common/warnings';
import type { Cell } from '../reader';

/** A sheet's column. Its cells are sparse, and `unit` is the one that its numbers' format shows. */
export interface SheetColumn {
  cells: Cell[];
  unit?: string;
}

/** What stands apart from the table, and has less than this share of its rows, is a note. */
const NOTE_SHARE = 0.1;

/** The unit in a number format such as `0.0%` or `0.00 "kHz"`. A percentage is stored as a fraction. */
export function formatUnit(format: string): string | undefined {
  const [positive] = format.split(';');
  if (/[0#] ?%/.test(positive)) return '%';
  return /[0#](?:\\? )?"\s?([\p{L}°][^"]{0,11})"\s*$/u.exec(positive)?.[1];
}

/** A column's name takes the unit that its cells show, unless it has one. */
function withUnitInName({ cells, unit }: SheetColumn): Cell[] {
  const first = cells.findIndex((cell) => typeof cell === 'number');
  const at = cells.findLastIndex((cell, row) => row < first && typeof cell === 'string');
  const name = String(cells[at]);
  if (unit && at >= 0 && !/[([]/.test(name) && !name.endsWith(unit)) cells[at] = `${name} (${unit})`;
  return cells;
}

/** The columns of a sheet's table, less the notes that an empty column parts from it. */
export function tableIn(sheet: (SheetColumn | undefined)[]): { columns: Cell[][]; warnings: Warning[] } {
  const blocks: Cell[][][] = [];
  sheet.forEach((column, c) => {
    if (!sheet[c - 1]) blocks.push([]);
    if (column) blocks[blocks.length - 1].push(withUnitInName(column));
  });
  const heights = blocks.map((block) => Math.max(...block.map((cells) => cells.filter(() => true).length)));
  const kept = blocks.filter((_, k) => heights[k] >= NOTE_SHARE * Math.max(...heights));
  const message = 'Short notes that stand apart from the table are passed over.';
  return {
    columns: kept.flat(),
    warnings: kept.length < blocks.length ? [{ code: 'ignored-rows', message }] : [],
  };
}
