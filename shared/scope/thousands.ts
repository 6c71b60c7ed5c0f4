import type { Mark } from '../reading/text/numbers';
import type { Row } from './entries';

/** Fewer may be damage. */
const FEWEST_SIGNS = 3;

/** How many whole numbers such as `990` share a column with numbers such as `1.010`. */
function bareNeighbours(rows: Row[], mark: Mark): number {
  const markedIn = ({ spelled }: Row): number[] =>
    spelled?.twoWays.filter((field) => field.mark === mark).map(({ column }) => column) ?? [];
  const columns = [...new Set(rows.flatMap(markedIn))];
  const isBare = (size: number): boolean => Number.isInteger(size) && size >= 10 && size < 1000;
  return rows.flatMap((row) =>
    columns.filter((column) => isBare(Math.abs(row.values[column])) && !markedIn(row).includes(column)),
  ).length;
}

/** The mark that cannot be the decimal one, by the same signs as the analysis goes by. Null while that is open. */
export function groupingMark(rows: Row[], before: Mark | null): Mark | null {
  const [hasPoints, hasCommas] = (['withPoint', 'withComma'] as const).map(
    (spelling) => rows.filter(({ spelled }) => spelled?.spellings.has(spelling)).length >= FEWEST_SIGNS,
  );
  if (hasPoints || hasCommas) return hasPoints && hasCommas ? null : hasPoints ? ',' : '.';
  if (before || !rows.some(({ spelled }) => spelled?.twoWays.length)) return before;
  const marks = (['.', ','] as const).filter((mark) => bareNeighbours(rows, mark) >= FEWEST_SIGNS);
  return marks.length === 1 ? marks[0] : null;
}

export function ungrouped({ values, spelled }: Row, grouping: Mark | null): number[] {
  if (!grouping || !spelled?.twoWays.length) return values;
  const own = [...values];
  for (const { column, mark } of spelled.twoWays)
    if (mark === grouping && column < own.length) own[column] = Math.round(1000 * own[column]);
  return own;
}

/** Whether to say that a mark was taken for a decimal one. Between tabs, `1.500` is what any sketch prints. */
export function isDoubtful({ spelled }: Row): boolean {
  return !!spelled?.twoWays.some(
    ({ mark }) => mark === ',' || spelled.separator === ';' || spelled.spellings.has('withComma'),
  );
}
