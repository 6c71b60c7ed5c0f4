import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { seededRandom } from '../../shared/maths/random';
import { expectTruth } from '../support/analysis';
import { bodeterm, json } from '../support/cli';
import { PtyBoard } from '../support/pty-board';
import { afterHeader, scratch } from '../support/scratch';
import { bytesOf, sweepTrials } from '../support/sweep';
import { AppWindow } from '../support/window';

const trials = sweepTrials([2, 3, 5, 8]).map((lines) => bytesOf(lines));
let board, window;
beforeEach(async () => {
  board = await new PtyBoard().plugIn();
});
afterEach(async () => {
  await window?.close();
  await board.unplug();
});

async function connect(words = [], options = {}) {
  window = await AppWindow.open(['-serial', board.path, ...words], options);
  await window.connected();
}

async function expectExactLog(read = () => window.log()) {
  await expect.poll(() => afterHeader(read()).length).toBe(board.sent.length);
  expect(afterHeader(read()).equals(board.sent)).toBe(true);
}

/** Playwright gives up on a page that has crashed, so the new one is reached through the main process. */
function inPage(code) {
  return window.app.evaluate(({ BrowserWindow }, source) => {
    const answer = BrowserWindow.getAllWindows()[0]
      .webContents.executeJavaScript(source)
      .catch(() => null);
    return Promise.race([answer, new Promise((resolve) => setTimeout(resolve, 1000, null))]);
  }, code);
}
const pointsDrawn = () => inPage('document.querySelectorAll(".subplot.xy .point").length');

it('keeps the log exact while the page is reloaded, hung and killed, and gets its plots back', async () => {
  await connect();
  await Promise.all([board.send(trials[0]), window.page.reload()]);
  await expect.poll(pointsDrawn).toBe(2);

  await window.page.evaluate(
    () =>
      void setTimeout(() => {
        for (;;);
      }),
  );
  await board.send(trials[1]);
  await expectExactLog();
  await window.pressKeys(['s']);
  await expect.poll(() => board.received).toBe('s');
  await window.menu('reload');
  await expect.poll(pointsDrawn).toBe(4);

  // This renderer is a child of the app that this test started.
  process.kill(
    await window.app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getOSProcessId(),
    ),
    'SIGKILL',
  );
  await board.send(trials[2]);
  await expectExactLog();
  await expect.poll(pointsDrawn).toBe(6);
  expect(await inPage('document.body.innerText')).toMatch(/window stopped.*reloaded[\s\S]*Motor.stopped/);
});

it('keeps the computer awake only while connected, and warns of leaving a sweep running', async () => {
  await connect();
  const awake = () =>
    window.app.evaluate(({ powerSaveBlocker }) => [0, 1].some((id) => powerSaveBlocker.isStarted(id)));
  expect(await awake()).toBe(true);
  await board.send('Frequency: 2.00\r\n');
  await expect.poll(() => window.text('.status-bar')).toContain('2 Hz');
  await window.button('Disconnect').click();
  await expect.poll(awake).toBe(false);
  await expect.poll(() => window.text('.banner')).toContain('motors may still be running');
});

it('leaves a whole log that opens when the app is killed', async () => {
  await connect();
  await board.send(
    Buffer.concat([trials[0], trials[1].subarray(0, 30_000), Buffer.from('\r\nlast words\r\n')]),
  );
  await expect.poll(() => window.text('.xterm-rows')).toContain('last words');
  window.app.process().kill('SIGKILL');
  expect(afterHeader(window.log()).equals(board.sent)).toBe(true);
  expectTruth(json(['analyze', window.logPath()]).runs[0], [2, 3]);
});

it.each([
  ['a full disk', (home) => symlinkSync('/dev/full', join(home, 'full.log')), 'full.log', /the disk is full/],
  ['an unwritable folder', () => {}, 'file/inside.log', /cannot be written/],
])('shows %s, holds the data, and saves them where the user says', async (_, prepare, logName, message) => {
  const home = scratch({ file: '' });
  prepare(home);
  await connect(['-sessionlog', logName], { home });
  await expect.poll(() => window.text('.banner.alarm')).toMatch(message);
  await board.send(trials[0]);
  await expect.poll(() => window.bodePoints().count()).toBe(2);
  const rescued = join(home, 'rescued.log');
  await window.answerDialogs(rescued);
  await window.button('Save elsewhere…').click();
  await board.send(trials[1]);
  await expect.poll(() => existsSync(rescued)).toBe(true);
  await expectExactLog(() => readFileSync(rescued));
  await expect.poll(() => window.text('.banner.alarm')).toBe('');
});

it('asks before touching a log that exists, and loses nothing while it waits', async () => {
  await connect(['-sessionlog', 'old.log'], { home: scratch({ 'old.log': 'precious\r\n' }) });
  const read = () => readFileSync(join(window.home, 'old.log'));
  await board.send(trials[0]);
  await expect.poll(() => window.text('.runs')).toContain('1 trial');
  expect(read().toString()).toBe('precious\r\n');
  await window.button('Append').click();
  await expectExactLog(() => afterHeader(read()));
  expect(read().toString()).toMatch(/^precious\r\n=~=/);
});

it('overwrites an old log once, keeps another instance out of it, and has written everything when it quits', async () => {
  const logFlags = ['-sessionlog', 'old.log', '-logoverwrite'];
  await connect(logFlags, { home: scratch({ 'old.log': 'stale\r\n' }) });
  const read = () => readFileSync(join(window.home, 'old.log'));
  await board.send('first\r\n');
  await expectExactLog(read);
  const other = bodeterm(
    ['record', '-serial', 'simulated', ...logFlags, '--until-quiet', '0.1'],
    window.home,
  );
  expect(other.stderr).toContain('old_2.log');
  await window.button('Disconnect').click();
  await window.button('Connect').click();
  await window.connected();
  await board.send('second\r\n');
  await expect.poll(() => window.text('.xterm-rows')).toContain('second');
  const child = window.app.process();
  child.kill();
  await expect.poll(() => child.exitCode).toBe(0);
  expect(read().toString()).toMatch(/^=~=.*\r\nfirst\r\n=~=.*\r\nsecond\r\n$/);
});

it('stays usable under a flood of binary bytes or with no newline, and s still gets out', async () => {
  await connect();
  const random = seededRandom(3);
  for (const block of [
    Buffer.alloc(2 ** 20, 'x'),
    Buffer.from(Uint8Array.from({ length: 2 ** 20 }, () => 256 * random())),
  ]) {
    board.received = '';
    let blocks = 0;
    const flood = (async () => {
      while (++blocks < 400 && (blocks < 8 || !board.received.includes('s'))) await board.send(block);
    })();
    await window.showTab('Table');
    await window.page.locator('.xterm-helper-textarea').focus();
    await window.page.keyboard.type('s');
    await flood;
    expect(board.received).toContain('s');
    expect(board.received).not.toContain('g');
  }
  await board.send(Buffer.concat([Buffer.from('\r\n'), trials[3]]));
  await expectExactLog();
  await expect.poll(() => window.text('table')).toContain('f08x0');
  expect(window.pageErrors).toEqual([]);
});
