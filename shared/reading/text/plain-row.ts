import type { Line } from './lines';

const [TAB, SPACE, COMMA, MINUS, POINT, ZERO] = [9, 32, 44, 45, 46, 48];
/** Up to this many digits, accumulating in a double is exact. */
export const EXACT_DIGITS = 15;

/**
 * The fast path, which makes no strings: reads decimal numbers parted by single spaces, tabs or
 * commas into `values`, and returns how many. Returns 0 for any other line.
 */
export function scanPlainRow({ units, start, end }: Line, values: Float64Array): number {
  let count = 0;
  let separator = 0;
  let i = start;
  while (count < values.length) {
    const negative = i < end && units[i] === MINUS;
    if (negative) i++;
    const first = i;
    let value = 0;
    let pointAt = -1;
    for (; i < end; i++) {
      const digit = units[i] - ZERO;
      if (digit >= 0 && digit <= 9) value = value * 10 + digit;
      else if (units[i] === POINT && pointAt < 0 && i > first) pointAt = i;
      else break;
    }
    if (i === first || i - first > EXACT_DIGITS) return 0;
    if (pointAt >= 0) {
      // With tabs, a point may be a spreadsheet's thousands mark, which the slow path keeps count of.
      if (separator === TAB || units[i] === TAB) return 0;
      value /= 10 ** (i - pointAt - 1);
    }
    values[count++] = negative ? -value : value;
    if (i === end) return count;
    const next = units[i++];
    if (separator === 0 && (next === SPACE || next === TAB || next === COMMA)) separator = next;
    if (next !== separator) return 0;
  }
  return 0;
}
