import { ArrivalLog } from '../../../shared/scope/arrivals';
import { History } from '../../../shared/scope/history';
import { overviewOf, timingsIn } from '../../../shared/scope/overview';
import { samplesIn } from '../../../shared/scope/true-samples';

export const lines = (count, line) => Array.from({ length: count }, (_, k) => `${line(k)}\r\n`).join('');

/** Reads text as a file or, given how far apart its lines arrive, as a capture. */
export async function historyOf(text, { choice = 'auto', lineS, bounds, chunk = 1e9, isGone } = {}) {
  const bytes = Buffer.from(text);
  const log = new ArrivalLog();
  for (let [start, k] = [0, 0]; lineS && start < bytes.length; k++) {
    const end = bytes.indexOf(10, start) + 1 || bytes.length;
    log.note(start, end, 100 + lineS(k));
    start = end;
  }
  const read = async (start, end) => ({
    start: isGone?.() ? bytes.length : start,
    bytes: bytes.subarray(start, isGone?.() ? start : Math.min(end, start + chunk)),
    arrivals: lineS ? log.read(start, end, 0) : null,
  });
  const history = new History(read, choice, 'bytes', bounds);
  while (history.bytesRead < bytes.length) await history.advance(bytes.length);
  return history;
}

/** All that the Scope makes of some text. */
export async function seen(text, options) {
  const history = await historyOf(text, options);
  const overview = overviewOf(history);
  if (!overview) return null;
  const names = overview.channels.map(({ name }) => name);
  const series = await samplesIn(
    history,
    overview,
    overview.channels.map(({ id }) => id),
  );
  const of = Object.fromEntries(names.map((name, k) => [name, series[k]]));
  return { ...overview, names, of, timings: timingsIn(history, overview) };
}
