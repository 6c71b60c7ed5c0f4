import { printable } from '../../common/text';

export interface TeleplotLine {
  name: string;
  /** Empty where the line states none. */
  unit: string;
  /** A value is NaN where the board printed `nan`, `inf` or `ovf`. */
  points: { timeMs: number | null; value: number }[];
}

/** `>name:points§unit|flags`. A name may be followed by `,widget`, which only places it in Teleplot's window. */
const LINE = /^>([^:|,]{1,200})(?:,[^:|]{0,200})?:([^§|]+)(?:§([^|]{0,40}))?(?:\|(.{0,40}))?$/;
const NUMBER = /^[-+]?(?:\d{1,40}(?:\.\d{0,40})?|\.\d{1,40})(?:e[-+]?\d{1,3})?$/i;
const NOT_A_NUMBER = /^[-+]?(?:nan|inf|ovf)$/i;
/** With these flags the fields are text, or the two coordinates of a point, and no value at a time. */
const OTHER_KIND = /(?:^|,)(?:t|xy)(?:,|$)/;
const NAME_LENGTH = 60;

function readPoint(text: string): TeleplotLine['points'][number] | null {
  const [value, time, ...extra] = text
    .split(':')
    .map((field) => field.trim())
    .reverse();
  if (extra.length > 0 || (time !== undefined && !NUMBER.test(time))) return null;
  if (!NUMBER.test(value) && !NOT_A_NUMBER.test(value)) return null;
  const timeMs = time === undefined ? null : Number(time);
  if (timeMs !== null && !Number.isFinite(timeMs)) return null;
  return { timeMs, value: Number.isFinite(Number(value)) ? Number(value) : Number.NaN };
}

/** Reads a cleaned line as one variable in Teleplot's format, or returns null if it is anything else. */
export function readTeleplot(line: string): TeleplotLine | null {
  const match = LINE.exec(line);
  if (!match) return null;
  const [, name, fields, unit = '', flags = ''] = match;
  if (name.trim() === '' || OTHER_KIND.test(flags.replaceAll(' ', ''))) return null;
  const points = fields.replace(/;$/, '').split(';').map(readPoint);
  if (!points.every((point) => point !== null)) return null;
  return { name: printable(name.trim(), NAME_LENGTH), unit: printable(unit.trim()), points };
}
