import { join } from 'node:path';
import { BrowserWindow, nativeTheme } from 'electron';
import type { Placement } from '../../shared/app/settings';
import { DARK, LIGHT } from '../../shared/plots/figure';
import { startingBounds } from './placement';
import { PAGE_URL, pageSession } from './security';

/** A page that crashes again this soon waits as long to be reloaded, so that a loop stays slow. */
const CRASH_LOOP_MS = 3000;

export function createWindow(
  distFolder: string,
  placement: Placement | undefined,
  onCrash: (reason: string) => void,
): BrowserWindow {
  const window = new BrowserWindow({
    title: 'bodeterm',
    icon: join(distFolder, 'icon.png'),
    ...startingBounds(placement),
    minWidth: 800,
    minHeight: 520,
    backgroundColor: (nativeTheme.shouldUseDarkColors ? DARK : LIGHT).paper,
    webPreferences: {
      preload: join(distFolder, 'preload.js'),
      session: pageSession(join(distFolder, 'renderer')),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
      backgroundThrottling: false,
    },
  });
  if (placement?.maximised) window.maximize();
  let crashedAt = 0;
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    onCrash(reason);
    const delayMs = Date.now() - crashedAt > CRASH_LOOP_MS ? 0 : CRASH_LOOP_MS;
    setTimeout(() => window.isDestroyed() || window.reload(), delayMs);
    crashedAt = Date.now();
  });
  // It rejects if the window is closed or reloaded meanwhile, which is no fault.
  window.loadURL(PAGE_URL).catch(() => {});
  return window;
}
