import { join } from 'node:path';
import { app, dialog, Menu } from 'electron';
import { messageOf } from '../shared/common/errors';
import { runAndExit } from './cli/run-and-exit';
import { isSubcommand } from './cli/subcommands';
import { guardOutput, reportError, say } from './command/output';
import { parseWindowArguments, wordsFromElectron } from './command/window-arguments';
import { endsWithin } from './links/deadline';
import { configFolder } from './settings/places';
import { Application } from './window/application';
import { hardenApp } from './window/security';

/** Chromium's code for a load that a reload or a closing cut short. */
const LOAD_ABORTED = -3;
const LAST_WRITES_MS = 15_000;

/** Run unpackaged, Electron is given the app's path first, among its own switches. */
function userWords(): string[] {
  const words = process.argv.slice(1);
  const appPath = process.defaultApp ? words.findIndex((word) => !word.startsWith('--')) : -1;
  return wordsFromElectron(words.slice(appPath + 1));
}

/** Whoever started the app by its icon sees no stderr, and would see nothing happen at all. */
async function failToStart(error: unknown): Promise<void> {
  const code = reportError(error);
  if (!process.env.BODETERM_LAUNCHER && !process.stderr.isTTY) {
    await app.whenReady();
    dialog.showErrorBox('bodeterm could not start', messageOf(error));
  }
  app.exit(code);
}

/** A page that cannot load leaves an empty window, with no place for a message. A port may be open by now. */
function reportBrokenPage({ window }: Application): void {
  const show = (detail: string): void => {
    say(`bodeterm: the window could not be loaded: ${detail}`);
    const message = 'The window could not be loaded. Install bodeterm again.';
    void dialog.showMessageBox(window, { type: 'error', title: 'bodeterm', message, detail });
  };
  window.webContents.on('preload-error', (_event, _path, error) => show(error.message));
  window.webContents.on(
    'did-fail-load',
    (_event, code, description) => code === LOAD_ABORTED || show(description),
  );
}

/** Logs and settings are written in the background, and the last of them must land before the process ends. */
function finishWritingBeforeQuit({ capture, configuration }: Application): void {
  app.once('will-quit', (event) => {
    event.preventDefault();
    const written = Promise.all([capture.recorder.settled(), configuration.settled()]);
    // Electron ignores a quit that is asked for within the very event that put one off.
    void endsWithin(LAST_WRITES_MS, written).then(() => setImmediate(() => app.quit()));
  });
}

async function openWindow(words: string[]): Promise<void> {
  guardOutput();
  const flags = parseWindowArguments(words);
  const { paths } = flags;
  app.setName('bodeterm');
  app.setPath('userData', join(configFolder(), 'chromium'));
  hardenApp();
  Menu.setApplicationMenu(null);
  let application: Application | undefined;
  // macOS hands over files by event, and the first may come before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    if (application) application.open([path]);
    else paths.push(path);
  });
  app.on('window-all-closed', () => app.quit());
  await app.whenReady();
  application = new Application(__dirname, flags);
  reportBrokenPage(application);
  finishWritingBeforeQuit(application);
  application.open(paths);
  // Electron's own answer is a modal box, which would stop the port being read.
  process.on('uncaughtException', (error) =>
    application?.capture.report('error', `Unexpected error: ${error.message}`),
  );
}

const words = userWords();
if (process.platform === 'win32' && ['record', 'sftp', 'psftp', 'plink', 'ssh'].includes(words[0])) {
  say('The installed app cannot read the keyboard on Windows. Use --send with record, and -b with sftp.');
}
// The packaged app has no other way to its command line.
if (isSubcommand(words)) void runAndExit(words);
else openWindow(words).catch(failToStart);
