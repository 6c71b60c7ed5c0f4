import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { scratch } from '../support/scratch';
import { bytesOf, COUNTS_PER_RAD, framed, sweepBytes, trialRows, truth, WHEELS } from '../support/sweep';
import { table as samples } from '../support/tables';
import { AppWindow } from '../support/window';

const table = (hz) =>
  bytesOf([
    'a;b;c',
    ...trialRows(hz).map(([us, left, , u]) => `${u};${us / 1000};${left}`.replace('.', ',')),
  ]);
const HOSTILE = '<img src=x onerror=alert(1)> <a href=x>&amp;';
const home = scratch({
  'first.csv': table(2),
  'second.csv': table(5),
  'plotter.txt': samples(['pwm angle'], ({ u, y }) => `${u} ${(y + 700) % 700}`),
  'ticks.csv': bytesOf(['p,q,r', ...trialRows(2).map(([, left, , u], i) => `${u},${16 * i},${left}`)]),
  'fff9.txt': '1 0.01 -1.9 0.01 -2.0 8\n5 0.001 -2.6 0.001 -2.7 8\n',
  'rough.log': bytesOf(framed(3, trialRows(3, { extra: (s) => 200 * Math.exp(-s / 0.1) }), 6.5)),
  'run3.log': sweepBytes([2, 4]),
  [`${HOSTILE}.log`]: sweepBytes([6]),
  'long.log': Buffer.concat(Array(150).fill(sweepBytes([1, 2, 3, 4, 5, 6, 7, 8]))),
});
let window;
beforeAll(async () => {
  window = await AppWindow.open([], { home });
});
afterAll(() => window?.close());

async function dropAndRead(name, runName) {
  await window.drop([join(home, name)]);
  await window.showTab('Table');
  await window.page.getByRole('table', { name: `Results of ${runName}` }).waitFor();
  return window.tableRows();
}

it('asks about unknown columns once, and remembers the answer for that layout', async () => {
  await window.drop([join(home, 'first.csv')]);
  const dialog = window.page.getByRole('dialog');
  expect(await dialog.locator('tbody tr').first().innerText()).toMatch(/^39\s+5000/);
  const selects = dialog.locator('select');
  for (const [index, choice] of ['input', 'time', 'output', 'ms'].entries())
    await selects.nth(index).selectOption(choice);
  await window.button('Analyse').click();
  await expect.poll(() => window.text('.runs')).toContain('first');
  // The list names a file while it is still being read, and the run that opens last is the one on show.
  await window.button('Remove first').waitFor();
  const [[, hz, ratio]] = await dropAndRead('second.csv', 'second');
  expect(hz).toBe('5');
  expect(Number.parseFloat(ratio) / (COUNTS_PER_RAD * truth(WHEELS[0], 5).magnitude)).toBeCloseTo(1, 1.7);
});

it('draws the columns of a table with no time, and takes a rate and a wrap', async () => {
  await window.drop([join(home, 'plotter.txt')]);
  const dialog = window.page.getByRole('dialog');
  expect(await dialog.locator('figcaption').first().innerText()).toBe('-99.8 to 99.8');
  expect(await dialog.locator('polyline').count()).toBe(2);
  await dialog.getByLabel(/^pwm/).selectOption('input');
  await dialog.getByLabel(/^angle/).selectOption('output');
  expect(await window.button('Analyse').isDisabled()).toBe(true);
  await dialog.getByLabel('rows a second').fill('100');
  await dialog.getByLabel('Outputs wrap at').fill('700');
  await window.button('Analyse').click();
  await window.page.getByRole('table', { name: 'Results of plotter' }).waitFor();
  const [[, hz, ratio]] = await window.tableRows();
  expect([hz, Number.parseFloat(ratio)]).toEqual(['2', expect.closeTo(0.5, 3)]);
});

it('times the Scope as the user said that the file is timed', async () => {
  await window.drop([join(home, 'ticks.csv')]);
  const dialog = window.page.getByRole('dialog');
  for (const [index, choice] of ['input', 'time', 'output', 'ticks'].entries())
    await dialog.locator('select').nth(index).selectOption(choice);
  await dialog.getByLabel('Ticks a second').fill('8000');
  await window.button('Analyse').click();
  await window.button('Remove ticks').waitFor();
  await window.showTab('Scope');
  await expect.poll(() => window.text('.plots-pane')).toContain('From q, in ticks at 8000 Hz');
  expect(await window.text('.plots-pane')).toMatch(/3\.998\s*s/);
});

it("shows how it read an fff table's angles, and lets that be changed", async () => {
  const lag = async () => Number.parseFloat((await window.tableRows())[0][3]);
  await dropAndRead('fff9.txt', 'fff9');
  expect(await window.text('.table-head')).toContain('phase (negative is behind) in radians');
  expect(await lag()).toBeCloseTo(108.86, 1);
  await window.page.getByLabel('Its angles are in').selectOption('deg');
  await expect.poll(lag).toBeCloseTo(1.9, 3);
});

it('marks a flagged point, says why, shows what was left out, and excludes it', async () => {
  await dropAndRead('rough.log', 'rough');
  expect(await window.text('.banner')).toContain('Battery low in rough: 6.50 V');
  await window.button('f03x0').click();
  await window.page.waitForSelector('.canvas[aria-label="Trial: rough f03x0"] .shapelayer path');
  await window.page.getByText('Details').click();
  expect(await window.text('.panel')).toMatch(
    /Low battery\s+The battery read 6\.50 V[\s\S]*left out of the fit/,
  );
  expect(await window.text('.key')).toMatch(/fitted\s+left out/);
  const symbol = () =>
    window.page.$eval(
      '.canvas',
      (plot) => plot.data?.find((trace) => trace.customdata?.[0][0].includes('rough'))?.marker.symbol,
    );
  await window.showTab('Bode');
  await expect.poll(symbol).toBe('circle-open');
  await window.showTab('Table');
  await window.page.getByLabel('Use f03x0').uncheck();
  await window.showTab('Bode');
  await expect.poll(symbol).toBe('x-thin-open');
});

it('recomputes when the counts a turn or the names change', async () => {
  const ratio = async () => Number.parseFloat((await window.tableRows())[0][2]);
  await dropAndRead('run3.log', 'run3');
  await window.menu('settings');
  await window.showTab('Analysis');
  await window.page.getByLabel('Counts a wheel turn').fill('780');
  await window.page.getByLabel('First output').fill('port');
  await window.button('Done').click();
  await expect.poll(async () => (await ratio()) / truth(WHEELS[0], 2).magnitude).toBeCloseTo(2, 1.5);
  await expect.poll(() => window.text('thead')).toContain('port ratio');
});

it('shows markup in a name as text', async () => {
  await window.drop([join(home, `${HOSTILE}.log`)]);
  await window.showTab('Bode');
  await expect.poll(() => window.text('.runs .name')).toContain(HOSTILE);
  expect(await window.page.locator('img, .plots-pane a').count()).toBe(0);
});

it('shows the progress of a long read, and cancels it', async () => {
  await window.drop([join(home, 'long.log')]);
  await window.page.getByRole('progressbar', { name: 'Reading long.log' }).waitFor();
  await window.button('Cancel').dispatchEvent('click');
  await window.page.getByRole('progressbar').waitFor({ state: 'detached' });
  expect(await window.text('.runs')).not.toContain('long');
  expect(window.pageErrors).toEqual([]);
});
