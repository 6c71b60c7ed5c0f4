import { basename, join, resolve } from 'node:path';
import { dateParts } from '../../shared/common/text';
import { portOf } from '../../shared/link/address';
import type { Session } from '../../shared/link/session';
import { namesIn } from '../files/disk';
import type { DiskWork } from '../files/disk-work';

/** Stands for a numbered log in messages until it is open. */
const UNNUMBERED = 'run#.log';

/** Expands PuTTY's &Y &M &D &T &H &P and &&. The host goes in as one harmless part of a name. */
export function expandLogName(pattern: string, date: Date, host: string, port: number): string {
  const [y, m, d, ...time] = dateParts(date);
  const h = basename(host).replace(/[^\w.-]|^\.+/g, '_');
  const values: Record<string, string> = { y, m, d, t: time.join(''), h, p: String(port), '&': '&' };
  return pattern.replace(/&([ymdthp&])/gi, (_, key: string) => values[key.toLowerCase()]);
}

/** One past the highest run in the folder, so that numbers always follow time. */
export function* nextRunPathIn(folder: string): DiskWork<string> {
  const names = yield* namesIn(folder);
  const highest = names.reduce(
    (most, name) => Math.max(most, Number(/^run(\d{1,9})\b/i.exec(name)?.[1] ?? 0)),
    0,
  );
  return join(folder, `run${highest + 1}.log`);
}

/** A log with no name of its own gets its number only as it is opened. */
export function logPathFor(session: Session, defaultFolder: string): string {
  const folder = resolve(session.logFolder || defaultFolder);
  if (!session.logName) return join(folder, UNNUMBERED);
  const [host, port] = session.protocol === 'serial' ? [session.path, 0] : [session.host, portOf(session)];
  return resolve(folder, expandLogName(session.logName, new Date(), host, port));
}
