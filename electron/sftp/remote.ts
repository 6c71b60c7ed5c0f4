import { posix } from 'node:path';
import type { Client, ClientCallback } from 'ssh2';
import { InputError, messageOf } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import type { Ask } from '../../shared/link/capture-status';
import { bytesOfName, nameFromBytes, readableName } from '../../shared/link/remote-names';
import type { Session } from '../../shared/link/session';
import { connectSsh } from '../ssh/connect';
import type { SshConnection } from '../ssh/log-in';
import { strings, uint32, uint64, type WireReader } from '../ssh/wire';
import { type Attributes, attributeBytes, readAttributes, type Times } from './attributes';
import { ANSWER, Packets, REQUEST } from './packets';

export interface Entry {
  name: string;
  /** As `ls -l` would show it. */
  line: string;
  attributes: Attributes;
}

const OPENING = { read: 0x01, replace: 0x02 | 0x08 | 0x10, extend: 0x02 };
/** For a server that has the program, but does not offer it as a subsystem. PuTTY looks for it too. */
const FIND_SERVER =
  'for p in /usr/lib /usr/local/lib /usr/libexec; do test -x $p/sftp-server && exec $p/sftp-server; done; exec sftp-server';

function startServer(start: (done: ClientCallback) => Client): Promise<Packets | null> {
  return new Promise((resolve) =>
    start((error, channel) => {
      channel?.stderr.resume();
      resolve(error ? null : new Packets(channel));
    }),
  );
}

function readEntries(body: WireReader): Entry[] {
  const entries: Entry[] = [];
  for (let count = body.uint32(); count > 0; count--) {
    const [name, line] = [nameFromBytes(body.string()), nameFromBytes(body.string())];
    entries.push({ name, line, attributes: readAttributes(body) });
  }
  return entries;
}

/** An SFTP session with a working folder. */
export class Remote {
  home = '.';
  folder = '.';

  private constructor(
    private readonly connection: SshConnection,
    private readonly packets: Packets,
  ) {}

  static async open(session: Session, ask: Ask): Promise<Remote> {
    const connection = await connectSsh(session, ask);
    const { client } = connection;
    try {
      const packets =
        (await startServer((done) => client.subsys('sftp', done))) ??
        (await startServer((done) => client.exec(FIND_SERVER, done)).catch(() => null));
      if (!(packets && (await packets.greeted)))
        throw new InputError(`${session.host} does not offer SFTP, or a login script there prints over it.`);
      const remote = new Remote(connection, packets);
      remote.folder = remote.home = await remote.realPath('.');
      return remote;
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  get lost(): boolean {
    return this.packets.lost;
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  resolve(name: string): string {
    return posix.isAbsolute(name) || this.folder === '.' ? name : `${this.folder.replace(/\/$/, '')}/${name}`;
  }

  realPath(name: string): Promise<string> {
    return this.call(name, 'realpath', [this.path(name)], 'name', (body) => readEntries(body)[0].name);
  }

  stat(name: string): Promise<Attributes> {
    return this.call(name, 'stat', [this.path(name)], 'attributes', readAttributes);
  }

  async statIfThere(name: string): Promise<Attributes | null> {
    return this.stat(name).catch((error) => (this.lost ? Promise.reject(error) : null));
  }

  /** The names are the server's, and are not to be trusted. */
  async list(name: string): Promise<Entry[]> {
    const handle = await this.openFolder(name);
    const batches: Entry[][] = [];
    try {
      do batches.push(await this.call(name, 'readdir', [handle], 'name', readEntries, []));
      while (batches.at(-1)?.length);
    } finally {
      if (!this.lost) await this.closeFile(handle);
    }
    const entries = batches.flat().filter((entry) => entry.name !== '.' && entry.name !== '..');
    return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  async changeFolder(name: string): Promise<void> {
    const folder = await this.realPath(name);
    await this.closeFile(await this.openFolder(folder));
    this.folder = folder;
  }

  act(action: 'mkdir' | 'rmdir' | 'unlink', name: string): Promise<void> {
    return this.command(name, action, [this.path(name), ...(action === 'mkdir' ? [attributeBytes({})] : [])]);
  }

  rename(from: string, to: string): Promise<void> {
    return this.command(from, 'rename', [this.path(from), this.path(to)]);
  }

  change(name: string, attributes: { mode?: number; times?: Times }): Promise<void> {
    return this.command(name, 'setstat', [this.path(name), attributeBytes(attributes)]);
  }

  /** `mode` is for a file that this makes. */
  openFile(name: string, how: keyof typeof OPENING, mode?: number): Promise<Buffer> {
    const parts = [this.path(name), uint32(OPENING[how]), attributeBytes({ mode })];
    return this.call(name, 'open', parts, 'handle', (body) => strings(body.string()));
  }

  /** Fewer bytes than asked for do not mean the end; none do. */
  read(handle: Buffer, position: number, length: number): Promise<Buffer> {
    const parts = [handle, uint64(position), uint32(length)];
    return this.call(
      'reading',
      'read',
      parts,
      'data',
      (body) => body.string().subarray(0, length),
      Buffer.alloc(0),
    );
  }

  write(handle: Buffer, position: number, bytes: Buffer): Promise<void> {
    return this.command('writing', 'write', [handle, uint64(position), uint32(bytes.length), bytes]);
  }

  closeFile(handle: Buffer): Promise<void> {
    return this.command('closing', 'close', [handle]);
  }

  private openFolder(name: string): Promise<Buffer> {
    return this.call(name, 'opendir', [this.path(name)], 'handle', (body) => strings(body.string()));
  }

  private path(name: string): Buffer {
    return strings(bytesOfName(this.resolve(name)));
  }

  private command(subject: string, request: keyof typeof REQUEST, parts: Buffer[]): Promise<void> {
    return this.call(subject, request, parts, 'status', () => {});
  }

  /** `atEnd` is the result once a file or folder has no more to give. */
  private async call<T>(
    subject: string,
    request: keyof typeof REQUEST,
    parts: Buffer[],
    answer: keyof typeof ANSWER,
    read: (body: WireReader) => T,
    atEnd?: T,
  ): Promise<T> {
    try {
      const body = await this.packets.ask(REQUEST[request], parts, ANSWER[answer]);
      if (body) return read(body);
      if (atEnd === undefined) throw new Error('the server gave no answer');
      return atEnd;
    } catch (error) {
      if (this.lost) throw new InputError('The connection was lost. reget or reput goes on from here.');
      throw new InputError(printable(`${readableName(subject)}: ${messageOf(error)}`, 400));
    }
  }
}
