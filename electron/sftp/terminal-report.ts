import { formatBytes, printable } from '../../shared/common/text';
import { readableName } from '../../shared/link/remote-names';
import { print, say } from '../command/output';
import { describeFault } from '../files/fault';
import type { Context } from './context';

/** Prints a line, with any control characters from the server made harmless. */
export function printLine(text: string): void {
  print(printable(readableName(text), 4096));
}

export function sayFault(error: unknown): void {
  const { path } = error as NodeJS.ErrnoException;
  say(printable(readableName(`${path ? `${path}: ` : ''}${describeFault(error)}`), 1000));
}

function progressPrinter(): (doneBytes: number, totalBytes: number) => void {
  const everyMs = process.stderr.isTTY ? 200 : 2000;
  let shownAt = 0;
  return (done, total) => {
    if (done < total && Date.now() - shownAt < everyMs) return;
    shownAt = Date.now();
    const text = `  ${formatBytes(done)} of ${formatBytes(total)} (${Math.floor((100 * done) / Math.max(done, total))}%)`;
    process.stderr.write(process.stderr.isTTY ? `\r${text}\x1b[K${done < total ? '' : '\n'}` : `${text}\n`);
  };
}

/** How the command line tells of transfers. */
export function transferReport(quiet = false): Context['transfer'] {
  return {
    ...(!quiet && { onStart: (from, to) => printLine(`${from} => ${to}`), onProgress: progressPrinter() }),
    onSkip: (name) =>
      say(
        `Skipped "${printable(readableName(name))}": the server sent a name that could lead out of the folder.`,
      ),
  };
}
