import { setTimeout as sleep } from 'node:timers/promises';

/** Resolves to whether it came true in time. */
export async function until(isTrue: () => boolean, longestMs: number): Promise<boolean> {
  for (const end = performance.now() + longestMs; !isTrue() && performance.now() < end; ) await sleep(10);
  return isTrue();
}
