import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { say, UsageError } from '../command/output';
import { parseWindowArguments, wordsForElectron } from '../command/window-arguments';
import { findElectron } from './find-electron';
import { APP_PACKAGES, ensurePackages } from './system-packages';

const NO_DISPLAY =
  'There is no display, so the window cannot open. Try "npm run demo", which simulates a sweep, ' +
  'analyses it and writes the exports. "bodeterm --help" lists the commands that need no display.';

/** Chromium's complaints about services that a desktop need not have. */
const NOISE = /bus\.cc|object_proxy\.cc|gpu_|viz_main|command_buffer|gl_surface|vaapi|libva/;

function sandboxAdvice(executable: string): string {
  const helper = join(dirname(executable), 'chrome-sandbox');
  return (
    "This system (Ubuntu 24.04 does so with AppArmor) blocks Electron's sandbox. Allow it with:\n\n" +
    `  sudo chown root '${helper}' && sudo chmod 4755 '${helper}'\n`
  );
}

function checkWords(words: string[]): void {
  const missing = parseWindowArguments(words).rest.find((path) => !existsSync(path));
  if (missing === undefined) return;
  if (missing === words[0] && /^[a-z-]+$/.test(missing)) {
    throw new UsageError(`"${missing}" is neither a command nor a file. Add --help to see the usage.`);
  }
  throw new InputError(`Cannot open ${printable(missing)}: no such file or folder.`);
}

/** The app must stop the board before it ends, so the launcher passes each signal on and waits. */
function passSignalsTo(child: ChildProcess): void {
  let signals = 0;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      if (process.platform !== 'win32') child.kill(signal);
      // Windows can only kill outright. The app hears the console itself, so that is for a user who insists.
      else if (++signals > 1) child.kill();
    });
  }
}

/** Runs the app in Electron, and resolves to its exit code. */
export function launchWindow(words: string[]): Promise<number> {
  checkWords(words);
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    throw new InputError(NO_DISPLAY);
  }
  ensurePackages(APP_PACKAGES);
  // This file is bundled into dist/.
  const { executable, args, env, notice } = findElectron(dirname(__dirname));
  if (notice) say(notice);
  const child = spawn(executable, [...args, ...wordsForElectron(words)], {
    env: { ...process.env, ...env, BODETERM_LAUNCHER: '1', ELECTRON_RUN_AS_NODE: undefined },
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  let sandboxBlocked = false;
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    sandboxBlocked ||= /SUID sandbox|No usable sandbox/.test(text);
    const lines = text.split('\n').filter((line) => line && !NOISE.test(line));
    if (lines.length && !sandboxBlocked) say(lines.join('\n'));
  });
  passSignalsTo(child);
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => {
      if (sandboxBlocked) reject(new InputError(sandboxAdvice(executable)));
      else resolve(code ?? 1);
    });
  });
}
