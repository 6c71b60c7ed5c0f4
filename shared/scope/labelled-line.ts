import { printable } from '../common/text';
import { withUnit } from '../reading/readers/reader';
import { readUnit } from '../reading/text/units';

/** A label, and the numbers after it. */
interface Field {
  label: string;
  numbers: { value: number; unit: string }[];
}

const LABEL = /"?([\p{L}_[][\p{L}\w ()[\]/%°.^²#-]{0,40}?)"? *[:=]\s*/uy;
const DECIMAL = String.raw`[-+]?(?:0x[\da-f]{1,12}|(?:\d{1,40}(?:\.\d{0,40})?|\.\d{1,40})(?:e[-+]?\d{1,3})?|nan|inf|ovf)`;
const UNIT = String.raw`[\p{L}%°*/][\p{L}%°/²³]{0,11}(?:\^-?\d|(?<=/\p{L})\d)?`;
const FIELD_END = String.raw`(?=[\s,;|]|$)`;
const NUMBER = new RegExp(`(${DECIMAL})(?:(?<=[\\d.])(${UNIT}))?${FIELD_END}`, 'iuy');
const SPACED_UNIT = new RegExp(` (${UNIT})${FIELD_END}(?! *[:=])`, 'uy');
/** A state such as `RUN`, where a number might have been. */
const WORD = /[^\s,;|:=]{1,40}(?=[\s,;|]|$)(?! *[:=])/y;
const GAP = /[\s,;|]*/y;
const AXIS = /^(?:\p{L}|roll|pitch|yaw)$/iu;
const MORE_UNITS = /^(?:[CFK]|lux|lx|ppm|dBm?|hPa|mbar|psi|[uµm]T)$|[%°/^*]/;
const AS_OFTEN_NAMES = /^(?:min|second|step|count|turn|tick|pulse|amp|rev)$/i;

/** The name of a column that has none. It counts from 0. */
export function columnName(column: number): string {
  return `column ${column + 1}`;
}

/** Tells `3 rpm load:` from `3 Accel Y:`. */
function isUnit(word: string, rest: string, firstLabel: string): boolean {
  if (!/^ [\p{L}_]/u.test(rest)) return true;
  if (AS_OFTEN_NAMES.test(word) || (word.length === 1 && /^\p{L} /u.test(firstLabel))) return false;
  return !firstLabel.startsWith(`${word} `) && (MORE_UNITS.test(word) || readUnit(word) !== null);
}

function valueIn(spelled: string): number {
  const size = Number(spelled.replace(/^[-+]/, ''));
  return Number.isFinite(size) ? (spelled[0] === '-' ? -size : size) : Number.NaN;
}

/** `heading` is a first label that only another label follows, as in `Gyro: x=1 y=2`. */
function fieldsOf(text: string): { heading: string; fields: Field[] } | null {
  let [at, heading] = [0, ''];
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const fields: Field[] = [];
  for (take(GAP); at < text.length; take(GAP)) {
    const label = take(LABEL)?.[1].trim();
    const number = take(NUMBER);
    if (!number) {
      // A date or a time of day is left to the reader of tables.
      if (!label || /^[-+]?\d+[-:/.]\d/.test(text.slice(at))) return null;
      if (!take(WORD) && fields.length === 0) heading = label;
      continue;
    }
    if (label || fields.length === 0) fields.push({ label: label ?? '', numbers: [] });
    const end = at;
    let unit = number[2] ?? take(SPACED_UNIT)?.[1] ?? '';
    const isNoUnit =
      at > end && (/^(?:nan|inf|ovf)$/i.test(unit) || !isUnit(unit, text.slice(at), fields[0].label));
    if (isNoUnit) [unit, at] = ['', end];
    fields[fields.length - 1].numbers.push({ value: valueIn(number[1]), unit });
  }
  return { heading, fields };
}

/** In `Accel X: 1, Y: 2, Z: 3 g`, the sensor's name and the unit hold for all three. */
function shareAmongAxes(fields: Field[]): void {
  for (let first = 0; first < fields.length; first++) {
    const [, sensor, axis = ''] = /^(.+[ _.])([^ _.]+)$/.exec(fields[first].label) ?? [];
    if (!AXIS.test(axis)) continue;
    const isNext = (label = ''): boolean =>
      axis.length > 1 ? label.length > 1 && AXIS.test(label) : /^[w-z]$/i.test(label);
    const group = [fields[first]];
    while (isNext(fields[first + 1]?.label)) group.push(fields[++first]);
    for (const field of group.slice(1)) field.label = sensor + field.label;
    const numbers = group.flatMap((field) => field.numbers);
    if (numbers.slice(0, -1).every(({ unit }) => !unit))
      for (const number of numbers) number.unit = numbers[numbers.length - 1].unit;
  }
}

/** Reads `label: number unit` fields as sketches print them. Null for any other line. */
export function readLabelled(line: string): { labels: string[]; values: number[] } | null {
  if (/^(?:#|%|\/\/)/.test(line)) return null;
  const bare = line.replace(/^>|^[{(](.*)[})],?$|^\[([^\]]*)\]$/, '$1$2');
  // Where other marks part the fields, a lone comma between digits is a decimal one.
  const text = /[;|]|\d\t/.test(bare) ? bare.replace(/(?<![\d,.])(\d+),(\d+)(?![\d.]|,\d)/g, '$1.$2') : bare;
  const { heading, fields } = fieldsOf(text) ?? { fields: [] };
  if (!fields.some(({ label }) => label)) return null;
  shareAmongAxes(fields);
  // Arduino's plotter lets a row label only some of its fields. If every label has several, they are its parts.
  const areLists = fields.every(({ label, numbers }) => label && numbers.length > 1);
  const labels: string[] = [];
  for (const { label, numbers } of fields) {
    const own = heading ? `${heading} ${label}` : label;
    const differInUnit = new Set(numbers.map(({ unit }) => unit || numbers[0].unit)).size === numbers.length;
    numbers.forEach(({ unit }, k) => {
      const isNamed = label && (differInUnit || (k === 0 && !areLists));
      const name = isNamed ? own : areLists ? `${own} ${k + 1}` : columnName(labels.length);
      labels.push(printable(withUnit(name, unit)));
    });
  }
  return { labels, values: fields.flatMap(({ numbers }) => numbers.map(({ value }) => value)) };
}
