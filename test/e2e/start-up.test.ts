import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { bodeterm, startBodeterm, started } from '../support/cli';
import { PtyBoard } from '../support/pty-board';
import { afterHeader, scratch } from '../support/scratch';
import { sweepBytes } from '../support/sweep';
import { AppWindow, electronCommand } from '../support/window';

it('connects from flags given to the launcher, and with no stderr stops the board on a hang-up', async () => {
  const board = await new PtyBoard().plugIn();
  const home = scratch();
  const words = ['-serial', board.path, '-sercfg', '1000000,8,n,1,N', '-sessionlog', 'mine.log'];
  const app = startBodeterm(words, home, {
    XDG_CACHE_HOME: process.env.XDG_CACHE_HOME ?? join(process.env.HOME, '.cache'),
  });
  onTestFinished(async () => {
    app.child.kill();
    await board.unplug();
  });
  await expect.poll(() => existsSync(join(home, 'mine.log'))).toBe(true);
  const sent = 'Frequency: 2.00\r\nData\r\n0 0 0 0\r\n';
  await board.send(sent);
  await expect.poll(() => afterHeader(readFileSync(join(home, 'mine.log'))).toString()).toBe(sent);
  app.child.stderr.destroy();
  app.child.kill('SIGHUP');
  await expect.poll(() => [app.child.exitCode, board.received[0]]).toEqual([0, 's']);
});

it('shows a start-up fault in a box when there is no terminal to say it in', async () => {
  const { executable, args, env } = electronCommand();
  const app = started(executable, [...args, '-sercfg', 'fast'], scratch(), env);
  onTestFinished(() => void app.child.kill('SIGKILL'));
  await expect.poll(() => app.stderr).toMatch(/bodeterm: .*fast/);
  // The box has no title to find it by, but the app opens no other window.
  const windows = () =>
    execFileSync('xwininfo', ['-root', '-children'], { encoding: 'utf8' }).match(
      /0x[\da-f]+(?= .*\d{3}x\d{2,3}\+)/g,
    ) ?? [];
  const owner = (id) => spawnSync('xprop', ['-id', id, '_NET_WM_PID'], { encoding: 'utf8' }).stdout.trim();
  await expect.poll(() => windows().map(owner)).toContain(`_NET_WM_PID(CARDINAL) = ${app.child.pid}`);
  expect(app.child.exitCode).toBe(null);
});

it.runIf(process.platform === 'linux')('names the demo when there is no display', () => {
  const { status, stderr } = bodeterm([], scratch(), { DISPLAY: '' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/no display.*npm run demo/)]);
});

describe('a window started with files and a missing port', () => {
  let window;
  beforeAll(async () => {
    const home = scratch({
      'run7.log': sweepBytes([2, 5]),
      'blank.log': 'Type g to start\r\n',
      'run8.log': sweepBytes([3]),
    });
    window = await AppWindow.open(['run7.log', 'blank.log', '-serial', join(home, 'ttyGone')], { home });
  });
  afterAll(() => window?.close());

  it('analyses the log, and says what to do about the rest', async () => {
    await expect.poll(() => window.bodePoints().count()).toBe(4);
    await expect.poll(() => window.text('.banner')).toMatch(/ttyGone was not found\. Plug the board in/);
    await expect.poll(() => window.text('.banner')).toMatch(/blank\.log: no data found.*g was typed/);
  });

  it('opens another from the File menu beside it', async () => {
    await window.answerDialogs(join(window.home, 'run8.log'));
    await window.menu('open-files');
    await expect.poll(() => window.bodePoints().count()).toBe(6);
  });

  it('sweeps the simulated robot, labels it so, and stops it', async () => {
    await window.page.getByLabel('Port').first().selectOption({ label: 'Simulated robot' });
    await window.button('Connect').click();
    await window.connected();
    await window.button('Go').click();
    await expect.poll(() => window.bodePoints().count()).toBeGreaterThan(6);
    await window.button('Stop').click();
    await expect.poll(() => window.log().toString()).toMatch(/Sweep (stopped|done)/);
    expect(await window.text('.runs')).toContain('run1 (simulated)');
  });

  it('keeps Node, eval, navigation and the network from the page', async () => {
    let requests = 0;
    const server = createServer((_, response) => response.end(String(++requests))).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const url = `http://127.0.0.1:${server.address().port}/`;
    const seen = await window.page.evaluate(async (target) => {
      const inline = Object.assign(document.createElement('script'), { textContent: 'window.ran = true' });
      document.head.append(inline);
      const fetched = await fetch(target, { mode: 'no-cors' }).then(
        () => true,
        () => false,
      );
      const opened = globalThis.open(target) !== null;
      return { node: typeof require + typeof process, ran: 'ran' in globalThis, fetched, opened };
    }, url);
    expect(seen).toEqual({ node: 'undefinedundefined', ran: false, fetched: false, opened: false });
    const after = await window.app.evaluate(async ({ BrowserWindow }, target) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      const tried = new Promise((resolve) =>
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
      );
      webContents.executeJavaScript(`location.href = ${JSON.stringify(target)}`);
      const { sandbox, contextIsolation } = webContents.getLastWebPreferences();
      return { prevented: await tried, sandbox, contextIsolation };
    }, url);
    expect([after, requests]).toEqual([{ prevented: true, sandbox: true, contextIsolation: true }, 0]);
  });

  it('refuses requests that break the contract or reach for unopened files', async () => {
    const secret = join(scratch({ secret: 'x' }), 'secret');
    const outcomes = await window.page.evaluate(
      (path) =>
        Promise.all(
          [
            ['constructor', []],
            ['send', ['not bytes']],
            ['changeSession', [{ baudRate: -1 }]],
            ['listFiles', [[path]]],
            ['readFile', [path, 0, 1]],
            ['writeExport', [path, []]],
          ].map(([name, args]) => globalThis.bodeterm.request(name, args)),
        ),
      secret,
    );
    expect(outcomes).toEqual(Array(6).fill({ error: expect.stringMatching(/^Refused/) }));
  });
});
