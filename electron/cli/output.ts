import { InputError, messageOf } from '../../shared/errors';
import type { Progress } from '../../shared/sources/open-sources';

/** Fields are only ever added to our JSON. This changes if one changes its meaning. */
export const JSON_VERSION = 1;

export const EXIT = { ok: 0, badInput: 1, badUsage: 2 } as const;

/** The words on the command line are wrong, whatever the files hold. */
export class UsageError extends Error {}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Warnings and progress go to stderr, so that stdout holds results alone. */
export function say(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Prints an error with no stack trace, and returns the exit code for it. */
export function reportError(error: unknown): number {
  const expected = error instanceof InputError || error instanceof UsageError;
  say(`bodeterm: ${expected ? '' : 'unexpected error: '}${messageOf(error)}`);
  return error instanceof UsageError ? EXIT.badUsage : EXIT.badInput;
}

/** Says how far a read has come, once it has proved to be a long one. */
export function progressReporter(): Progress {
  const everyMs = 2000;
  let next = Date.now() + everyMs;
  return (share) => {
    if (Date.now() < next) return;
    next = Date.now() + everyMs;
    say(`Read ${Math.floor(100 * share)}% (Ctrl+C cancels)`);
  };
}
