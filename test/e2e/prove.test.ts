import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { SIMULATED_MOTORS } from '../../shared/simulation/robot';
import { bangBangS } from '../support/closed-loop';
import { AppWindow } from '../support/window';

let window;
afterAll(() => window?.close());

const figure = async (label) =>
  Number.parseFloat(await window.text(`.figures div:has(dt:text-is("${label}")) b`));
const verdict = () => window.text('.panel .verdict h2');

it('goes by clicks from Connect to a controller that is shown to work', async () => {
  window = await AppWindow.open(['-serial', 'simulated']);
  await window.connected();
  await window.measure('Quick');
  await window.page.locator('dialog .buttons button').last().click();
  await expect.poll(() => window.bodePoints().count()).toBe(22);
  await window.showTab('Model');
  await expect.poll(() => window.text('.panel')).toMatch(/friction/i);

  // A command that was left half typed must not spoil the app's own.
  await window.page.locator('.xterm').click();
  await window.page.keyboard.type(':cou');
  await window.showTab('Design');
  await window.button('Try it').click();
  await expect.poll(verdict).toBe('It moved as predicted');
  const counts = /Experiment: try[\s\S]*?Data\r\n([\s\S]*?)Motor stopped/
    .exec(window.log())[1]
    .trim()
    .split('\r\n')
    .map((row) => Number(row.split(' ')[1]));
  const loggedMs = 2 * (counts.findLastIndex((count) => Math.abs(count - counts[0] - 780) > 5) + 1);
  expect(await figure('Settled in')).toBe(loggedMs);
  expect(loggedMs).toBeLessThan(1300 * bangBangS({ ...SIMULATED_MOTORS[0], delayS: 0.001 }, 780, 8.3));
  expect(Math.abs((await figure('Predicted')) / loggedMs - 1)).toBeLessThan(0.15);

  await window.page.getByRole('textbox', { name: 'Move', exact: true }).fill('-300');
  await window.page.keyboard.press('Enter');
  await expect.poll(verdict).toBe('It settles, with good margins');
  await window.button('Try it').click();
  await expect.poll(() => window.text('.tries')).toMatch(/2: -300 ± 5[\s\S]*1: 780 ± 5/);
  await window.button('Measure margins').click();
  await expect.poll(() => figure('Measured margin')).toBeGreaterThan(30);

  const saved = async (name, save) => {
    await window.answerDialogs(join(window.home, name));
    await save();
    await expect.poll(() => readFileSync(join(window.home, name), 'utf8')).not.toBe('');
    return readFileSync(join(window.home, name), 'utf8');
  };
  const header = await saved('controller.h', () => window.button('Save the C header').click());
  const [, kp] = /:try 1 -300 5 \d+ ([\d.]+)/.exec(window.log());
  expect(header).toMatch(new RegExp(`simulated data[\\s\\S]*CONTROLLER_KP \\(${kp}`));
  const report = await saved('report.html', async () => {
    await window.menu('report');
    await window.button('Save as HTML').click();
  });
  expect(report).toMatch(
    new RegExp(`Tries on the rig[\\s\\S]*780 counts to within 5[\\s\\S]*?${loggedMs} ms`),
  );
  expect(window.pageErrors).toEqual([]);
});
