import { type Remote, wrap } from 'comlink';

/** Starts a worker. If it fails to load, calls to it are refused with the reason, where comlink's would never end. */
export function start<Api>(script: string, job: string): Remote<Api> {
  const thread = new Worker(script);
  const remote = wrap<Record<string, (...args: unknown[]) => unknown>>(thread);
  const waiting = new Set<(fault: Error) => void>();
  let fault: Error | null = null;
  thread.addEventListener('error', ({ message }) => {
    fault = new Error(
      `${job} has failed: ${message ?? `${script} could not be loaded`}. Logging is not affected. ` +
        'Choose View > Reload Window, and if that fails, install bodeterm again.',
    );
    for (const refuse of waiting) refuse(fault);
  });
  const call = (name: string, args: unknown[]): Promise<unknown> =>
    new Promise((resolve, refuse) => {
      if (fault) throw fault;
      waiting.add(refuse);
      remote[name](...args)
        .then(resolve, refuse)
        .finally(() => waiting.delete(refuse));
    });
  return new Proxy(
    {},
    {
      get:
        (_, name: string) =>
        (...args: unknown[]) =>
          call(name, args),
    },
  ) as Remote<Api>;
}
