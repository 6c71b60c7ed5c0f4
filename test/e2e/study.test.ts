import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { bodeterm, json } from '../support/cli';
import { PtyBoard } from '../support/pty-board';
import { scratch } from '../support/scratch';
import { bytesOf, sweepBytes, sweepTrials } from '../support/sweep';
import { AppWindow } from '../support/window';

const HZ = [1.1, 1.7, 2.6, 3.9, 5.3, 7.1, 9.4];
const home = scratch({ 'run5.log': sweepBytes(HZ, { volts: (k) => (k < 6 ? 7.3 : 4) }) });
const hashOf = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');
const plot = (title) => window.page.locator(`.canvas[aria-label^="${title}"]`);
const clipboardText = () => window.app.evaluate(({ clipboard }) => clipboard.readText());
let board, window;
beforeAll(async () => {
  board = await new PtyBoard().plugIn();
  window = await AppWindow.open(['-serial', board.path], { home });
  await window.connected();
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
      drawn: [...document.querySelectorAll('figure')].filter((figure) => figure.querySelector('.trace')).map(({ id }) => id),
      images: document.querySelectorAll('img').length,
    })`);
    viewer.destroy();
    return { ...seen, requests: asked.length };
  }, path);
}

it('fits a model that follows a live sweep', async () => {
  const trials = sweepTrials(HZ, { volts: 8.2 });
  await window.showTab('Model');
  await board.send(bytesOf(trials.slice(0, 2).flat()));
  await expect.poll(() => window.text('.warnings')).toContain('needs usable points at 3 or more');
  await board.send(bytesOf(trials.slice(2).flat()));
  await expect
    .poll(() => window.text('.card'))
    .toMatch(/gain K\s+0\.0(80|79)\d+ ± .*rad\/s per command unit[\s\S]*7 points/);
  await plot('Residuals at 8 V').waitFor();
  await window.button('MATLAB').first().click();
  await expect
    .poll(clipboardText)
    .toMatch(/^G = tf\(\[0\.0(80|79)\d+\], \[0\.0(50|49)\d+, 1, 0\], 'InputDelay', 0\.00(19|20)/);
});

it('draws a typed transfer function, or says what is wrong with it', async () => {
  const type = async (text) => {
    await window.page.getByLabel('Also draw').fill(text);
    await window.page.keyboard.press('Enter');
  };
  await type('1/(s+');
  await expect.poll(() => window.text('.warnings')).toContain('ends too soon');
  await type('0.08/(s (0.05 s + 1))');
  await expect.poll(() => plot('Model').locator('.legendtext').allTextContents()).toContain('typed');
});

it('narrows the spread between two runs by normalising, and plots their batteries', async () => {
  await window.drop([join(home, 'run5.log')]);
  await window.showTab('Bode');
  const spread = () =>
    plot('Frequency response').evaluate(
      (element) => element.data.find((trace) => trace.yaxis === 'y3')?.y[0],
    );
  await expect.poll(spread).toBeCloseTo((100 * 0.45) / 7.75, 0);
  await window.page.getByLabel('Normalise to').click();
  await expect.poll(spread).toBeLessThan(0.5);
  expect(await window.text('.remark')).toContain("1 trial after the battery's collapse left out");
  await window.showTab('Battery');
  await expect.poll(() => plot('Battery against time').locator('.point').count()).toBe(14);
  expect(await plot('Battery against frequency').textContent()).toMatch(/7 V: recharge.*6\.2 V: collapse/);
});

it('suggests gains, shows their margins, and says when typed ones are unstable', async () => {
  await window.showTab('Design');
  await window.page.getByLabel('Crossover (Hz)').fill('4');
  await window.button('Suggest').click();
  await expect
    .poll(() => window.text('table.words'))
    .toMatch(/Model, continuous\s+60\.0° at 4 Hz[\s\S]*worst run\s+\d+\.\d° at [\d.]+ Hz, run\d right/);
  expect(await window.text('pre')).toMatch(/encoder counts, 1560 a turn:\ncommand = [\d.]+ \* e/);
  for (const title of ['Open loop', 'Nyquist', 'Step response']) await plot(title).waitFor();
  await window.page.getByLabel('Ki', { exact: true }).fill('90000');
  await window.page.keyboard.press('Enter');
  await expect.poll(() => window.text('.view .alarm')).toContain('unstable');
});

it('copies a plot as an image', async () => {
  await window.button('Copy').first().click();
  await expect.poll(() => window.text('.banner.done')).toContain('Copied the plot');
  const hasImage = ({ clipboard }) =>
    clipboard.readImage ? clipboard.readImage().getSize().width === 2700 : clipboard.has('image/png');
  expect(await window.app.evaluate(hasImage)).toBe(true);
});

it('exports every plot, and a report that opens with nothing else', async () => {
  await window.answerDialogs(home);
  await window.menu('export-all');
  await expect.poll(() => window.text('.banner.done'), { timeout: 90_000 }).toContain('Exported');
  const figures = [
    'bode',
    'model',
    'residuals',
    'loop',
    'nyquist',
    'step',
    'battery-frequency',
    'battery-time',
  ];
  expect(readdirSync(join(home, 'runs-export'))).toEqual(
    expect.arrayContaining(figures.flatMap((name) => [`${name}.png`, `${name}.svg`])),
  );
  const { text, drawn, requests } = await openReport(join(home, 'runs-export/report.html'));
  expect([drawn, requests]).toEqual([figures, 1]);
  for (const part of [
    hashOf(window.logPath()),
    hashOf(join(home, 'run5.log')),
    'The battery read 4.00 V',
    'Fit method',
    'unstable',
    'f09x4',
  ]) {
    expect(text).toContain(part);
  }
});

it('writes the same model and a report from the command line, with names as text', async () => {
  const name = '<img src=x> <!-- &amp;.log';
  const folder = scratch({ [name]: sweepBytes(HZ) });
  expect(json(['fit', name], folder).outputs[0]).toMatchObject({
    name: 'left',
    parameters: {
      gain: expect.closeTo(0.08, 3),
      timeConstantS: expect.closeTo(0.05, 3),
      delayS: expect.closeTo(0.002, 4),
    },
  });
  const words = ['report', name, '--out', 'r.html'];
  expect([bodeterm(words, folder).status, bodeterm(words, folder).status]).toEqual([0, 1]);
  const { text, drawn, images } = await openReport(join(folder, 'r.html'));
  expect([drawn.length, images, text.includes(name), text.includes(folder)]).toEqual([5, 0, true, false]);
});

it('brings back the open runs and choices at the next start', async () => {
  await window.button('Rename run5').click();
  await window.page.getByLabel('New name for run5').fill('tired');
  await window.page.keyboard.press('Enter');
  await window.page.getByLabel('Show run1').uncheck();
  await expect
    .poll(() => readFileSync(join(home, 'config/settings.json'), 'utf8'))
    .toContain('"hidden": true');
  expect(window.pageErrors).toEqual([]);
  await window.close();
  window = await AppWindow.open([], { home });
  await plot('Frequency response: tired, normalised to 8 V').waitFor();
  expect(await window.page.getByLabel('Show run1').isChecked()).toBe(false);
  expect(
    await window.page
      .locator('.point')
      .first()
      .evaluate((point) => point.style.fill),
  ).toBe('rgb(213, 94, 0)');
});
