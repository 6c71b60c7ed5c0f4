import { isNanoEvery, type PortInfo } from './port-list';

/** Arduino's uploader signals with this speed. */
const PROGRAMMING_BAUD = 1200;

/** Why this board's USB bridge would not simply take this speed, or null. */
export function speedQuirk(board: PortInfo | undefined, baudRate: number, dtr: boolean): string | null {
  if (!board || !isNanoEvery(board)) return null;
  if (baudRate === PROGRAMMING_BAUD) {
    return `At ${PROGRAMMING_BAUD} baud a Nano Every goes into programming mode when DTR drops. Choose another speed, and replug the board if it is silent.`;
  }
  return dtr ? null : 'A Nano Every takes a new speed only while DTR is on. Turn DTR on first.';
}
