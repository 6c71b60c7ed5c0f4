import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { nameFromBytes } from '../../shared/link/remote-names';
import { EXIT, say } from '../command/output';
import type { SessionFlags } from '../command/session-flags';
import { blocking } from '../files/disk-work';
import { describeFault } from '../files/fault';
import { configFolder } from '../settings/places';
import { serverSession } from '../settings/session-for';
import { SettingsStore } from '../settings/store';
import type { Context } from '../sftp/context';
import { interpret } from '../sftp/interpreter';
import { pscp } from '../sftp/pscp';
import { Remote } from '../sftp/remote';
import { printLine, sayFault, transferReport } from '../sftp/terminal-report';
import { readLine, terminalAsk } from './prompt';

/** PSFTP's exit code for a script that fails, which callers of such scripts test for. */
const SCRIPT_FAILED = 2;

function connect(host: string | undefined, flags: SessionFlags): Promise<Remote> {
  const { settings } = new SettingsStore(configFolder(), say);
  return Remote.open(blocking(serverSession(host, flags, settings)), terminalAsk(flags.batch));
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
      ...transferReport(flags.quiet),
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

  readonly print = printLine;
  readonly sayFault = sayFault;

  async open(host?: string, port?: string): Promise<void> {
    if (this.connected) throw new InputError('Already connected. Use close first.');
    this.connected = await connect(port ? `${host}:${port}` : host, this.flags);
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

/** A name in it that is not UTF-8 reaches the server as it stands. */
function readScript(path: string): string {
  try {
    return readFileSync(path, 'latin1').replace(/[^ \t\r\n"]+/g, (word) =>
      nameFromBytes(Buffer.from(word, 'latin1')),
    );
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${describeFault(error)}.`);
  }
}

export async function copy(words: string[], flags: SessionFlags): Promise<void> {
  if (!(await pscp(words, flags, (host) => connect(host, flags)))) process.exitCode = EXIT.badInput;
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
      sayFault(error);
      const stops = script !== undefined && !flags.keepGoing;
      if (!shell.lost && !stops) continue;
      process.exitCode = shell.lost ? EXIT.badInput : SCRIPT_FAILED;
      break;
    }
  }
  await shell.finish();
  process.stdin.destroy();
}
