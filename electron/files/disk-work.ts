/** One call to the system, in the form that blocks and the form that does not. */
interface Step {
  now(): unknown;
  later(): Promise<unknown>;
}

/**
 * Work on the disk that is written once and run in either of two ways. Blocking is quickest for the command
 * line. While a port is open it loses bytes: Windows holds only 4 kB for us, which is 0.4 s of a sweep.
 */
export type DiskWork<T> = Generator<Step, T, unknown>;

export function* step<T>(now: () => T, later: () => Promise<T>): DiskWork<T> {
  return (yield { now, later }) as T;
}

/** Never while a port is open. */
export function blocking<T>(work: DiskWork<T>): T {
  let next = work.next();
  while (!next.done) {
    let result: unknown;
    try {
      result = next.value.now();
    } catch (error) {
      next = work.throw(error);
      continue;
    }
    next = work.next(result);
  }
  return next.value;
}

/** One call at a time, since reads of the port need a thread from the same small pool. */
export async function inBackground<T>(work: DiskWork<T>): Promise<T> {
  let next = work.next();
  while (!next.done) {
    next = await next.value.later().then(
      (result) => work.next(result),
      (error) => work.throw(error),
    );
  }
  return next.value;
}

/** The work's result, or undefined if it fails. */
export function* attempted<T>(work: DiskWork<T>): DiskWork<T | undefined> {
  try {
    return yield* work;
  } catch {
    return undefined;
  }
}
