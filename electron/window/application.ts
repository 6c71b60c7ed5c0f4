import { app, type BrowserWindow, nativeTheme } from 'electron';
import { messageOf } from '../../shared/common/errors';
import { Capture } from '../capture/capture';
import type { WindowArguments } from '../command/window-arguments';
import { PortLoan } from '../release/port-loan';
import { serveRelease } from '../release/server';
import { configFolder, defaultLogFolder } from '../settings/places';
import { SettingsStore } from '../settings/store';
import { Configuration } from './configuration';
import { createWindow } from './create-window';
import { DirectKeys } from './direct-keys';
import { FileAccess } from './file-access';
import { releaseInBackground, stayAwakeWhileConnected, warnBeforeClosing } from './guards';
import { handlersFor } from './handlers';
import { serveRequests, type Tell, tellerFor } from './ipc';
import { installMenu, menuState } from './menu';
import { beside, keepPlacement } from './placement';
import { Questions } from './questions';
import { saveSketch } from './save-sketch';
import { throttled } from './throttle';

/** The page hears of new bytes at most this often, and then fetches them at its own pace. */
const TAPE_NEWS_MS = 25;
const STATUS_NEWS_MS = 25;

/** The window and all that stands behind it. */
export class Application {
  readonly window: BrowserWindow;
  readonly tell: Tell;
  readonly capture: Capture;
  readonly configuration: Configuration;
  readonly files: FileAccess;
  readonly questions: Questions;
  readonly directKeys: DirectKeys;
  /** Where logs go unless the session says otherwise. */
  readonly logFolder: string;
  private menuShows = '';
  private reloadWanted = false;
  /** What happened while no page was listening. Null while one is. */
  private backlog: { errors: string[]; paths: string[] } | null = { errors: [], paths: [] };

  constructor(
    readonly distFolder: string,
    flags: WindowArguments,
  ) {
    const store = new SettingsStore(configFolder(), (message) => this.showError(message));
    nativeTheme.themeSource = store.settings.view.theme;
    this.window = createWindow(
      distFolder,
      flags.isNew ? beside(store.settings.window) : store.settings.window,
      (reason) => {
        this.backlog ??= { errors: [], paths: [] };
        if (!this.reloadWanted)
          this.showError(`The window stopped (${reason}) and was reloaded. The log was not affected.`);
        this.reloadWanted = false;
      },
    );
    keepPlacement(this.window, (window) => store.updateInBackground((settings) => ({ ...settings, window })));
    this.tell = tellerFor(this.window);
    this.questions = new Questions(() => {
      // What is typed next may be a password.
      this.directKeys.doubt();
      this.tell('questions', this.questions.pending);
    });
    // Windows and macOS know best where documents go. On Linux, Electron may answer with the home folder.
    this.logFolder = defaultLogFolder(
      process.platform === 'linux' ? undefined : () => app.getPath('documents'),
    );
    this.capture = new Capture(
      store.settings.defaults,
      this.logFolder,
      flags.batch ? async () => null : this.questions.ask,
    );
    this.files = new FileAccess(this.window, this.logFolder);
    this.configuration = new Configuration(store, this.capture, flags.load ?? null, () => {
      nativeTheme.themeSource = this.configuration.config.settings.view.theme;
      this.tell('config', this.configuration.config);
    });
    // Another window can have saved a session only once this one has been left.
    this.window.once('blur', () => this.window.on('focus', () => this.configuration.refresh()));
    this.files.grant(store.settings.workspace.flatMap(({ paths }) => paths));
    this.directKeys = new DirectKeys(this.window.webContents, this.capture, () => this.tell('typed', null));
    this.relayCapture();
    serveRequests(this.window, handlersFor(this), (paths) => this.files.grant(paths));
    const loan = new PortLoan(this.capture.connection);
    app.on(
      'quit',
      serveRelease(loan, (error) =>
        this.capture.report('info', `bodeterm release cannot reach this window. ${messageOf(error)}`),
      ),
    );
    releaseInBackground(this.window, this.capture, loan);
    stayAwakeWhileConnected(this.capture);
    warnBeforeClosing(this.window, this.capture);
    this.attempt(async () => {
      await this.configuration.begin(flags);
      if (flags.connect) await this.capture.connection.connect();
    });
    this.rebuildMenu();
  }

  rebuildMenu(): void {
    this.menuShows = menuState(this.capture);
    installMenu(this);
  }

  /** A hung page would never get round to reloading, so its process is ended, which reloads it. */
  reloadPage(): void {
    this.reloadWanted = true;
    this.window.webContents.forcefullyCrashRenderer();
  }

  saveSketch(): Promise<void> {
    return saveSketch(this.files, this.distFolder, this.tell);
  }

  /** Runs something for which no page is waiting, and shows its failure in the window. */
  attempt(action: () => unknown): void {
    void (async () => action())().catch((error) => this.capture.report('error', messageOf(error)));
  }

  open(paths: string[]): void {
    this.files.grant(paths);
    if (this.backlog) this.backlog.paths.push(...paths);
    else this.tell('open', paths);
  }

  takeBacklog(): { errors: string[]; paths: string[] } {
    const backlog = this.backlog ?? { errors: [], paths: [] };
    this.backlog = null;
    return backlog;
  }

  private showError(text: string, level: 'error' | 'danger' = 'error'): void {
    if (this.backlog) this.backlog.errors.push(text);
    else this.tell('notice', { time: Date.now(), level, text });
  }

  private relayCapture(): void {
    const { capture, tell } = this;
    const tellStatus = throttled(STATUS_NEWS_MS, () => {
      this.files.grant(capture.recorder.takes.flatMap((take) => take.logPath ?? []));
      // The end of a trial changes the status, and its point should not wait for the next news of bytes.
      tell('tapeLength', capture.recorder.tape.length);
      tell('status', capture.status);
      if (menuState(this.capture) !== this.menuShows) this.rebuildMenu();
    });
    capture.on('status', tellStatus);
    capture.on(
      'data',
      throttled(TAPE_NEWS_MS, () => tell('tapeLength', capture.recorder.tape.length)),
    );
    capture.on('event', ({ level, text }) => {
      if (level !== 'info') this.showError(text, level);
    });
  }
}
