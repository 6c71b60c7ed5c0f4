import { join } from 'node:path';
import { app, Menu } from 'electron';
import { reportError } from './cli/output';
import { runAndExit } from './cli/run-and-exit';
import { isSubcommand } from './cli/subcommands';
import { parseWindowArguments } from './cli/window-arguments';
import { configFolder } from './settings/places';
import { Application } from './window/application';
import { hardenApp } from './window/security';

/** Run unpackaged, Electron is given the app's path first, among its own switches. */
function userWords(): string[] {
  const words = process.argv.slice(1);
  const appPath = process.defaultApp ? words.findIndex((word) => !word.startsWith('--')) : -1;
  return words.slice(appPath + 1);
}

async function openWindow(words: string[]): Promise<void> {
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
  application.open(paths);
  // Electron's own answer is a modal box, which would stop the port being read.
  process.on('uncaughtException', (error) =>
    application?.capture.report('error', `Unexpected error: ${error.message}`),
  );
}

const words = userWords();
const command = words.slice(words.findIndex((word) => word !== '--no-sandbox'));
// The packaged app has no other way to its command line.
if (isSubcommand(command)) void runAndExit(command);
else openWindow(words).catch((error) => app.exit(reportError(error)));
