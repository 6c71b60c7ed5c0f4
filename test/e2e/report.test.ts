import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { renderManual } from '../../build/manual';
import { keyNames, shortcuts } from '../../shared/app/shortcuts';
import { bodeterm } from '../support/cli';
import { PtyBoard } from '../support/pty-board';
import { scratch } from '../support/scratch';
import { sweepBytes } from '../support/sweep';
import { AppWindow } from '../support/window';

const HZ = [1.1, 1.7, 2.6, 3.9, 5.3, 7.1, 9.4];
const MARKUP = '<img src=x> </script><!-- &amp;';
const home = scratch({ 'run5.log': sweepBytes(HZ, { volts: (k) => (k < 6 ? 7.3 : 4) }) });
const hashOf = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');
const inDialog = (role, name) => window.page.locator('dialog').getByRole(role, { name, exact: true });
let board, window;
beforeAll(async () => {
  board = await new PtyBoard().plugIn();
  window = await AppWindow.open(['-serial', board.path], { home });
  await window.resize(1024, 640);
  await window.connected();
  await window.page.evaluate(axe.source);
});
afterAll(async () => {
  await window?.close();
  await board.unplug();
});

/** Opens a report in a bare window of its own that may load nothing but that file. */
function openReport(path) {
  return window.app.evaluate(async ({ BrowserWindow, session }, file) => {
    const own = session.fromPartition(file);
    const asked = [];
    own.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: asked.push(url) > 1 }));
    const viewer = new BrowserWindow({ show: false, webPreferences: { session: own } });
    await viewer.loadFile(file);
    const seen = await viewer.webContents.executeJavaScript(`({
      text: document.querySelector('main').innerText,
      drawn: [...document.querySelectorAll('figure > div')].filter((figure) => figure.querySelector('.trace')).map(({ id }) => id),
      images: document.querySelectorAll('img').length,
    })`);
    viewer.destroy();
    return { ...seen, requests: asked.length };
  }, path);
}

async function expectSoundDialog() {
  for (const theme of ['dark', 'light']) {
    await window.setTheme(theme);
    const { violations } = await window.page.evaluate(() =>
      globalThis.axe.run('dialog', { resultTypes: ['violations'] }),
    );
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  }
  const overflow = (box) => [box.scrollWidth - box.clientWidth, box.scrollHeight - box.clientHeight];
  expect(await window.page.locator('dialog').evaluate(overflow)).toEqual([0, 0]);
}

async function saveAs(format, name) {
  await window.answerDialogs(join(home, name));
  await window.button(`Save as ${format}`).click();
  await window.page.waitForSelector('dialog', { state: 'detached', timeout: 90_000 });
  return join(home, name);
}

