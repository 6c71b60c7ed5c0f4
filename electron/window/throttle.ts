/** Runs `action` at once, and then at most once in each `ms` for as long as calls keep coming. */
export function throttled(ms: number, action: () => void): () => void {
  let waiting = false;
  let wanted = false;
  const call = (): void => {
    wanted = waiting;
    if (waiting) return;
    waiting = true;
    setTimeout(() => {
      waiting = false;
      if (wanted) call();
    }, ms);
    action();
  };
  return call;
}
