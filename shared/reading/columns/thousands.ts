import { InputError } from '../../common/errors';
import { printable } from '../../common/text';
import type { Block } from '../text/block';
import { headersIn } from '../text/header';
import type { Mark, Spelling } from '../text/numbers';
import type { RowBuffer } from '../text/row-buffer';
import { unitInName } from './time-unit';

/** How many whole numbers of two or three digits share a column with numbers such as `1.010`, as `990` does. */
function bareNeighbours(rows: RowBuffer, mark: Mark): number {
  const places = new Set(rows.twoWays[mark]);
  const [marked, bare] = [new Set<number>(), new Map<number, number>()];
  for (let row = 0; row < rows.count; row++) {
    for (let at = rows.starts[row], column = 0; at < rows.starts[row + 1]; at++, column++) {
      const size = Math.abs(rows.values[at]);
      if (places.has(at)) marked.add(column);
      else if (Number.isInteger(size) && size >= 10 && size < 1000)
        bare.set(column, 1 + (bare.get(column) ?? 0));
    }
  }
  return [...marked].reduce((sum, column) => sum + (bare.get(column) ?? 0), 0);
}

/** Milliseconds and microseconds are mostly whole, so `5.010` among them is no sure decimal. */
function isInFineTime({ rows, textBefore }: Block, mark: Mark): boolean {
  const [header] = headersIn(textBefore);
  const isFine = (name: string, column: number): boolean =>
    /^[mu]s$/.test(unitInName(name) ?? unitInName(header.units?.[column] ?? '') ?? '');
  const column = header?.names.findIndex(isFine) ?? -1;
  return column >= 0 && rows.twoWays[mark].includes(rows.starts[rows.count >> 1] + column);
}

/** The mark that groups digits in numbers such as `1.500`, if one does. Throws if the rows leave that open. */
export function thousandsMark(block: Block): Mark | null {
  const { marks, rows, thousands } = block;
  const often = Math.max(2, rows.count / 200);
  const shows = (spelling: Spelling): boolean => (marks[spelling]?.count ?? 0) > often;
  const refuse = (spelling: Spelling): never => {
    throw new InputError(
      `numbers such as "${printable(marks[spelling]?.example ?? '')}" on line ${marks[spelling]?.line} may have ` +
        'thousands separators, so they can be read in two ways. Save the table with plain numbers.',
    );
  };
  if (thousands || !(marks.eitherPoint || marks.eitherComma)) return thousands;
  if (shows('withPoint') && shows('withComma')) refuse(marks.eitherPoint ? 'eitherPoint' : 'eitherComma');
  if (shows('withComma')) return marks.eitherPoint ? '.' : null;
  if (shows('withPoint')) return marks.eitherComma ? ',' : null;
  // With no other decimals anywhere, 990 beside 1.010 is the only sign.
  const grouping = (['.', ','] as const).filter((mark) => bareNeighbours(rows, mark) > 2);
  if (grouping.length === 1) return grouping[0];
  if (isInFineTime(block, '.')) refuse('eitherPoint');
  if (isInFineTime(block, ',')) refuse('eitherComma');
  const isDecimalComma = marks.eitherComma?.separator === ';' && !shows('eitherPoint');
  return shows('eitherComma') && !isDecimalComma ? refuse('eitherComma') : null;
}

/** The decimal mark of a block's rows, once `thousands` is settled. Missing if they are all whole. */
export function decimalMarkOf({ marks, thousands, rows }: Block): Mark | undefined {
  if (thousands) return thousands === '.' ? ',' : '.';
  if ((marks.withComma?.count ?? 0) + (marks.eitherComma?.count ?? 0) > rows.count / 200) return ',';
  const values = rows.values.subarray(0, rows.valueCount);
  return values.some((value) => value % 1) ? '.' : undefined;
}
