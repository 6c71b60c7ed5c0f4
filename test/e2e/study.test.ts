import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { json } from '../support/cli';
import { PtyBoard } from '../support/pty-board';
import { scratch } from '../support/scratch';
import { bytesOf, sweepBytes, sweepTrials } from '../support/sweep';
import { AppWindow } from '../support/window';

const HZ = [1.1, 1.7, 2.6, 3.9, 5.3, 7.1, 9.4];
const home = scratch({ 'run5.log': sweepBytes(HZ, { volts: (k) => (k < 6 ? 7.3 : 4) }) });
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

it('fits a model that follows a live sweep', async () => {
  const trials = sweepTrials(HZ, { volts: 8.2 });
  await window.showTab('Model');
  await board.send(bytesOf(trials.slice(0, 2).flat()));
  await expect.poll(() => window.text('.empty')).toContain('needs usable points at 3 or more');
  await board.send(bytesOf(trials.slice(2).flat()));
  await window.page.getByText('Details').click();
  await expect
    .poll(() => window.text('.panel'))
    .toMatch(/gain K\s+0\.0(80|79)\d+ ± .*rad\/s per command unit[\s\S]*7 points/);
  expect(await window.text('.verdict')).toContain('Good fit');
  expect(await window.page.locator('.formula mfrac').count()).toBe(1);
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
  await expect.poll(() => window.text('.panel')).toContain('ends too soon');
  await type('0.08/(s (0.05 s + 1))');
  await expect.poll(() => window.text('figcaption')).toContain('typed');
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
  await window.page.getByRole('radio', { name: /frequency/i }).check({ force: true });
  expect(await plot('Battery against frequency').textContent()).toMatch(/7 V: recharge.*6\.2 V: collapse/);
});

it('opens on sound gains, follows a slider, and says when typed gains are unstable', async () => {
  const stored = () => JSON.parse(readFileSync(join(home, 'config/settings.json'), 'utf8')).view.gains;
  await window.showTab('Design');
  await expect.poll(() => window.text('.verdict')).toContain('Stable');
  await plot('Step response').waitFor();
  const before = await window.text('.figures');
  const slider = window.page.getByLabel('Kp slider');
  await slider.hover();
  await window.page.mouse.down();
  await slider.hover({ position: { x: 20, y: 10 } });
  await expect.poll(() => window.text('.figures')).not.toBe(before);
  expect(stored()).toEqual([]);
  await window.page.mouse.up();
  await expect.poll(stored).toHaveLength(1);
  const { kp } = stored()[0].pid;
  await slider.press('ArrowRight');
  await expect.poll(() => stored()[0].pid.kp).toBeGreaterThan(kp);

  await window.page.getByText('Details').click();
  await window.page.getByText('Tick, limit and targets').click();
  await window.page.getByLabel('Crossover (Hz)').fill('4');
  await window.button('Find gains for these').click();
  await expect
    .poll(() => window.text('[aria-label="Margins"]'))
    .toMatch(
      /Model, continuous\s+Phase: 60\.0° at 4 Hz[\s\S]*worst run\s+Phase: \d+\.\d° at [\d.]+ Hz, run\d right/,
    );
  expect(await window.text('pre')).toMatch(/encoder counts, 1560 a turn:\ncommand = [\d.]+ \* e/);
  await window.page.getByLabel('Ki', { exact: true }).fill('90000');
  await window.page.keyboard.press('Enter');
  await expect.poll(() => window.text('.verdict.bad')).toContain('Unstable');
});

it('copies a plot as an image', async () => {
  await window.button('Copy').first().click();
  await expect.poll(() => window.text('.banner.done')).toContain('Copied the plot');
  const hasImage = ({ clipboard }) =>
    clipboard.readImage ? clipboard.readImage().getSize().width === 2700 : clipboard.has('image/png');
  expect(await window.app.evaluate(hasImage)).toBe(true);
});

it('finds the same model from the command line', () => {
  expect(json(['fit', 'run5.log', '--model', 'auto'], home).outputs[0]).toMatchObject({
    model: 'motor',
    parameters: { gain: expect.closeTo(0.08, 3), timeConstantS: expect.closeTo(0.05, 3) },
  });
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
  // A run shows its own colour only beside another.
  await window.page.getByLabel('Show run1').check();
  await expect
    .poll(() =>
      window.page.locator('.point').evaluateAll((points) => points.map((point) => point.style.fill)),
    )
    .toContain('rgb(213, 94, 0)');
});

it('gives gains that were stored with no plant to the files that were open with them, and to no others', async () => {
  await window.close();
  const folder = scratch({ 'old.log': sweepBytes(HZ), 'new.log': sweepBytes(HZ) });
  const runs = [{ own: 'old', colour: 0, hidden: false, excluded: [], name: null }];
  const settings = {
    view: { model: 'motor', pid: { kp: 400, ki: 100, kd: 12 } },
    workspace: [{ paths: [join(folder, 'old.log')], runs }],
  };
  window = await AppWindow.open([], { home: folder, settings });
  await plot('Frequency response').waitFor();
  await window.showTab('Design');
  const kp = () => window.page.getByLabel('Kp', { exact: true }).inputValue();
  await expect.poll(kp).toBe('400');
  await window.drop([join(folder, 'new.log')]);
  await window.page.getByLabel('Show old').uncheck();
  await expect.poll(kp).not.toBe('400');
});
