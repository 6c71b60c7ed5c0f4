import { printable } from '../../common/text';
import { withoutCommentMark } from '../text/fields';
import { type Header, TIME_NAME, wordsOf } from '../text/header';
import { multiplierIn } from '../text/multipliers';
import { readUnit, withoutBrackets, withoutUnit } from '../text/units';

/** What the lines above a table say of its units. */
export interface StatedUnits {
  /** The header, with them in its row of units. */
  header: Header | null;
  /** For the time column, whichever that is. */
  time?: string;
  /** The lines whose units belong to no column that can be told, or contradict the row of units. */
  unused: string[];
}

interface Statement {
  subject: string;
  units: string[];
  line: string;
}

const UNITS_OF =
  /^(?:([^:=,;\t]{0,40}?)[ _-]?(?:units?|einheit(?:en)?)(?: (?:of|for) ([^:=,;\t]{1,40}))?)"? ?[:=,;\t][\s:=]*(.+)$/i;
/** `time in ms`, `speed: rpm` or `u = V`. */
const PAIR = /^(.{1,40}?)(?: ?[:=] ?| (?:is |are )?in )(.{1,20}?)\.?$/;
const HORIZONTAL = /^(?:horizontal|horiz|x|x axis)$/;
const VERTICAL = /^(?:vertical|vert|y|y axis|channels?|signals?|data)$/;

function isUnit(text: string): boolean {
  return !!readUnit(text) || !!multiplierIn(text, true)?.isMarked;
}

function statementsIn(text: string): Statement[] {
  const line = withoutCommentMark(text);
  const [, before, after, list] = UNITS_OF.exec(line) ?? [];
  const items = (list ?? line)
    .replaceAll('"', '')
    .split(/(?<!\d),|,(?!\d)|[;\t]/)
    .map((item) => item.trim());
  const pairs = items.flatMap((item) => {
    const [, subject, unit] = PAIR.exec(item) ?? [];
    const own = subject && wordsOf(subject).replace(/ ?\bunits?$/, '');
    return own && isUnit(unit) ? { subject: own, units: [unit], line } : [];
  });
  if (!list || (pairs.length > 0 && !before && !after)) return list || !/unit/i.test(line) ? pairs : [];
  const isListOfPairs = items.slice(1).some((item) => UNITS_OF.test(item));
  if (isListOfPairs) return line.split(/[,;\t]/).flatMap((part) => statementsIn(part.trim()));
  const units = items
    .filter(Boolean)
    .map((unit) => printable(/^[[(]/.test(unit) ? withoutBrackets(unit) : unit, 60));
  return units.length > 0 ? [{ subject: wordsOf(after ?? before ?? ''), units, line }] : [];
}

function isTimeName(name: string): boolean {
  return TIME_NAME.test(wordsOf(name)) || /\btime\b|^x axis$/.test(wordsOf(name));
}

/** The columns that a statement's units belong to, in their order. */
function columnsOf({ subject, units }: Statement, names: string[]): number[] {
  const all = [...names.keys()];
  const named = all.filter((column) => subject && wordsOf(withoutUnit(names[column])) === subject);
  if (named.length > 0) return units.length === 1 ? named : [];
  // `Unit: 3` may be a rig's number, and `unit` a column's name.
  if (!subject && !units.some(isUnit)) return [];
  if (!subject && units.length === names.length) return all;
  const signals = all.filter(
    (column) => !isTimeName(names[column]) && !/^(?:x|index)?$/i.test(names[column]),
  );
  const fits = units.length === signals.length || (units.length === 1 && !!subject);
  return fits && (!subject || VERTICAL.test(subject)) ? signals : [];
}

/** Reads lines such as `Time unit: ms`, `Vertical Units,V,mV` and `Units: time=ms, speed=rpm`. */
export function statedUnits(textBefore: string[], header: Header | null): StatedUnits {
  const names = header?.names ?? [];
  const units = names.map((_, column) => header?.units?.[column] ?? '');
  const stated: StatedUnits = { header, unused: [] };
  const agree = (a: string, b: string): boolean => (readUnit(a)?.symbol ?? a) === (readUnit(b)?.symbol ?? b);
  for (const statement of textBefore.flatMap(statementsIn)) {
    const { subject, units: own, line } = statement;
    const columns = columnsOf(statement, names);
    const isTime =
      /^(?:time(?: ?stamps?| axis| column)?|times|zeit)$/.test(subject) || HORIZONTAL.test(subject);
    let isUsed = columns.length > 0;
    if (!isUsed && isTime) {
      stated.time = own[0];
      isUsed = true;
    }
    for (const [k, column] of columns.entries()) {
      const unit = own[k] ?? own[0];
      units[column] ||= unit;
      isUsed &&= agree(units[column], unit);
    }
    if (!isUsed && UNITS_OF.test(line) && own.some(isUnit)) stated.unused.push(printable(line, 80));
  }
  return header && units.some(Boolean) ? { ...stated, header: { names, units } } : stated;
}
