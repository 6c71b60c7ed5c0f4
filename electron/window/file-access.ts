import { basename, dirname, extname, join } from 'node:path';
import { type BrowserWindow, dialog } from 'electron';
import type { ListedFile } from '../../shared/app/contract';
import { InputError } from '../../shared/common/errors';
import type { SourceFile } from '../../shared/reading/files/source-file';
import type { ExportFile } from '../../shared/writing/exports';
import { makeFolder, temporaryFolder, unusedPath } from '../files/disk';
import { diskFilesInBackground } from '../files/disk-files';
import { inBackground } from '../files/disk-work';
import { describeFault } from '../files/fault';
import { pathWithin, replaceFile, writeFiles } from '../files/write-files';

/** The page can read only what the user opened, and write only where the user pointed. */
export class FileAccess {
  private readonly granted = new Set<string>();
  private readonly readable = new Map<string, SourceFile>();
  private readonly exportFolders = new Set<string>();

  constructor(
    private readonly window: BrowserWindow,
    /** Where dialogs begin. Electron does not remember it. */
    private folder: string,
  ) {}

  grant(paths: string[]): string[] {
    for (const path of paths) this.granted.add(path);
    return paths;
  }

  isGranted(path: string): boolean {
    return this.granted.has(path);
  }

  async choosePaths(kind: 'files' | 'folder'): Promise<string[]> {
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      title: kind === 'files' ? 'Open logs, tables or zips' : 'Open a folder',
      defaultPath: this.folder,
      properties: kind === 'files' ? ['openFile', 'multiSelections'] : ['openDirectory', 'createDirectory'],
    });
    if (filePaths.length) this.folder = dirname(filePaths[0]);
    return this.grant(filePaths);
  }

  async list(paths: string[]): Promise<ListedFile[]> {
    if (!paths.every((path) => this.isGranted(path)))
      throw new InputError('Refused to list a file that was not opened.');
    return (await diskFilesInBackground(paths)).map((file) => {
      this.readable.set(file.path, file);
      return { path: file.path, size: file.size, incidental: file.incidental, tooDeep: file.tooDeep };
    });
  }

  read(path: string, start: number, end: number): Promise<Uint8Array> {
    const file = this.readable.get(path);
    if (!file) throw new InputError('Refused to read a file that was not opened.');
    return file.read(start, end);
  }

  /** The dialog asks before it lets an existing file be chosen. */
  async chooseSavePath(name: string): Promise<string | null> {
    const extension = extname(name).slice(1);
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(this.folder, basename(name)),
      filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    });
    if (canceled || !filePath) return null;
    this.folder = dirname(filePath);
    return filePath;
  }

  async save({ path, bytes }: ExportFile): Promise<string | null> {
    const target = await this.chooseSavePath(path);
    if (target) await inBackground(replaceFile(target, bytes));
    return target;
  }

  /** Makes a new folder, so that an export never replaces anything. */
  async beginExport(name: string): Promise<string | null> {
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      title: `Choose where to make the folder ${name}`,
      buttonLabel: 'Export here',
      defaultPath: this.folder,
      properties: ['openDirectory', 'createDirectory'],
    });
    if (filePaths.length === 0) return null;
    this.folder = filePaths[0];
    const target = await inBackground(unusedPath(pathWithin(this.folder, name)));
    try {
      await inBackground(makeFolder(target));
    } catch (error) {
      throw new InputError(`Cannot make ${target}: ${describeFault(error)}. Choose another place.`);
    }
    this.exportFolders.add(target);
    return target;
  }

  async beginTemporaryExport(name: string): Promise<string> {
    const target = pathWithin(await inBackground(temporaryFolder()), name);
    this.exportFolders.add(target);
    return target;
  }

  async writeExport(folder: string, files: ExportFile[]): Promise<void> {
    if (!this.exportFolders.has(folder))
      throw new InputError('Refused to write to a folder that was not chosen.');
    await writeFiles(folder, () => files, false);
  }
}
