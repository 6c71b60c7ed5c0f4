import { FEWEST_SAMPLES } from '../../../analysis/drive';
import { InputError, messageOf } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { printable } from '../../../common/text';
import { decodeText, linesOf } from '../../files/decode';
import { readWhole } from '../../files/source-file';
import { checkValueCount } from '../columns-as-text';
import type { Cell, Read } from '../reader';
import { variableTables } from './variable-tables';
import { matrixVariables, nestingGuard, type Variable } from './variables';

type Nested = Record<string, unknown>;
type Guard = ReturnType<typeof nestingGuard>;

const isNested = (value: unknown): value is Nested => typeof value === 'object' && value !== null;
const cellOf = (value: unknown): Cell =>
  typeof value === 'string'
    ? value
    : value === null || value === undefined
      ? null
      : isNested(value)
        ? null
        : Number(value);

/** Python writes NaN and Infinity, which JSON does not have. */
function parse(text: string): unknown {
  return JSON.parse(text.replace(/(?<=[,:[]\s{0,40})(?:NaN|-?Infinity)(?=\s*[,\]}])/g, 'null'));
}

function parsesAlone(line: string): boolean {
  try {
    return isNested(parse(line.replace(/,\s*$/, '')));
  } catch {
    return false;
  }
}

function holdsVector(value: unknown, depth = 0): boolean {
  if (!isNested(value) || depth > LIMITS.nesting) return false;
  if (Array.isArray(value) && value.length >= FEWEST_SAMPLES) return true;
  return Object.values(value).some((inner) => holdsVector(inner, depth + 1));
}

/** One vector for each key that any record has. */
function recordVariables(records: unknown[], path: string[], guard: Guard): Variable[] {
  const byKey = new Map<string, Variable & { values: Cell[] }>();
  const add = (value: unknown, own: string[], row: number): void => {
    if (isNested(value) && own.length <= LIMITS.nesting) {
      for (const [key, inner] of Object.entries(value))
        add(
          inner,
          Array.isArray(value) ? own.with(-1, `${own.at(-1)}_${Number(key) + 1}`) : [...own, key],
          row,
        );
      return;
    }
    const key = own.join('\n');
    let variable = byKey.get(key);
    if (!variable) {
      guard(own);
      checkValueCount((byKey.size + 1) * records.length);
      variable = { path: own, values: new Array(records.length).fill(null) };
      byKey.set(key, variable);
    }
    variable.values[row] = cellOf(value);
  };
  records.forEach((record, row) => {
    if (isNested(record) && !Array.isArray(record)) add(record, path, row);
  });
  return [...byKey.values()];
}

/** Rows of cells, whose names may be given beside them or in the first. */
function rowVariables(all: unknown[][], path: string[], given?: unknown): Variable[] {
  const areNames = (row: unknown): row is string[] =>
    Array.isArray(row) &&
    row.length === all[0].length &&
    row.every((cell) => typeof cell === 'string' && Number.isNaN(Number(cell)));
  const names = areNames(given) ? given : areNames(all[0]) ? all[0] : null;
  const rows = names === all[0] ? all.slice(1) : all;
  const width = rows.reduce((most, row) => Math.max(most, row.length), names?.length ?? 0);
  checkValueCount(rows.length * width);
  if (!names) return matrixVariables(path, [rows.length, width], (row, column) => cellOf(rows[row][column]));
  return names.map((name, k) => ({ path: [...path, name], values: rows.map((row) => cellOf(row[k])) }));
}

function variablesIn(value: unknown, path: string[], guard: Guard, names?: unknown): Variable[] {
  guard(path);
  if (!isNested(value)) return [{ path, values: [cellOf(value)] }];
  // pandas writes a column as an object whose keys are the row numbers.
  if (!Array.isArray(value) && !Object.keys(value).every((key) => /^\d+$/.test(key))) {
    const header = value.columns ?? value.names ?? value.header ?? value.fields;
    return Object.entries(value).flatMap(([key, inner]) =>
      inner === header && Array.isArray(inner) && typeof inner[0] === 'string'
        ? []
        : variablesIn(inner, [...path, key], guard, header),
    );
  }
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  const first = items.find(isNested);
  if (!first) return [{ path, values: items.map(cellOf) }];
  if (Array.isArray(first) && !first.some(isNested))
    return rowVariables(
      items.map((row) => (Array.isArray(row) ? row : [])),
      path,
      names,
    );
  if (!Array.isArray(first) && !holdsVector(first)) return recordVariables(items, path, guard);
  return items.flatMap((item, index) => {
    const name = isNested(item) ? (item.name ?? item.label) : undefined;
    return variablesIn(item, [...path, typeof name === 'string' ? name : `${index + 1}`], guard);
  });
}

export const read: Read = async (file, options, head) => {
  const [first, second] = linesOf(head.text).filter((line) => line.trim());
  const isLines = second !== undefined && parsesAlone(first);
  // A flat record or tuple on each line is a log like any other.
  if (isLines && !/^.+[[{]/.test(first.trim())) return null;
  const isSurelyJson = /\.json$/i.test(file.path) || /^\s*[[{]\s*$/.test(first ?? '');
  if (!isSurelyJson && file.size > LIMITS.parsedBytes) return null;
  const text = decodeText(await readWhole(file, LIMITS.parsedBytes, 'a JSON file'));
  let root: unknown;
  try {
    // A line that does not parse stays as an empty row, which is reported.
    root = isLines
      ? linesOf(text.trim()).map((line) => (parsesAlone(line) ? parse(line.replace(/,\s*$/, '')) : null))
      : parse(text);
  } catch (error) {
    if (!isSurelyJson) return null;
    throw new InputError(`it is damaged or incomplete JSON: ${printable(messageOf(error), 120)}.`);
  }
  const tables = variableTables(variablesIn(root, [], nestingGuard()), options);
  if (tables.length > 0) return tables;
  throw new InputError('it is JSON, but holds neither arrays of numbers nor a list of records.');
};
