import { withoutCommentMark } from './fields';

/** A line of the stream that means something to us. */
export type Marker =
  | { kind: 'log-header'; simulated: boolean }
  | { kind: 'simulated' }
  | { kind: 'max-command' }
  | { kind: 'frequency'; frequencyHz: number }
  | { kind: 'voltage'; volts: number; raw: number | null }
  | { kind: 'data' }
  | { kind: 'stopped' };

export const LOG_HEADER_RULE = '=~=~=~=~=~=~=~=~=~=~=~=';

const NUMBER = String.raw`(\d{1,9}(?:[.,]\d{1,9})?)`;
const GAP = String.raw`[\s:=,;"]{0,8}`;
// These are open at the start, as a lost line ending glues a marker to the row before it.
const FREQUENCY = new RegExp(`(?:^|[^a-z _])frequency${GAP}${NUMBER} ?(?:hz)?${GAP}$`, 'i');
const VOLTAGE = new RegExp(`current${GAP}voltage${GAP}${NUMBER} ?v?${GAP}(\\d{1,9})?${GAP}$`, 'i');
const MAX_COMMAND = new RegExp(`max${GAP}command`, 'i');
const STOPPED = new RegExp(`motors?${GAP}stopped`, 'i');
const DATA = new RegExp(`^[\\d\\s"-]{0,40}data\\.?${GAP}$`, 'i');

function decimal(text: string): number {
  return Number(text.replace(',', '.'));
}

export function readMarker(text: string): Marker | null {
  // A spreadsheet fills each line up with empty cells.
  const line = text.slice(0, 1 + text.search(/[^,;\t][,;\t]*$/));
  if (line.includes(LOG_HEADER_RULE)) return { kind: 'log-header', simulated: /\bsimulated\b/i.test(line) };
  if (DATA.test(line)) return { kind: 'data' };
  if (STOPPED.test(line)) return { kind: 'stopped' };
  if (MAX_COMMAND.test(line)) return { kind: 'max-command' };
  const frequency = FREQUENCY.exec(withoutCommentMark(line));
  if (frequency) return { kind: 'frequency', frequencyHz: decimal(frequency[1]) };
  const voltage = VOLTAGE.exec(line);
  if (voltage)
    return { kind: 'voltage', volts: decimal(voltage[1]), raw: voltage[2] ? Number(voltage[2]) : null };
  return /\bsimulated (robot|data)\b/i.test(line) ? { kind: 'simulated' } : null;
}
