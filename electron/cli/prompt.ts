import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import type { Ask } from '../../shared/link/capture-status';
import { harmless, say } from '../command/output';

export function readLine(prompt: string, hidden: boolean): Promise<string | null> {
  if (hidden) process.stderr.write(harmless(prompt));
  const output = hidden ? new Writable({ write: (_text, _encoding, done) => done() }) : process.stderr;
  const lines = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  return new Promise((resolve) => {
    lines.once('close', () => resolve(null)).once('SIGINT', () => lines.close());
    lines.question(hidden ? '' : harmless(prompt), (answer) => {
      if (hidden) say('');
      resolve(answer);
      lines.close();
    });
  });
}

/** Asks at the terminal. With none, or with `-batch`, every question is declined. */
export function terminalAsk(batch: boolean): Ask {
  return async ({ title, text, answers }) => {
    if (batch || !process.stdin.isTTY) return null;
    if (typeof answers === 'string') return readLine(`${text.trimEnd()} `, answers === 'secret');
    say(`${title}. ${text}`);
    const menu = answers.map((answer, index) => `${index + 1} ${answer}`).join(', ');
    return answers[Number(await readLine(`${menu}, or Enter to cancel: `, false)) - 1] ?? null;
  };
}
