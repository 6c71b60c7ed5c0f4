/** A time of day, with or without a date, as a number that rises with it. */
export interface WallTime {
  seconds: number;
  /** The digits after the seconds, as they were printed. */
  fraction: string;
}

export const DAY_S = 86_400;

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}';
export const DATE = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun) )?(?:\d{1,4}[-./]\d\d?[-./]\d{1,4}|\d\d?[- ]${MONTH}[- ]\d{2,4}|${MONTH} [ \d]?\d(?:,? \d{4})?)`;
const ONLY_DATE = new RegExp(`^${DATE}$`, 'i');
const TIME = new RegExp(
  String.raw`^(?:(${DATE}|\d{1,5} days?),?(?: {1,2}|[T_]))?(\d{1,3}):(\d\d?)(?::(\d\d?))?(?:[.,:](\d{1,9}))?(?: ?([AP])M)?(?: ?(?:Z|UTC|GMT)|([+-]\d\d):?(\d\d))?$`,
  'i',
);
/** Days count from here, which keeps microseconds within a double's digits. */
const EPOCH_MS = Date.UTC(2020, 0, 1);

/** Whether 03/05 is in March or May is never guessed. Such a date counts as none, and midnight as a wrap. */
function daysOf(date: string): number {
  if (/days?$/i.test(date)) return Number.parseInt(date, 10);
  const yearFirst = /^(\d{4})\D(\d\d?)\D(\d\d?)$/.exec(date);
  return yearFirst
    ? (Date.UTC(+yearFirst[1], +yearFirst[2] - 1, +yearFirst[3]) - EPOCH_MS) / 1000 / DAY_S
    : 0;
}

export function isDate(field: string): boolean {
  return /\d/.test(field) && ONLY_DATE.test(field);
}

/** Reads `2026-03-05 10:15:00.016`, `3/5/26 9:15 PM`, `10:15:00` or a spreadsheet's `15:00.1`. */
export function readWallTime(field: string): WallTime | null {
  const match = /\d:\d/.test(field) ? TIME.exec(field) : null;
  if (!match) return null;
  const [, date, first, second, third, fraction = '', half, zoneHours, zoneMinutes] = match;
  // A bare 9:59 may be hours or minutes.
  if (!third && !fraction && !date && !half) return null;
  const [hours, minutes, seconds] =
    !third && fraction ? [0, +first, +second] : [+first, +second, +(third ?? 0)];
  if (+second > 59 || seconds > 60) return null;
  const hourOfDay = half ? (hours % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  const zoneS = zoneHours ? 3600 * +zoneHours + 60 * Number(zoneHours[0] + zoneMinutes) : 0;
  const wholeS = (date ? daysOf(date) * DAY_S : 0) + 3600 * hourOfDay + 60 * minutes + seconds - zoneS;
  return { seconds: wholeS + Number(`0.${fraction}`), fraction };
}

/** What the times in one column have shown of how they are printed. */
export class WallClock {
  count = 0;
  private readonly lengths = new Set<number>();
  private isPadded = false;

  note({ fraction }: WallTime): void {
    this.count++;
    if (fraction) this.lengths.add(fraction.length);
    this.isPadded ||= /^0\d/.test(fraction);
  }

  /** Some monitors print 5 ms as `.5`, beside 500 ms as `.500`. Only the whole seconds are then sure. */
  get hasDoubtfulFractions(): boolean {
    return this.lengths.size > 1 && !this.isPadded;
  }
}
