import { type Line, lineText } from '../reading/text/lines';

const [ZERO, MINUS] = [48, 45];
/** The letter e. A line of words has a later one. */
const LAST_EXPONENT = 101;
const SEPARATORS = [32, 9, 44, 59];
/** The course's sketches print a row of 4 to 9 whole numbers every 2 or 3 ms. */
const ROBOT = { row: /^\d+( -?\d+){3,8} ?$/, ticksUs: [2000, 3000], jitterUs: 60, rowsToBeSure: 20 };

function isDigit(unit: number): boolean {
  return unit >= ZERO && unit <= ZERO + 9;
}

/** Notices rows of numbers, and whether they are a robot's, without parsing them. */
export class RowSigns {
  private seen: 'numbers' | 'robot' | null = null;
  private lastUs = 0;
  private onTick = 0;

  /** False if the line is no row. */
  take(line: Line): boolean {
    const { units, start } = line;
    let last = line.end - 1;
    while (last > start && SEPARATORS.includes(units[last])) last--;
    if (last < start || !(isDigit(units[start]) || units[start] === MINUS) || !isDigit(units[last]))
      return false;
    let [us, at] = [0, start];
    for (; at <= last && isDigit(units[at]); at++) us = 10 * us + units[at] - ZERO;
    for (let rest = at; rest < last; rest++) if (units[rest] > LAST_EXPONENT) return false;
    // Warm-up lines begin with a time of 0. The board still reads keys while it prints those.
    if (us === 0 && units[at] === SEPARATORS[0]) return true;
    const stepUs = us - this.lastUs;
    this.lastUs = us;
    this.onTick = ROBOT.ticksUs.some((tickUs) => Math.abs(stepUs - tickUs) < ROBOT.jitterUs)
      ? this.onTick + 1
      : 0;
    this.seen ??= 'numbers';
    if (this.onTick === ROBOT.rowsToBeSure && ROBOT.row.test(lineText(line))) this.seen = 'robot';
    return true;
  }

  /** What has come since the last call. */
  takeNews(): 'numbers' | 'robot' | null {
    const { seen } = this;
    this.seen = null;
    return seen;
  }
}
