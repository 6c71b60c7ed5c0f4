import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { _electron } from 'playwright-core';
import { environmentFor, scratch } from './scratch';

export function electronCommand() {
  const packaged = process.env.BODETERM_TEST_EXECUTABLE;
  if (packaged)
    return { executable: packaged, args: process.getuid?.() === 0 ? ['--no-sandbox'] : [], env: {} };
  return JSON.parse(process.env.BODETERM_TEST_ELECTRON);
}

// playwright-core is held at 1.60: later ones need a newer Node than the fallback Electron has.

/** The real app in real Electron, with a home folder of its own. */
export class AppWindow {
  static async open(words = [], { home = scratch(), settings, env = {} } = {}) {
    const { executable, args, env: own } = electronCommand();
    if (settings) {
      mkdirSync(join(home, 'config'), { recursive: true });
      writeFileSync(join(home, 'config', 'settings.json'), JSON.stringify({ version: 1, ...settings }));
    }
    const app = await _electron.launch({
      executablePath: executable,
      args: [...args, ...words],
      cwd: home,
      env: { ...environmentFor(home), ...own, ...env },
      colorScheme: null,
      timeout: 90_000,
    });
    const page = await app.firstWindow();
    page.setDefaultTimeout(30_000);
    const window = Object.assign(new AppWindow(), { app, page, home, pageErrors: [] });
    page.on('pageerror', (error) => window.pageErrors.push(error.message));
    await page.waitForSelector('.xterm');
    return window;
  }

  async close() {
    await this.app.evaluate(({ app }) => app.exit(0)).catch(() => {});
    await this.app.close().catch(() => {});
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  async measure(name) {
    await this.button('Measure').click();
    await this.page.getByRole('menuitem', { name: new RegExp(`^${name}`) }).click();
  }

  showTab(name) {
    return this.page.getByRole('tab', { name, exact: true }).click();
  }

  menu(id) {
    return this.app.evaluate(
      ({ Menu }, wanted) => void Menu.getApplicationMenu().getMenuItemById(wanted).click(),
      id,
    );
  }

  resize(width, height) {
    return this.app.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setSize(...size),
      [width, height],
    );
  }

  async setTheme(theme) {
    await this.page.evaluate((name) => window.bodeterm.request('changeView', [{ theme: name }]), theme);
    await this.page.waitForFunction(
      (isDark) => matchMedia('(prefers-color-scheme: dark)').matches === isDark,
      theme === 'dark',
    );
  }

  /** Waits until nothing is being read or fitted, every plot fills its place, and the page has stopped changing. */
  async settled() {
    const look = () =>
      this.page.evaluate(() => {
        const busy = document.querySelector('.runs progress, [aria-busy="true"]');
        const drawn = [...document.querySelectorAll('.canvas')].every(
          ({ layout, clientWidth, clientHeight }) =>
            layout?.width === clientWidth && layout.height === clientHeight,
        );
        return !busy && drawn && document.querySelector('.plots-pane').innerHTML;
      });
    for (
      let [before, now] = [null, await look()];
      !now || now !== before;
      [before, now] = [now, await look()]
    )
      await sleep(250);
  }

  /** Keys as the system delivers them. Playwright's own go straight to the page, past the main process. */
  pressKeys(keys) {
    return this.app.evaluate(({ BrowserWindow }, codes) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      for (const keyCode of codes)
        for (const type of ['keyDown', 'char', 'keyUp']) webContents.sendInputEvent({ type, keyCode });
    }, keys);
  }

  text(selector) {
    return this.page
      .locator(selector)
      .allInnerTexts()
      .then((texts) => texts.join('\n').replaceAll('\u00a0', ' '));
  }

  connected() {
    return this.page.waitForSelector('.link-state.open');
  }

  logPath(name = 'run1.log') {
    return join(this.home, 'Documents', 'bodeterm', name);
  }

  log(name) {
    return existsSync(this.logPath(name)) ? readFileSync(this.logPath(name)) : Buffer.alloc(0);
  }

  /** The markers drawn in the magnitude panel of the Bode plot. */
  bodePoints() {
    return this.page.locator('.canvas[aria-label^="Frequency response"] .subplot.xy .point');
  }

  async tableRows() {
    await this.showTab('Table');
    await this.page.waitForSelector('table.numbers');
    return this.page.$$eval('table.numbers tbody tr', (rows) =>
      rows.map((row) => [...row.cells].slice(1).map((cell) => cell.textContent)),
    );
  }

  /** Drops files from disk through Chromium's own drag machinery. */
  async drop(files) {
    const session = await this.page.context().newCDPSession(this.page);
    const drag = { x: 600, y: 300, data: { items: [], files, dragOperationsMask: 1 } };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, ...drag });
    await session.detach();
  }

  /** Native dialogs cannot be driven, so they alone are replaced, by the user's answer. */
  answerDialogs(path) {
    return this.app.evaluate(({ dialog }, answer) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [answer] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: answer });
    }, path);
  }
}
