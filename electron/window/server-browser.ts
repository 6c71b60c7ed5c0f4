import { basename, join, posix } from 'node:path';
import type { ServerListing } from '../../shared/app/contract';
import { InputError } from '../../shared/common/errors';
import { unusedName } from '../../shared/common/text';
import type { Ask } from '../../shared/link/capture-status';
import { readableName } from '../../shared/link/remote-names';
import type { Session } from '../../shared/link/session';
import { makeFolder, remove, unusedPath } from '../files/disk';
import { inBackground } from '../files/disk-work';
import { isSafeName } from '../sftp/local-names';
import { Remote } from '../sftp/remote';
import { download, type TransferOptions, upload } from '../sftp/transfer';

/** The window's own SFTP connection. It is loaded only when asked for, and never replaces a file at either end. */
export class ServerBrowser {
  private readonly options: TransferOptions;

  private constructor(
    private readonly remote: Remote,
    private readonly host: string,
    onProgress: (share: number) => void,
  ) {
    // The rest of the window knows a file by a path that is text.
    this.options = {
      recursive: true,
      resume: false,
      localName: readableName,
      onProgress: (done, total) => onProgress(done / total),
    };
  }

  static async open(session: Session, ask: Ask, onProgress: (share: number) => void): Promise<ServerBrowser> {
    return new ServerBrowser(await Remote.open(session, ask), session.host, onProgress);
  }

  close(): Promise<void> {
    return this.remote.close();
  }

  async browse(folder: string): Promise<ServerListing> {
    const { remote } = this;
    await remote.changeFolder(folder);
    const shown = (await remote.list('.')).filter(({ name }) => isSafeName(name) && !name.startsWith('.'));
    const entries = await Promise.all(
      shown.map(async ({ name, attributes }) => {
        const { isFolder, size } = (attributes.isLink && (await remote.statIfThere(name))) || attributes;
        return { name, isFolder, size };
      }),
    );
    return {
      folder: remote.folder,
      entries: entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder)),
    };
  }

  /** Copies a file or folder to below `logFolder`, where it stays, and returns its path. */
  async fetch(name: string, logFolder: string): Promise<string> {
    const own = readableName(posix.basename(await this.remote.realPath(name)));
    if (!isSafeName(own)) throw new InputError('That name cannot be used on this computer.');
    // A second copy goes into a second folder, so that the run keeps its name.
    const parent = join(logFolder, `from-${this.host.replace(/[^\w.-]/g, '_')}`);
    const folder = await inBackground(unusedPath(parent, (candidate) => join(candidate, own)));
    await inBackground(makeFolder(folder));
    try {
      await download(this.remote, name, join(folder, own), this.options);
    } catch (error) {
      // Half a log would later pass for a whole one.
      await inBackground(remove(join(folder, own)));
      throw error;
    }
    return join(folder, own);
  }

  /** Copies a folder into the current one under a free name, and returns where it went. */
  async send(folder: string): Promise<string> {
    const taken = (await this.remote.list('.')).map(({ name }) => name);
    const name = unusedName(basename(folder), (candidate) => taken.includes(candidate));
    await upload(this.remote, folder, name, this.options);
    return `${this.host}:${this.remote.resolve(name)}`;
  }
}
