import { InputError } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { baseName, readWhole, stemOf } from '../../files/source-file';
import { readRow, withoutCommentMark } from '../../text/fields';
import { type TextLine, textLines } from '../../text/text-lines';
import type { Read } from '../reader';
import { fffResponse, isFffTable } from './fff-rows';
import { RECORD } from './marks';

const FFF_COLUMNS = 'frequency in Hz, then a ratio (not dB) and a lag for each output, then volts';
const GLANCE_BYTES = 4096;

function sorted(lines: TextLine[]): {
  rows: number[][];
  lines: number[];
  comments: string[];
  hasTitle: boolean;
} {
  const table = { rows: [] as number[][], lines: [] as number[], comments: [] as string[], hasTitle: false };
  for (const { text, number } of lines) {
    const values = readRow(text)?.values;
    // Rows of zeros are what is left of a table that was made too large.
    if (values?.every((value) => value === 0)) continue;
    if (withoutCommentMark(text) !== text) table.comments.push(text);
    else if (values || table.rows.length > 0) {
      table.rows.push(values ?? []);
      table.lines.push(number);
    } else table.hasTitle = true;
  }
  return table;
}

/** An fff table as text with no header. One with a header is a Bode table like any other. */
export const read: Read = async (file, options, head) => {
  const name = stemOf(file.path);
  const firstLines = textLines(head.bytes.subarray(0, GLANCE_BYTES));
  const first = sorted(file.size > GLANCE_BYTES ? firstLines.slice(0, -1) : firstLines);
  const isNamed = /^fff/i.test(name) || /^fff\w* *=$/.test(firstLines[0]?.text ?? '');
  const savedAscii = firstLines.some(({ text }) => /^\d\.\d{7,}e[+-]\d\d /.test(text));
  const looksThePart =
    !first.hasTitle &&
    isFffTable(first.rows, true, options) &&
    (savedAscii || (first.rows[0].length === 6 && first.rows.some((row) => !Number.isInteger(row[1]))));
  const columnsChosen = options.columns?.time !== undefined || options.columns?.input !== undefined;
  if (columnsChosen || !(isNamed || (looksThePart && file.size <= LIMITS.responseBytes))) return null;

  const lines = textLines(await readWhole(file, LIMITS.responseBytes, 'an fff table'));
  const table = sorted(lines);
  const notes = table.comments.join('\n');
  const isTable = isFffTable(table.rows, isNamed || notes.includes(RECORD.run), options);
  if (!isTable && !isNamed) return null;
  if (lines.some(({ text }) => /^\S+e[+-]\d+ \*$/.test(text))) {
    throw new InputError(
      'it was copied from the screen, where MATLAB rounds and scales it. Use save -ascii.',
    );
  }
  if (isTable) return [fffResponse({ ...table, name, file: baseName(file.path), notes }, options)];
  if (lines.some(({ text }) => /^data$/i.test(text))) return null;
  throw new InputError(`it is named like an fff table, but its rows do not hold ${FFF_COLUMNS}.`);
};
