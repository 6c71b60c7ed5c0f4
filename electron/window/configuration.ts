import { isDeepStrictEqual } from 'node:util';
import type { Config } from '../../shared/app/contract';
import type { Settings } from '../../shared/app/settings';
import { InputError } from '../../shared/common/errors';
import type { Session } from '../../shared/link/session';
import type { Capture } from '../capture/capture';
import type { WindowArguments } from '../command/window-arguments';
import { sessionFor } from '../settings/session-for';
import type { Change, SettingsStore } from '../settings/store';

/** The stored settings and the session in use, kept in step. */
export class Configuration {
  /** The settings at the start, with this window's changes. Another window's must not alter the numbers in this one. */
  private own: Settings;

  constructor(
    private readonly store: SettingsStore,
    private readonly capture: Capture,
    private sessionName: string | null,
    private readonly onChange: () => void,
  ) {
    this.own = store.settings;
  }

  get config(): Config {
    const settings = { ...this.own, sessions: this.store.settings.sessions };
    return { settings, session: this.capture.session, sessionName: this.sessionName };
  }

  /** Takes the session that the command line asks for. */
  async begin(flags: WindowArguments): Promise<void> {
    if (flags.isNew) {
      const defaults = { ...this.own.defaults, protocol: 'serial' as const, path: '' };
      this.own = { ...this.own, defaults, workspace: [] };
    }
    this.capture.session = sessionFor(flags, this.config.settings);
    this.onChange();
  }

  /** Shows the sessions that other windows have saved meanwhile. */
  async refresh(): Promise<void> {
    const { sessions } = this.store.settings;
    await this.store.refresh();
    if (!isDeepStrictEqual(sessions, this.store.settings.sessions)) this.onChange();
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

  /** Null goes back to the default settings. */
  loadSession(name: string | null): void {
    if (this.capture.connection.state !== 'closed')
      throw new InputError('Disconnect before loading a session.');
    this.capture.session = sessionFor({ load: name ?? undefined, changes: {} }, this.config.settings);
    this.sessionName = name;
    this.onChange();
  }

  saveSession(name: string): void {
    this.sessionName = name;
    const { session } = this.capture;
    this.update((settings) => {
      const others = settings.sessions.filter((saved) => saved.name !== name);
      return { ...settings, sessions: [...others, { name, session }] };
    });
  }

  deleteSession(name: string): void {
    if (this.sessionName === name) this.sessionName = null;
    this.update((settings) => ({
      ...settings,
      sessions: settings.sessions.filter((saved) => saved.name !== name),
    }));
  }

  /** An undefined path stands for this computer's own sessions. */
  async importPutty(paths: (string | undefined)[]): Promise<string[]> {
    const { importPuttyInBackground } = await import('../settings/putty-import');
    const before = this.store.settings.defaults;
    const report: string[] = [];
    try {
      for (const path of paths) report.push(...(await importPuttyInBackground(this.store, path)));
    } finally {
      this.takeImportedDefaults(before);
      this.onChange();
    }
    return report;
  }

  /** The runs that other windows have open stay in the file. */
  keepWorkspace(workspace: Settings['workspace']): void {
    const ours = new Set([...this.own.workspace, ...workspace].map(({ paths }) => paths[0]));
    this.own = { ...this.own, workspace };
    void this.store.updateInBackground((settings) => ({
      ...settings,
      workspace: [...settings.workspace.filter(({ paths }) => !ours.has(paths[0])), ...workspace],
    }));
  }

  /** Resolves once every change has been saved, or has failed to be. */
  settled(): Promise<unknown> {
    return this.store.saveInBackground();
  }

  change<Part extends 'defaults' | 'analysis' | 'view' | 'scope' | 'report'>(
    part: Part,
    change: Partial<Settings[Part]>,
  ): void {
    this.update((settings) => ({ ...settings, [part]: { ...settings[part], ...change } }));
  }

  /** A link that is open keeps its settings. */
  private takeImportedDefaults(before: Session): void {
    const now = Object.entries(this.store.settings.defaults);
    const change = Object.fromEntries(now.filter(([key, value]) => value !== before[key as keyof Session]));
    this.own = { ...this.own, defaults: { ...this.own.defaults, ...change } };
    if (this.sessionName === null && this.capture.connection.state === 'closed')
      this.capture.session = { ...this.capture.session, ...change };
  }

  private update(change: Change): void {
    this.own = change(this.own);
    void this.store.updateInBackground(change);
    this.onChange();
  }
}
