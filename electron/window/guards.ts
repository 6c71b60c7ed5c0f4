import type { BrowserWindow } from 'electron';
import { dialog, powerSaveBlocker } from 'electron';
import type { Capture } from '../capture/capture';
import { ENDING_SIGNALS } from '../capture/signals';
import type { PortLoan } from '../release/port-loan';

const IDLE_CHECK_MS = 300;

export function stayAwakeWhileConnected(capture: Capture): void {
  let blocker: number | null = null;
  capture.on('status', () => {
    const connected = capture.connection.state !== 'closed';
    if (connected) blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (blocker !== null) {
      powerSaveBlocker.stop(blocker);
      blocker = null;
    }
  });
}

/**
 * Every way of closing the window goes through `disconnect`, which stops a sweep. The question is native,
 * so that it works with a hung page, and asynchronous, so that capture goes on.
 */
export function warnBeforeClosing(window: BrowserWindow, capture: Capture): void {
  let asking = false;
  const close = (): void => void capture.connection.disconnect().finally(() => window.destroy());
  // Whoever sends a signal is not at the window to answer, so only unsaved bytes are worth holding out for.
  const closeUnasked = async (): Promise<void> => {
    await capture.connection.disconnect();
    if (window.isDestroyed()) return;
    if (capture.recorder.troubledLog?.hasUnsaved) window.close();
    else close();
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, closeUnasked);
  window.on('session-end', closeUnasked);
  window.on('close', (event) => {
    event.preventDefault();
    if (asking) return;
    const unsaved = capture.recorder.troubledLog?.hasUnsaved;
    const capturing =
      capture.session.warnOnClose && capture.connection.state === 'open' && !capture.boardIsIdle;
    if (!unsaved && !capturing) return close();
    asking = true;
    const sweeping = capture.board.motors.state !== 'idle';
    const message = unsaved ? 'Some of the log is not saved yet.' : 'A capture is running.';
    const detail = unsaved
      ? 'It will be lost. Cancel, and choose "Save elsewhere" to keep it.'
      : `The log keeps what has arrived.${sweeping ? " The board is sent s, which the course's sketch obeys only when its trial ends." : ''}`;
    const choices = { buttons: ['Cancel', sweeping ? 'Stop and Close' : 'Close'], defaultId: 0, cancelId: 0 };
    void dialog
      .showMessageBox(window, { type: 'warning', title: 'bodeterm', message, detail, ...choices })
      .then(({ response }) => {
        asking = false;
        if (response === 1) close();
      });
  });
}

/** With the option on, frees the port while the window is in the background and the board is idle. */
export function releaseInBackground(window: BrowserWindow, capture: Capture, loan: PortLoan): void {
  let timer: NodeJS.Timeout | undefined;
  let lent: Promise<() => void> | null = null;
  window.on('blur', () => {
    clearInterval(timer);
    if (!capture.session.releaseInBackground) return;
    timer = setInterval(() => {
      // Only a serial port is in an uploader's way.
      if (!lent && capture.connection.link?.findAgain && capture.boardIsIdle) lent = loan.borrow();
    }, IDLE_CHECK_MS);
  });
  window.on('focus', () => {
    clearInterval(timer);
    void lent?.then((giveBack) => giveBack());
    lent = null;
  });
}
