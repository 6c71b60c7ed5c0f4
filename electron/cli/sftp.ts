import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { InputError } from '../../shared/common/errors';
import { formatBytes, printable } from '../../shared/common/text';
import { EXIT, print, say } from '../command/output';
import type { SessionFlags } from '../command/session-flags';
import { blocking } from '../files/disk-work';
import { describeFault } from '../files/fault';
import { configFolder } from '../settings/places';
import { serverSession } from '../settings/session-for';
import { SettingsStore } from '../settings/store';
import type { Context } from '../sftp/context';
import { interpret } from '../sftp/interpreter';
import { Remote } from '../sftp/remote';
import { readLine, terminalAsk } from './prompt';

/** PSFTP's exit code for a script that fails, which callers of such scripts test for. */
const SCRIPT_FAILED = 2;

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

class Shell implements Context {
  private connected: Remote | null = null;
  readonly transfer: Context['transfer'];

  constructor(
    private readonly flags: SessionFlags,
    interactive: boolean,
  ) {
    const mayReplace = async (path: string): Promise<boolean> =>
      /^y/i.test((await readLine(`${printable(path)} exists. Replace it? [y/N] `, false)) ?? '');
    this.transfer = {
      onStart: (from, to) => this.print(`${from} => ${to}`),
      onProgress: progressPrinter(),
      onSkip: (name) =>
        say(`Skipped "${printable(name)}": the server sent a name that could lead out of the folder.`),
      // A script's get and put replace files, as PSFTP's do.
      mayReplace: interactive && !flags.batch ? mayReplace : undefined,
    };
  }

  get remote(): Remote {
    if (!this.connected) throw new InputError('Not connected. Use: open [user@]host');
    return this.connected;
  }

  get lost(): boolean {
    return this.connected?.lost ?? false;
  }

  readonly print = (text: string): void => print(printable(text, 4096));

  async open(host?: string, port?: string): Promise<void> {
    if (this.connected) throw new InputError('Already connected. Use close first.');
    const session = blocking(
      serverSession(
        port ? `${host}:${port}` : host,
        this.flags,
        new SettingsStore(configFolder(), say).settings,
      ),
    );
    this.connected = await Remote.open(session, terminalAsk(this.flags.batch));
    this.print(`Remote working directory is ${this.connected.folder}`);
  }

  async close(): Promise<void> {
    await this.remote.close();
    this.connected = null;
  }

  async finish(): Promise<void> {
    await this.connected?.close();
  }
}

async function* commandLines(script: string | undefined): AsyncGenerator<string> {
  if (script !== undefined) yield* script.replace(/^\ufeff/, '').split(/\r?\n/);
  else if (!process.stdin.isTTY) yield* createInterface({ input: process.stdin });
  else for (let line: string | null; (line = await readLine('sftp> ', false)) !== null; ) yield line;
}

function readScript(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${describeFault(error)}.`);
  }
}

export async function sftp(host: string | undefined, flags: SessionFlags): Promise<void> {
  const script = flags.script === undefined ? undefined : readScript(flags.script);
  const shell = new Shell(flags, script === undefined && process.stdin.isTTY);
  if (host !== undefined || flags.load !== undefined) await shell.open(host);
  for await (const line of commandLines(script)) {
    if (flags.echoScript && line.trim()) shell.print(line);
    try {
      if (!(await interpret(shell, line))) break;
    } catch (error) {
      const path = (error as NodeJS.ErrnoException).path;
      say(printable(`${path ? `${path}: ` : ''}${describeFault(error)}`, 1000));
      const stops = script !== undefined && !flags.keepGoing;
      if (!shell.lost && !stops) continue;
      process.exitCode = shell.lost ? EXIT.badInput : SCRIPT_FAILED;
      break;
    }
  }
  await shell.finish();
  process.stdin.destroy();
}