describe('Help', () => {
  it('has no link that leads nowhere', () => {
    const { pages } = renderManual(join(__dirname, '../..'));
    const all = (pattern) =>
      pages.flatMap(({ html }) => [...html.matchAll(pattern)].map(([, found]) => found));
    const places = [...pages.map(({ name }) => name), ...all(/ id="([^"]+)"/g)];
    expect(places).toEqual(expect.arrayContaining(['sketch/commands', ...all(/href="manual:([^"]+)"/g)]));
  });

  it('opens on F1 from the terminal, and follows links without leaving the page', async () => {
    const address = window.page.url();
    await window.page.locator('.xterm-helper-textarea').focus();
    await window.pressKeys(['F1']);
    await inDialog('link', 'The command line').click();
    await expectSoundDialog();
    await window.page.locator('dialog a[href="manual:sketch/commands"]').first().click();
    const scrolled = () => window.page.locator('article').evaluate((page) => page.scrollTop);
    await inDialog('heading', 'Commands').waitFor();
    await expect.poll(scrolled).toBeGreaterThan(0);

    await window.app.evaluate(({ shell }) => {
      shell.openExternal = async (url) => void (globalThis.browsed = url);
    });
    await inDialog('link', 'The method').first().click();
    const outside = window.page.locator('dialog a[href^="https:"]').first();
    await outside.click();
    await expect
      .poll(() => window.app.evaluate(() => globalThis.browsed))
      .toBe(await outside.getAttribute('href'));
    await inDialog('link', 'Overview').click();
    await expect
      .poll(() =>
        window.page
          .locator('dialog img')
          .first()
          .evaluate((img) => img.naturalWidth),
      )
      .toBeGreaterThan(0);
    expect(window.page.url()).toBe(address);
  });

  it("lists the menus' own keys, with macOS's names there", async () => {
    await inDialog('link', 'Keys').click();
    await expectSoundDialog();
    const inMenus = await window.app.evaluate(({ Menu }) =>
      Menu.getApplicationMenu().items.flatMap(({ submenu }) =>
        submenu.items.flatMap((item) => item.accelerator ?? []),
      ),
    );
    const listed = await window.page.$$eval('.key-list dd', (all) =>
      all.map((keys) => [...keys.children].map((key) => key.textContent).join('+')),
    );
    if (process.platform !== 'darwin') expect(listed.sort()).toEqual([...inMenus, 'g', 's', 'Esc'].sort());
    const onMac = (wanted) =>
      keyNames(shortcuts(true).find(({ id }) => id === wanted).accelerator, true).join('');
    expect(['export', 'open-folder', 'full-screen'].map(onMac)).toEqual(['⌘E', '⇧⌘O', '⌃⌘F']);
  });

  it('opens an example that is labelled simulated', async () => {
    await inDialog('button', 'Open an example run').click();
    await expect.poll(() => window.bodePoints().count(), { timeout: 60_000 }).toBe(48);
    expect(await window.text('.runs')).toContain('example (simulated)');
  });
});

describe('the report', () => {
  it('keeps what the user wrote as text, remembers the author, and has no design unasked', async () => {
    await window.menu('report');
    for (const field of ['Title', 'Author', 'Notes'])
      await inDialog('textbox', field).fill(`${field} ${MARKUP}`);
    await expectSoundDialog();
    const { text, drawn, images } = await openReport(await saveAs('HTML', 'example.html'));
    for (const part of [
      `Title ${MARKUP}`,
      `Author ${MARKUP}`,
      `Notes ${MARKUP}`,
      'simulated data',
      '24 clean trials',
      'Figure 5.',
    ])
      expect(text).toContain(part);
    expect([images, drawn]).toEqual([
      0,
      ['bode', 'model', 'simulated', 'residuals', 'battery-frequency', 'battery-time'],
    ]);
    const stored = () => JSON.parse(readFileSync(join(home, 'config/settings.json'), 'utf8')).report;
    await expect.poll(stored).toEqual({ author: `Author ${MARKUP}` });
  });

  it('is printed to PDF during a capture, which loses nothing', async () => {
    const sweep = Buffer.from(sweepBytes(HZ, { volts: 8.2 }));
    await window.menu('report');
    const [path] = await Promise.all([saveAs('PDF', 'example.pdf'), board.send(sweep)]);
    const pdf = readFileSync(path, 'latin1');
    expect(pdf).toMatch(/^%PDF-/);
    expect(pdf.match(/\/Type \/Page\b/g).length).toBeGreaterThan(2);
    await expect.poll(() => window.log().subarray(-sweep.length).equals(sweep)).toBe(true);
    expect(await window.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length)).toBe(1);
  });

  it('is exported in both forms with every plot, and opens with nothing else', async () => {
    await expect.poll(() => window.page.getByLabel('Show example').isChecked()).toBe(false);
    await window.drop([join(home, 'run5.log')]);
    await window.page.getByLabel('Show run5').waitFor();
    await window.showTab('Design');
    await window.menu('export');
    await expectSoundDialog();
    await window.answerDialogs(home);
    await window.button('Export all').click();
    await expect.poll(() => window.text('.banner.done'), { timeout: 90_000 }).toContain('Exported');
    const figures = [
      'bode',
      'model',
      'simulated',
      'residuals',
      'loop',
      'nyquist',
      'step',
      'battery-frequency',
      'battery-time',
      'battery-spread',
      'battery-gain',
    ];
    expect(readdirSync(join(home, 'runs-export'))).toEqual(
      expect.arrayContaining(['report.pdf', ...figures.flatMap((name) => [`${name}.png`, `${name}.svg`])]),
    );
    const { text, drawn, requests } = await openReport(join(home, 'runs-export/report.html'));
    expect([drawn, requests]).toEqual([figures, 1]);
    const hashes = [window.logPath(), join(home, 'run5.log')].map(hashOf);
    for (const part of [
      ...hashes,
      'The battery read 4.00 V',
      'Recharge it',
      'Fit method',
      'Phase margin',
      'f09x4',
    ])
      expect(text).toContain(part);
    expect(window.pageErrors).toEqual([]);
  });

  it('keeps Stop within reach, as Help does', async () => {
    await window.button('Go').click();
    for (const name of ['report', 'help']) {
      await window.menu(name);
      await window.page.locator(`dialog[aria-label="${name}" i] .motor.stop`).waitFor();
    }
    await inDialog('button', 'Stop').click();
    await expect.poll(() => String(board.received)).toMatch(/gs+$/);
  });

  it('is written by the command line, which says how to get a PDF', async () => {
    const name = '<img src=x> <!-- &amp;.log';
    const folder = scratch({ [name]: sweepBytes(HZ) });
    const words = ['report', name, '--title', 'Lab 3', '--author', 'Group 4', '--notes', MARKUP, '--out'];
    const [first, again, pdf] = ['r.html', 'r.html', 'r.PDF'].map((out) => bodeterm([...words, out], folder));
    expect([first.status, again.status, pdf.status, existsSync(join(folder, 'r.PDF'))]).toEqual([
      0,
      1,
      2,
      false,
    ]);
    expect(pdf.stderr).toContain('File > Save Report');
    const { text, drawn, images } = await openReport(join(folder, 'r.html'));
    expect([drawn.length, images, text.includes(folder)]).toEqual([6, 0, false]);
    for (const part of [name, 'Lab 3', 'Group 4', MARKUP]) expect(text).toContain(part);
  });
});
