import { join } from 'node:path';
import { defaultSettings, SETTINGS_VERSION, type Settings, settingsSchema } from '../../shared/app/settings';
import { messageOf } from '../../shared/common/errors';
import { readWhole, rename, unusedPath } from '../files/disk';
import { attempted, blocking, type DiskWork, inBackground } from '../files/disk-work';
import { codeOf, describeFault } from '../files/fault';
import { replaceFile } from '../files/write-files';
import { inTurn } from './turn';

const FILE_NAME = 'settings.json';

/** It is applied again to the file as it is when saving, so it must do nothing but give the new settings. */
export type Change = (settings: Settings) => Settings;

function parseText(text: string): { version: number } {
  return JSON.parse(text.replace(/^\ufeff/, ''));
}

/** A look at the file, for code that has no store. Its faults are a store's to report. */
export function* storedSettings(folder: string): DiskWork<Settings> {
  try {
    return settingsSchema.parse(parseText(String(yield* readWhole(join(folder, FILE_NAME)))));
  } catch {
    return defaultSettings();
  }
}

/** The settings file. No fault in it stops the app or later saving, and none costs the user the file. */
export class SettingsStore {
  settings: Settings = defaultSettings();
  private readonly path: string;
  /** What the file held when it was last read or written. */
  private stored = this.settings;
  private unsaved: Change[] = [];
  private saving: Promise<boolean> = Promise.resolve(true);
  private lastFault = '';

  constructor(
    folder: string,
    private readonly onFault: (message: string) => void,
  ) {
    this.path = join(folder, FILE_NAME);
    try {
      blocking(this.load());
      this.settings = this.stored;
    } catch (error) {
      this.fail(error);
    }
  }

  /** Tells whether the change was saved. */
  update(change: Change): boolean {
    this.apply(change);
    return blocking(this.save());
  }

  /** The change shows in `settings` at once. */
  updateInBackground(change: Change): Promise<boolean> {
    this.apply(change);
    return this.saveInBackground();
  }

  /** Saves all changes so far, also those that could not be saved before. */
  saveInBackground(): Promise<boolean> {
    this.saving = this.saving.then(() => inBackground(this.save()));
    return this.saving;
  }

  /** Takes in what other windows have saved. A fault is left for the next save to report. */
  async refresh(): Promise<void> {
    this.saving = this.saving.then(async (saved) => {
      await inBackground(attempted(this.load()));
      this.settings = this.withUnsaved();
      return saved;
    });
    await this.saving;
  }

  private apply(change: Change): void {
    this.settings = change(this.settings);
    this.unsaved.push(change);
  }

  private withUnsaved(): Settings {
    return this.unsaved.reduce((settings, change) => change(settings), this.stored);
  }

  private *save(): DiskWork<boolean> {
    return this.unsaved.length === 0 || (yield* inTurn(this.path, this.rewrite()));
  }

  /** Reads the file first, so that another window's changes are kept. */
  private *rewrite(): DiskWork<boolean> {
    try {
      yield* this.load();
      const [settings, count] = [this.withUnsaved(), this.unsaved.length];
      yield* replaceFile(this.path, `${JSON.stringify(settings, null, 2)}\n`);
      [this.stored, this.unsaved, this.lastFault] = [settings, this.unsaved.slice(count), ''];
      this.settings = this.withUnsaved();
      return true;
    } catch (error) {
      this.fail(error);
      return false;
    }
  }

  /** Throws if the file is one that must not be replaced. */
  private *load(): DiskWork<void> {
    let text: string;
    try {
      text = (yield* readWhole(this.path)).toString();
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return;
      throw this.leftAlone(`cannot be read: ${describeFault(error)}`);
    }
    try {
      const parsed = parseText(text);
      if (!(parsed?.version > SETTINGS_VERSION)) {
        this.stored = settingsSchema.parse(parsed);
        return;
      }
    } catch {
      return yield* this.keepAside();
    }
    throw this.leftAlone('is from a newer bodeterm');
  }

  private *keepAside(): DiskWork<void> {
    const aside = yield* unusedPath(`${this.path}.damaged`);
    try {
      yield* rename(this.path, aside);
    } catch {
      throw this.leftAlone('is damaged');
    }
    this.onFault(`The settings file was damaged. It is kept as ${aside}, and the defaults are used.`);
  }

  private leftAlone(why: string): Error {
    return new Error(`${this.path} ${why}. It is left as it is.`);
  }

  private fail(error: unknown): void {
    const fault = `${messageOf(error)} Unless that is mended, changes to the settings last only until you quit.`;
    if (fault !== this.lastFault) this.onFault(fault);
    this.lastFault = fault;
  }
}
