import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError, messageOf } from '../../shared/common/errors';
import type { Progress } from '../../shared/reading/open/open-sources';
import { codeOf, describeFault } from '../files/fault';

/** Fields are only ever added to our JSON. This changes if one changes its meaning. */
export const JSON_VERSION = 1;

export const EXIT = { ok: 0, badInput: 1, badUsage: 2 } as const;

/** The words on the command line are wrong, whatever the files hold. */
export class UsageError extends Error {}

/** What could steer a terminal or reorder its text: all control characters but tabs and line ends. */
const UNSAFE = /(?![\t\n]|\r\n)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/** A reader such as `head` may close the pipe early, which is no fault of ours. */
const READER_GONE = ['EPIPE', 'ECONNRESET', 'ENOTCONN', 'EOF'];
const STDOUT = 1;

let stdout: 'open' | 'unread' | 'failed' = 'open';

/** Spells such characters as JSON does, so JSON text keeps its meaning. */
export function harmless(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function onStdoutFault(error: unknown): void {
  if (stdout !== 'open') return;
  stdout = process.stdout.isTTY || READER_GONE.includes(codeOf(error) ?? '') ? 'unread' : 'failed';
  if (stdout === 'failed') say(`bodeterm: the output cannot be written: ${describeFault(error)}.`);
}

/** From here on, a stream that is closed or full cannot end the process. */
export function guardOutput(): void {
  process.stdout.on('error', onStdoutFault);
  process.stderr.on('error', () => {});
}

/** Runs a command until both streams have taken all that it wrote. Its exit code is not 0 if results were lost. */
export async function withGuardedOutput(command: () => Promise<number>): Promise<number> {
  guardOutput();
  const code = await command().catch(reportError);
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
    await nextTurn();
  }
  return code === EXIT.ok && stdout === 'failed' ? EXIT.badInput : code;
}

/** Prints results that bring their own line ends. */
export function printText(text: string): void {
  if (stdout !== 'open' || !text) return;
  try {
    // Terminals and pipes are sockets. Node's stream for a file takes a write that only partly fitted for a whole one.
    if (process.stdout instanceof Socket) process.stdout.write(harmless(text));
    else writeFileSync(STDOUT, harmless(text));
  } catch (error) {
    onStdoutFault(error);
  }
}

export function print(text: string): void {
  printText(`${text}\n`);
}

/** Warnings and progress go to stderr, so that stdout holds results alone. */
export function say(text: string): void {
  process.stderr.write(`${harmless(text)}\n`);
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
