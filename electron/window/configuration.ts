import type { Config } from '../../shared/contract';
import type { Session } from '../../shared/session';
import type { Settings } from '../../shared/settings';
import type { Capture } from '../capture/capture';
import type { SettingsStore } from '../settings/store';

/** The stored settings and the session in use, kept in step. */
export class Configuration {
  constructor(
    private readonly store: SettingsStore,
    private readonly capture: Capture,
    private sessionName: string | null,
    private readonly onChange: () => void,
  ) {}

  get config(): Config {
    return { settings: this.store.settings, session: this.capture.session, sessionName: this.sessionName };
  }

  /** A change lasts as a default, unless a saved session is loaded: that changes only when saved again. */
  async changeSession(change: Partial<Session>): Promise<void> {
    try {
      await this.capture.configure({ ...this.capture.session, ...change });
      if (this.sessionName === null) this.change('defaults', change);
    } finally {
      this.onChange();
    }
  }

  change<Part extends 'defaults' | 'analysis' | 'view'>(part: Part, change: Partial<Settings[Part]>): void {
    this.update((settings) => ({ ...settings, [part]: { ...settings[part], ...change } }));
  }

  private update(change: (settings: Settings) => Settings): void {
    this.store.update(change);
    this.onChange();
  }
}
