import { showError } from '../state/notices';

/**
 * Returns a function that runs the latest task it was given, one at a time. After each it rests
 * for `restShare` of the time that the task took, so that drawing never crowds out the keyboard.
 */
export function pacer(restShare: number, leastRestMs = 0): (task: () => Promise<void>) => void {
  let next: (() => Promise<void>) | null = null;
  let busy = false;
  const work = async (): Promise<void> => {
    busy = true;
    while (next) {
      const task = next;
      next = null;
      const start = performance.now();
      await task().catch(showError);
      const restMs = Math.max(leastRestMs, Math.min(1000, restShare * (performance.now() - start)));
      await new Promise((rested) => setTimeout(rested, restMs));
    }
    busy = false;
  };
  return (task) => {
    next = task;
    if (!busy) void work();
  };
}
