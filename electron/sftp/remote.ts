import { posix } from 'node:path';
import type { FileEntryWithStats, OpenMode, SFTPWrapper, Stats } from 'ssh2';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import type { Ask } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';
import { connectSsh, type SshConnection } from '../ssh/connect';

type Done<T> = (error: Error | null | undefined, value?: T) => void;

/** An SFTP session with a working folder. Every call fails, and none hangs, once the connection is gone. */
export class Remote {
  home = '.';
  folder = '.';
  lost = false;
  private readonly pending = new Set<Done<never>>();

  private constructor(
    private readonly connection: SshConnection,
    private readonly sftp: SFTPWrapper,
  ) {
    const onLoss = (): void => {
      this.lost = true;
      for (const done of this.pending) done(new Error());
    };
    sftp.on('error', onLoss).on('close', onLoss);
    connection.client.on('close', onLoss);
  }

  static async open(session: Session, ask: Ask): Promise<Remote> {
    const connection = await connectSsh(session, ask);
    try {
      const sftp = await new Promise<SFTPWrapper>((resolve, reject) =>
        connection.client.sftp((error, opened) =>
          error ? reject(new InputError(`${session.host} does not offer SFTP.`)) : resolve(opened),
        ),
      );
      const remote = new Remote(connection, sftp);
      remote.folder = remote.home = await remote.realPath('.');
      return remote;
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  resolve(name: string): string {
    return posix.isAbsolute(name) || this.folder === '.' ? name : `${this.folder.replace(/\/$/, '')}/${name}`;
  }

  realPath(name: string): Promise<string> {
    return this.call(name, (path, done) => this.sftp.realpath(path, done));
  }

  stat(name: string): Promise<Stats> {
    return this.call(name, (path, done) => this.sftp.stat(path, done));
  }

  async statIfThere(name: string): Promise<Stats | null> {
    return this.stat(name).catch((error) => (this.lost ? Promise.reject(error) : null));
  }

  /** The names are the server's, and are not to be trusted. */
  async list(name: string): Promise<FileEntryWithStats[]> {
    const entries = await this.call<FileEntryWithStats[]>(name, (path, done) =>
      this.sftp.readdir(path, done),
    );
    return entries.sort((a, b) => (a.filename < b.filename ? -1 : 1));
  }

  async changeFolder(name: string): Promise<void> {
    const folder = await this.realPath(name);
    await this.closeFile(await this.call(folder, (path, done) => this.sftp.opendir(path, done)));
    this.folder = folder;
  }

  act(action: 'mkdir' | 'rmdir' | 'unlink', name: string): Promise<void> {
    return this.call(name, (path, done) => this.sftp[action](path, done));
  }

  rename(from: string, to: string): Promise<void> {
    return this.call(from, (path, done) => this.sftp.rename(path, this.resolve(to), done));
  }

  chmod(name: string, mode: number): Promise<void> {
    return this.call(name, (path, done) => this.sftp.chmod(path, mode, done));
  }

  openFile(name: string, how: OpenMode, mode?: number): Promise<Buffer> {
    return this.call(name, (path, done) =>
      this.sftp.open(path, how, mode === undefined ? {} : { mode }, done),
    );
  }

  /** Fewer bytes than asked for do not mean the end; none do. */
  async read(handle: Buffer, position: number, length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(
      0,
      await this.call<number>('reading', (_, done) =>
        this.sftp.read(handle, bytes, 0, length, position, done),
      ),
    );
  }

  write(handle: Buffer, position: number, bytes: Buffer): Promise<void> {
    return this.call('writing', (_, done) => this.sftp.write(handle, bytes, 0, bytes.length, position, done));
  }

  closeFile(handle: Buffer): Promise<void> {
    return this.call('closing', (_, done) => this.sftp.close(handle, done));
  }

  private call<T>(name: string, request: (path: string, done: Done<T>) => void): Promise<T> {
    return new Promise((resolve, reject) => {
      const done: Done<T> = (error, value) => {
        this.pending.delete(done);
        if (!error) return resolve(value as T);
        this.lost ||= /no response from server/i.test(error.message);
        reject(
          new InputError(
            this.lost
              ? 'The connection was lost. reget or reput goes on from here.'
              : printable(`${name}: ${error.message}`, 400),
          ),
        );
      };
      this.pending.add(done);
      if (this.lost) done(new Error());
      else request(this.resolve(name), done);
    });
  }
}
