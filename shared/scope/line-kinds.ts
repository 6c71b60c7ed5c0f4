import { type Entry, isRow, isSketchMessage, type Row, type Words } from './entries';

/** A kind of line that comes less often is a remark, or the scrap of a line. */
const FEWEST_LINES = 3;
/** A first field that changes more seldom than this is a state, such as `RUN`, and names no sensor. */
const LEAST_CHANGES_A_ROW = 0.1;
const MOST_KEPT = 32;

/** Lines of text that differ only in their numbers. */
export type Unread = ReadonlyMap<string, { example: string; count: number }>;

/** Whether rows such as `A,1,2` and `G,3,4` take turns. */
export function tagsTakeTurns(rows: Row[]): boolean {
  const tags = rows.flatMap(({ tag }) => tag ?? []);
  const runs = tags.filter((tag, k) => tag !== tags[k - 1]);
  const recurring = [...new Set(runs)].filter(
    (tag) => runs.filter((own) => own === tag).length >= FEWEST_LINES,
  );
  return recurring.length >= 2 && runs.length >= LEAST_CHANGES_A_ROW * tags.length;
}

/** An instrument's `Vertical Scale,1,0.5` or `x-axis,1,2` is the only row that begins so, above rows of bare numbers. */
export function isSetting({ tag }: Row, rows: Row[]): boolean {
  return (
    tag !== undefined &&
    rows.filter((row) => row.tag === tag).length < FEWEST_LINES &&
    rows[rows.length - 1].tag === undefined
  );
}

/** Labels that two kinds of line both have, as `pwm` in `left:1,pwm:2` and `right:3,pwm:4`. */
export function sharedLabels(entries: Entry[]): string[] {
  const kinds = new Map<string, { labels: string[]; count: number }>();
  for (const entry of entries) {
    if (!isRow(entry) || !entry.labels || entry.labels.length < 2) continue;
    const kind = kinds.get(entry.labels[0]) ?? { labels: entry.labels, count: 0 };
    kinds.set(entry.labels[0], { ...kind, count: kind.count + 1 });
  }
  const usual = [...kinds.values()].filter(({ count }) => count >= FEWEST_LINES).map(({ labels }) => labels);
  return usual.flatMap((own) => {
    const others = usual.filter((other) => !other.includes(own[0]) && !own.includes(other[0]));
    return own.filter((label) => others.some((other) => other.includes(label)));
  });
}

/** Counts a line that holds numbers and gave no row. */
export function withUnread(unread: Unread, { text, marker, wasRead }: Words): Unread {
  if (marker || wasRead || !/\d/.test(text) || isSketchMessage(text)) return unread;
  const example = text.slice(0, 60);
  const shape = text.replace(/[-+]?\d[\d.]*/g, '0').slice(0, 60);
  const next = new Map(unread).set(shape, { example, count: 1 + (unread.get(shape)?.count ?? 0) });
  if (next.size > MOST_KEPT) next.delete([...next].reduce((a, b) => (b[1].count < a[1].count ? b : a))[0]);
  return next;
}

/** Those that come again and again, and so may be readings. Null if none does. */
export function recurringUnread(unread: Unread): { example: string; count: number } | null {
  const kinds = [...unread.values()].filter(({ count }) => count > FEWEST_LINES);
  if (kinds.length === 0) return null;
  return { example: kinds[0].example, count: kinds.reduce((sum, { count }) => sum + count, 0) };
}
