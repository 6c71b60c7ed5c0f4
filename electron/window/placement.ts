import { type BrowserWindow, type Rectangle, screen } from 'electron';
import type { Placement } from '../../shared/app/settings';

const FIRST_SIZE = { width: 1366, height: 820 };
const SETTLE_MS = 400;
const CASCADE_PX = 32;

/** A place for a second window, from which the first still shows. */
export function beside(kept: Placement | undefined): Placement | undefined {
  return kept && { ...kept, x: kept.x + CASCADE_PX, y: kept.y + CASCADE_PX, maximised: false };
}

/** Where the window was last time, brought onto a screen that is still there. */
export function startingBounds(kept: Placement | undefined): Partial<Rectangle> {
  const area = (kept ? screen.getDisplayMatching(kept) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min(area.width, (kept ?? FIRST_SIZE).width);
  const height = Math.min(area.height, (kept ?? FIRST_SIZE).height);
  if (!kept) return { width, height };
  const x = Math.max(area.x, Math.min(kept.x, area.x + area.width - width));
  return { width, height, x, y: Math.max(area.y, Math.min(kept.y, area.y + area.height - height)) };
}

export function keepPlacement(window: BrowserWindow, keep: (placement: Placement) => void): void {
  let timer: NodeJS.Timeout | undefined;
  const keepNow = (): void => {
    if (timer && !window.isDestroyed())
      keep({ ...window.getNormalBounds(), maximised: window.isMaximized() });
    clearTimeout(timer);
    timer = undefined;
  };
  const keepSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(keepNow, SETTLE_MS);
  };
  window.on('resize', keepSoon).on('move', keepSoon).on('close', keepNow);
}
