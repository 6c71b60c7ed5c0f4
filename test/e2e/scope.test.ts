import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { PtyBoard } from '../support/pty-board';
import { rowsOf, STREAMS } from '../support/streams';
import { AppWindow } from '../support/window';

let board;
let window;
beforeAll(async () => {
  board = await new PtyBoard().plugIn();
  window = await AppWindow.open(['-serial', board.path]);
  await window.resize(1024, 640);
  await window.connected();
});
afterAll(async () => {
  await window?.close();
  await board?.unplug();
});

const currentTab = () => window.text('[role="tab"][aria-selected="true"]');
const shown = (selector) =>
  expect.poll(async () => (await window.text(selector)).replace(/\s+/g, ' ').trim(), { timeout: 20_000 });

async function saved(button, name) {
  const path = join(window.home, name);
  await window.answerDialogs(path);
  await window.button(button).click();
  await shown('.banner').toContain(name);
  return readFileSync(path);
}

it('turns to bare numbers by itself, and fits and passes axe with eight channels', async () => {
  await board.send(`4,5\r\n${rowsOf(STREAMS.eight, 100, 0, 500)}`);
  await shown('.figures').toContain('Samples 500');
  expect(await currentTab()).toBe('Scope');
  await shown('.verdict h2').toBe('Time of arrival');
  await window.button('Cursors').click();
  await window.button('Spectrum').click();
  await window.page.waitForSelector('.spectra canvas');
  await window.page.evaluate(axe.source);
  for (const theme of ['light', 'dark']) {
    await window.setTheme(theme);
    const { violations } = await window.page.evaluate(() =>
      globalThis.axe.run({ resultTypes: ['violations'] }),
    );
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  }
  const scrolling = await window.page.$$eval('.panel, .channels, .scope', (all) =>
    all
      .filter((own) => own.scrollHeight > own.clientHeight || own.scrollWidth > own.clientWidth)
      .map((own) => own.className),
  );
  expect(scrolling).toEqual([]);
});

it('lets s stop a sweep from a cursor', async () => {
  await window.showTab('Scope');
  await window.page.getByRole('slider', { name: 'Cursor A' }).focus();
  await board.send('Go!\r\nMax command 100\r\n');
  await window.page.waitForSelector('text=Trial 1');
  await window.pressKeys(['s']);
  await expect.poll(() => board.received).toContain('s');
  await board.send('Sweep stopped\r\n');
  expect(await currentTab()).toBe('Scope');
});

it('opens a file of bare numbers unasked, exports it, and analyses it at a stated rate', async () => {
  const angle = (k) => (2 * Math.PI * 5 * k) / 200;
  const rows = Array.from(
    { length: 801 },
    (_, k) =>
      `7,${(20 * Math.sin(angle(k) - Math.PI / 4)).toFixed(3)},${(80 * Math.sin(angle(k))).toFixed(3)}`,
  );
  writeFileSync(join(window.home, 'bare.txt'), `Simulated data\n${rows.join('\n')}`);
  await window.showTab('Bode');
  await window.drop([join(window.home, 'bare.txt')]);
  await shown('.channels tbody').toMatch(/^column 1 7 7 7 column 2 −20 20 \S+ column 3 −80 80 /);
  await window.page.locator('.time-source select').selectOption('rate');
  await window.page.getByLabel('Hz').fill('200');
  await window.page.keyboard.press('Enter');
  await shown('.figures').toContain('4.000 s');

  const csv = (await saved('CSV', 'out.csv')).toString().trimEnd().split('\r\n');
  expect(csv.slice(0, 2)).toEqual([
    '# Simulated data',
    'Time by the stated rate (s),column 1,column 2,column 3',
  ]);
  expect([csv.length, csv[12]]).toEqual([803, '0.05,7,14.142,80']);
  expect((await saved('PNG', 'out.png')).readUInt32BE(16)).toBe(2700);

  await window.button('Analyse…').click();
  await window.page.locator('.analyse-form select').selectOption({ label: 'column 3' });
  await window.button('Make a run').click();
  await shown('.runs').toContain('simulated');
  const [row] = await window.tableRows();
  const numbers = row.map((cell) => Number(Number.parseFloat(cell).toPrecision(3)));
  expect(numbers).toEqual(expect.arrayContaining([5, 0.25, 45]));
  expect(window.pageErrors).toEqual([]);
});
