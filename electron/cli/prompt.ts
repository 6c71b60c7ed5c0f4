import { readSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import type { Ask, Question } from '../../shared/link/capture-status';
import { harmless, say } from '../command/output';

const LONGEST_ANSWER = 16;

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

/** The line that already waits on a piped stdin. It is read byte by byte, as the rest is the session's. */
function waitingLine(): string {
  const byte = Buffer.alloc(1);
  let line = '';
  try {
    while (!line.endsWith('\n') && line.length < LONGEST_ANSWER && readSync(process.stdin.fd, byte) > 0)
      line += byte.toString('latin1');
  } catch {
    // A pipe that is open and empty holds no answer.
  }
  return line.trim().toLowerCase();
}

function pipedAnswer({ piped, title, text }: Question): string | null {
  const line = piped ? waitingLine() : '';
  if (!piped || (line !== 'y' && line !== 'n')) return null;
  say(`${title}. ${text}\nThe input says ${line}: ${piped[line]}.`);
  return piped[line];
}

/** Asks at the terminal. With `-batch` every question is declined, and with no terminal all that the input does not answer. */
export function terminalAsk(batch: boolean): Ask {
  return async (question) => {
    const { title, text, answers } = question;
    if (batch) return null;
    if (!process.stdin.isTTY) return pipedAnswer(question);
    if (typeof answers === 'string') return readLine(`${text.trimEnd()} `, answers === 'secret');
    say(`${title}. ${text}`);
    const menu = answers.map((answer, index) => `${index + 1} ${answer}`).join(', ');
    return answers[Number(await readLine(`${menu}, or Enter to cancel: `, false)) - 1] ?? null;
  };
}
