import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { app } from 'electron';
import { NEW_WINDOW } from '../command/window-arguments';

/**
 * Each window is a process of its own. So it has its own link, log, menu and STOP, neither can hold up the
 * other's port, and either may close or crash alone.
 */
export async function openNewWindow(): Promise<void> {
  const words = [
    ...(app.commandLine.hasSwitch('no-sandbox') ? ['--no-sandbox'] : []),
    ...(process.defaultApp ? [app.getAppPath()] : []),
    NEW_WINDOW,
  ];
  // An AppImage's files go away with the process that unpacked them.
  const child = spawn(process.env.APPIMAGE ?? process.execPath, words, {
    env: { ...process.env, BODETERM_LAUNCHER: undefined },
    detached: true,
    stdio: 'ignore',
  });
  child.unref();
  await once(child, 'spawn');
}
