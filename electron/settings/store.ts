import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../shared/errors';
import { defaultSettings, SETTINGS_VERSION, type Settings, settingsSchema } from '../../shared/settings';
import { unusedName } from '../../shared/text';
import { codeOf, describeFault } from '../files/fault';
import { writeAtomically } from '../files/write-files';

/** The settings file. No fault in it stops the app, and none costs the user the file. */
export class SettingsStore {
  settings: Settings = defaultSettings();
  private readonly path: string;
  /** False once the file has proved to be one that must not be replaced. */
  private writable = true;

  constructor(
    folder: string,
    private readonly onFault: (message: string) => void,
  ) {
    this.path = join(folder, 'settings.json');
    this.load();
  }

  /** Reads the file first, so that another window's changes are kept. */
  update(change: (settings: Settings) => Settings): void {
    if (this.writable) this.load();
    this.settings = change(this.settings);
    try {
      if (this.writable) writeAtomically(this.path, `${JSON.stringify(this.settings, null, 2)}\n`);
    } catch (error) {
      this.writable = false;
      this.onFault(`${messageOf(error)} Changes to the settings will last only until you quit.`);
    }
  }

  private load(): void {
    let text: string;
    try {
      text = readFileSync(this.path, 'utf8');
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') this.leaveAlone(`cannot be read: ${describeFault(error)}`);
      return;
    }
    try {
      const stored = JSON.parse(text.replace(/^\ufeff/, ''));
      if (stored?.version > SETTINGS_VERSION) this.leaveAlone('is from a newer bodeterm');
      else this.settings = settingsSchema.parse(stored);
    } catch {
      this.keepAside();
    }
  }

  private leaveAlone(why: string): void {
    this.writable = false;
    this.onFault(`${this.path} ${why}. It is left as it is, and changes will last only until you quit.`);
  }

  private keepAside(): void {
    const aside = unusedName(`${this.path}.damaged`, existsSync);
    try {
      renameSync(this.path, aside);
      this.onFault(`The settings file was damaged. It is kept as ${aside}, and the defaults are used.`);
    } catch {
      this.leaveAlone('is damaged');
    }
  }
}
