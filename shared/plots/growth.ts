import type { Attributes } from './figure';

/** A trace of markers that has gained the points from `from` on. */
export interface Growth {
  traceIndex: number;
  from: number;
}

/** Equal, except that a list in `after` may go on beyond the end of its like in `before`. */
function continues(before: unknown, after: unknown): boolean {
  if (Array.isArray(before))
    return (
      Array.isArray(after) &&
      after.length >= before.length &&
      before.every((item, i) => continues(item, after[i]))
    );
  if (typeof before !== 'object' || typeof after !== 'object' || !before || !after)
    return Object.is(before, after);
  const keys = Object.keys(before);
  return (
    keys.length === Object.keys(after).length &&
    keys.every((key) => continues((before as Attributes)[key], (after as Attributes)[key]))
  );
}

export function isSame(a: unknown, b: unknown): boolean {
  return continues(a, b) && continues(b, a);
}

/** Null if the traces differ in anything but further markers that look like those before them. */
export function growthOf(before: Attributes[], after: Attributes[]): Growth[] | null {
  if (before.length !== after.length || !continues(before, after)) return null;
  const grown = before.flatMap((old, traceIndex) => (continues(after[traceIndex], old) ? [] : traceIndex));
  const isPlain = (k: number): boolean =>
    after[k].mode === 'markers' && isSame(before[k].marker, after[k].marker);
  if (!grown.every(isPlain)) return null;
  return grown.map((traceIndex) => ({ traceIndex, from: (before[traceIndex].x as unknown[]).length }));
}
