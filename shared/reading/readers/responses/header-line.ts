import { LIMITS } from '../../../common/limits';
import { withoutCommentMark } from '../../text/fields';
import { isNumber, rowSeparator, SEPARATORS, type Separator, splitCells } from './cells';
import { headingOf, isUnit } from './headings';
import { MAY_NAME_FREQUENCY } from './marks';

export interface HeaderLine {
  names: string[];
  separator: Separator;
}

const LONGEST_UNIT = 8;
const STATED_UNIT = /^"?([\p{L} ]{1,30}?)[ _](?:units?|in)[\s:=,;"]+([^\s,;"]{1,8})[\s,;".]*$/iu;
const MOST_LINES_TURNED = 200;

/** The names in a line, if among them are a frequency and something measured at it. */
export function headerIn(line: string): HeaderLine | null {
  if (!MAY_NAME_FREQUENCY.test(line) || /[:=] ?-?\d/.test(line.replace(/\(.*?\)/g, ''))) return null;
  // A lone # before a separator heads a column of row numbers.
  const text = /^#[,;\t]/.test(line)
    ? line
    : withoutCommentMark(line).replace(/^(\*|columns:|fields:|format:) */i, '');
  for (const separator of SEPARATORS) {
    const names = text.includes(separator) ? splitCells(text, separator) : [];
    if (names.length > LIMITS.columns || names.some(isNumber)) return null;
    const quantities = names.map((name, column) => headingOf(name, column).quantity);
    const hasResponse = quantities.some((quantity) => /size|angle|real/.test(quantity));
    if (quantities.includes('frequency') && hasResponse) return { names, separator };
  }
  return null;
}

/** The names with the units from the line below them, or null if that line holds something else. */
export function withUnitsRow({ names, separator }: HeaderLine, cells: string[]): string[] | null {
  const units = cells.map((cell) => cell.replace(/^[[(](.*)[\])]$/, '$1'));
  const linesUp = separator.startsWith(' ') ? units.length === names.length : units.length <= names.length;
  if (
    !linesUp ||
    !units.some(isUnit) ||
    units.some((unit) => unit.length > LONGEST_UNIT && !unit.includes('/'))
  )
    return null;
  return names.map((name, k) => (units[k] ? `${name} (${units[k]})` : name));
}

/** The names, with the units that lines such as `Frequency unit: kHz` give to those that have none. */
export function withStatedUnits(names: string[], preamble: string[]): string[] {
  const stated = preamble.flatMap((line) => {
    const [, of, unit] = STATED_UNIT.exec(withoutCommentMark(line)) ?? [];
    return unit && isUnit(unit) ? { quantity: headingOf(of, 0).quantity, unit } : [];
  });
  return names.map((name, column) => {
    const { quantity, unit } = headingOf(name, column);
    const own = stated.filter((one) => one.quantity === quantity && quantity !== 'other');
    return !unit && own.length === 1 ? `${name} (${own[0].unit})` : name;
  });
}

/** Sheets made by hand may have the frequencies along a row. */
export function turnedUpright(lines: string[]): string[] {
  if (lines.length > MOST_LINES_TURNED) return lines;
  const first = lines.findIndex((line) =>
    /^[\s,;"]{0,40}(f|w|ω|omega)[^,;\t]*([,;\t] ?"?[\d.][^,;\t]*){3}/i.test(line),
  );
  const separator = first < 0 ? undefined : rowSeparator(lines[first], '\t');
  if (!separator) return lines;
  const rows = lines
    .slice(first)
    .map((line) => splitCells(line.replace(/^[\s,;]+/, ''), separator))
    .filter((cells) => cells.length > 1);
  if (!headerIn(rows.map(([name]) => name).join('\t'))) return lines;
  return rows[0].map((_, k) => rows.map((cells) => cells[k] ?? '').join('\t'));
}
