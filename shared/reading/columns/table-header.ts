import { plural } from '../../common/text';
import { type Block, STAMP } from '../text/block';
import {
  findHeader,
  type Header,
  headerPart,
  headersIn,
  isSurelyHeader,
  namedWidth,
  TIME_NAME,
  wordsOf,
} from '../text/header';

/** A header with one name for each column. */
export interface FittedHeader {
  header: Header | null;
  /** Whether the first column is the stamp before each row. */
  namesStamps: boolean;
  /** How a header disagrees with the rows below it. */
  misfit?: string;
}

/** The rows that a header must fit: `width` fields with numbers, of `fieldCount` in all. */
interface Extent {
  width: number;
  fieldCount: number;
  /** Whether the first field counts the rows, from 0 or 1. */
  isNumbered: boolean;
}

/** A stamp takes one name, or one for its date and one for its time. */
function overStamps(header: Header, width: number): Header | null {
  const count = namedWidth(header) - width;
  const isDated = (name: string): boolean => TIME_NAME.test(wordsOf(name)) || /date|time|^$/i.test(name);
  const fits = [1, 2].includes(count) && header.names.slice(0, count).every(isDated);
  return fits ? headerPart(header, count - 1, width + 1) : null;
}

/** The column names in the text just before a block's rows. */
export function fitHeader(block: Block, { width, fieldCount, isNumbered }: Extent): FittedHeader {
  const { textBefore, labels, wallClocks } = block;
  const candidates = labels.names ? [] : headersIn(textBefore);
  const stamped = wallClocks.has(STAMP) && candidates.map((own) => overStamps(own, width)).find(Boolean);
  if (stamped) return { header: stamped, namesStamps: true };
  const header = findHeader({ fieldNames: labels.names, textBefore }, width, fieldCount);
  const sure = candidates.find(isSurelyHeader);
  if (header || !sure) return { header, namesStamps: false };
  // R gives the column of row numbers no name, and a line that begins with a tab has lost its empty one.
  if (isNumbered && sure.names.length === width - 1)
    return { header: headerPart(sure, -1, width), namesStamps: false };
  const named = `${plural(sure.names.length, 'column')} (${sure.names.join(', ')})`;
  return {
    header: null,
    namesStamps: false,
    misfit: `its header names ${named}, but its rows have ${width}`,
  };
}
