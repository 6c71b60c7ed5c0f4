import { COURSE } from '../../common/course';
import type { RowBuffer } from '../text/row-buffer';
import { ColumnMotion, FEWEST_ROWS_TO_JUDGE } from './column-motion';

/** In every layout of the course, counting from 0. */
export const [TIME_COLUMN, COMMAND_COLUMN] = [0, 3];

/** Which of the course's layouts some rows are nearest to, and what their numbers say of it. */
export interface RobotColumns {
  /** `plain`: time, left, right, command, and any more. `speeds`: time, left, its speed, command, right, its speed. */
  kind: 'plain' | 'speeds';
  /** `silent`: too little moves to tell. `unusual`: it may be so. `contradicted`: the user must say. */
  verdict: 'confirmed' | 'silent' | 'unusual' | 'contradicted';
  /** Why it is unusual or contradicted. */
  reason?: string;
}

export const WHEEL_COLUMNS: Record<RobotColumns['kind'], number[]> = { plain: [1, 2], speeds: [1, 4] };

const MOST_ROWS = 4096;
export const SPEEDS_WIDTH = 6;
const BALANCE_WIDTH = 9;
/** Distances. Wheels under one command are alike even if one has twice the gain, or lags 45 degrees more. */
const [TWINS, ALIKE] = [0.25, 0.4];
/** Correlations. A filtered speed may lag its count's rate by 60 degrees and still pass as `LOOSELY`. */
const [LOOSELY, CLOSELY] = [0.5, 0.8];
const UNBOUNDED = `column 4 goes beyond a command's limit of ${COURSE.commandLimit}`;
const UNRELATED = 'columns 2 and 3 do not move together as two wheels do';

function columnsOf(rows: RowBuffer, fieldCount: number, width: number): ColumnMotion[] | null {
  const starts: number[] = [];
  for (let row = 0; row < rows.count && starts.length < MOST_ROWS; row++) {
    if (rows.width(row) === fieldCount) starts.push(rows.starts[row]);
  }
  if (starts.length < FEWEST_ROWS_TO_JUDGE) return null;
  const values = (column: number): Float64Array =>
    Float64Array.from(starts, (at) => rows.values[at + column]);
  return Array.from({ length: width }, (_, column) => new ColumnMotion(values(column)));
}

/** A few damaged rows may pass the limit. */
function isBounded(column: ColumnMotion): boolean {
  return column.shareBeyond(COURSE.commandLimit) < 0.05;
}

function judgeWithSpeeds(columns: ColumnMotion[], marked: boolean): RobotColumns | null {
  const [, left, leftSpeed, command, right, rightSpeed] = columns;
  const states = [
    [left, leftSpeed],
    [right, rightSpeed],
  ].map(([count, speed]) =>
    speed.asRateOf(count) > LOOSELY ? 'rate' : !count.moves && speed.isAboutZero ? 'still' : 'other',
  );
  const kind = 'speeds';
  const plainFitsBetter = left.distanceTo(leftSpeed) < Math.min(ALIKE, left.distanceTo(right));
  if (plainFitsBetter) return null;
  if (states.includes('other')) {
    const reason = 'columns 3 and 6 are not the speeds of columns 2 and 5';
    const hasItsWheels = left.distanceTo(right) < ALIKE && left.distanceTo(leftSpeed) >= ALIKE;
    return hasItsWheels ? { kind, verdict: 'contradicted', reason } : null;
  }
  if (!isBounded(command)) return { kind, verdict: marked ? 'unusual' : 'contradicted', reason: UNBOUNDED };
  return { kind, verdict: states.includes('rate') ? 'confirmed' : 'silent' };
}

/** What shows that columns 2 and 3, which do not move alike, are not the two wheels. */
function evidenceAgainstWheels(columns: ColumnMotion[]): string | undefined {
  const [, left, right] = columns;
  for (const [own, other] of [WHEEL_COLUMNS.plain, [...WHEEL_COLUMNS.plain].reverse()]) {
    if (columns[own].leaps) return `column ${own + 1} leaps between levels, which no wheel can`;
    if (!left.moves || !right.moves) continue;
    if (columns[own].isSmooth && Math.abs(columns[other].asRateOf(columns[own])) > CLOSELY)
      return `column ${other + 1} is the speed of column ${own + 1}, and no second wheel`;
    const twin = columns.findIndex(
      (column, at) => at > COMMAND_COLUMN && column.distanceTo(columns[own]) < TWINS,
    );
    if (twin > 0) return `columns ${own + 1} and ${twin + 1} move like two wheels, and 2 and 3 do not`;
  }
  return undefined;
}

/** At some frequencies a command moves much as a wheel does, so it is not enough that columns 2 and 3 are alike. */
function evidenceOfEarlierCommand([, left, right, fourth]: ColumnMotion[]): string | undefined {
  const isCommand = (own: ColumnMotion, other: ColumnMotion): boolean => {
    if (!own.moves || !own.isBalanced || !isBounded(own)) return false;
    if (!other.moves && !fourth.moves) return true;
    return other.distanceTo(fourth) < Math.min(ALIKE, other.distanceTo(own));
  };
  const column = isCommand(left, right) ? 2 : isCommand(right, left) ? 3 : null;
  return column ? `column ${column} looks more like the command than column 4 does` : undefined;
}

function judgePlain(columns: ColumnMotion[], marked: boolean): Omit<RobotColumns, 'kind'> {
  const [, left, right, command, ...further] = columns;
  const alike = left.distanceTo(right) < ALIKE;
  const earlier = evidenceOfEarlierCommand(columns);
  // An output that does not drift swings as evenly as a command. The markers then have the last word.
  if (earlier && marked && command.moves && command.isBalanced && isBounded(command))
    return { verdict: 'unusual', reason: earlier };
  const against = earlier ?? (alike ? undefined : evidenceAgainstWheels(columns));
  if (against) return { verdict: 'contradicted', reason: against };
  if (!isBounded(command)) {
    // A sketch may print its command before it limits it.
    const hasRival = further.some((column) => column.moves && isBounded(column));
    return { verdict: marked && alike && !hasRival ? 'unusual' : 'contradicted', reason: UNBOUNDED };
  }
  if (alike) return { verdict: 'confirmed' };
  if (!left.moves || !right.moves) return { verdict: 'silent' };
  const isKnownWidth = marked && columns.length !== SPEEDS_WIDTH;
  const mayBeWheels = isKnownWidth || left.correlationWith(right) > CLOSELY;
  return { verdict: mayBeWheels ? 'unusual' : 'contradicted', reason: UNRELATED };
}

/** `marked` says that markers, or the file's name, speak for the course's rows. */
export function judgeRobotColumns(
  rows: RowBuffer,
  fieldCount: number,
  width: number,
  marked: boolean,
): RobotColumns {
  const columns = columnsOf(rows, fieldCount, width);
  if (!columns) return { kind: width === SPEEDS_WIDTH ? 'speeds' : 'plain', verdict: 'silent' };
  const withSpeeds = width === SPEEDS_WIDTH ? judgeWithSpeeds(columns, marked) : null;
  if (withSpeeds) return withSpeeds;
  // A balancing robot's wheels may be held or turned by hand, and its command may be of any size.
  if (width === BALANCE_WIDTH && Math.abs(columns[2].asRateOf(columns[1])) <= CLOSELY)
    return { kind: 'plain', verdict: 'confirmed' };
  return { kind: 'plain', ...judgePlain(columns, marked) };
}
