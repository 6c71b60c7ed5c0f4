import { expect, it, onTestFinished } from 'vitest';
import { PtyBoard } from '../support/pty-board';
import { afterHeader } from '../support/scratch';
import { sweepBytes } from '../support/sweep';
import { AppWindow } from '../support/window';

it('says so when a worker cannot be loaded, and goes on logging', async () => {
  const board = await new PtyBoard().plugIn();
  const window = await AppWindow.open(['-serial', board.path]);
  onTestFinished(async () => {
    await window.close();
    await board.unplug();
  });
  await window.connected();
  await window.app.evaluate(({ session }) =>
    session
      .fromPartition('window')
      .webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: url.endsWith('/worker.js') })),
  );
  await board.send(sweepBytes([3]));
  await expect.poll(() => window.text('.banner.error')).toContain('The analysis has failed');
  await expect.poll(() => afterHeader(window.log()).equals(board.sent)).toBe(true);
});
