import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { PtyBoard } from '../support/pty-board';
import { bytesOf, framed, trialRows } from '../support/sweep';
import { AppWindow } from '../support/window';

const PLAN = 'band 1.00 15.00 count 24 pace ratio order up amplitude 100 wait 1.00 cycle 20';
const WANTED = 'band 2.00 4.00 count 2 pace ratio order down amplitude 100 wait 1.00 cycle 20';
let board, window;
beforeAll(async () => {
  board = await new PtyBoard().plugIn();
  window = await AppWindow.open(['-serial', board.path]);
  await window.connected();
});
afterAll(async () => {
  await window?.close();
  await board.unplug();
});

it('stays a plain terminal with another sketch', async () => {
  await board.send('sinusoids version 1\r\n');
  await expect.poll(() => window.text('.xterm-rows')).toContain('sinusoids');
  expect(await window.button('Measure').count()).toBe(0);
});

it('offers the form to our sketch, and starts only once the board has taken the plan', async () => {
  await board.send(bytesOf(['bodeterm sweep 1', `Plan: ${PLAN}`]));
  await window.measure('Stepped sine');
  const fill = async (label, text) => {
    await window.page.getByLabel(label).fill(text);
    await window.page.keyboard.press('Tab');
  };
  await fill('Lowest frequency', '20');
  await expect.poll(() => window.text('dialog')).toContain('lower frequency first');
  await fill('Lowest frequency', '2');
  await fill('Highest frequency', '4');
  await fill('Number of frequencies', '2');
  await fill('Amplitude', '999');
  await expect
    .poll(() => window.text('dialog'))
    .toContain('Amplitude (of 255): Give a whole number from 10 to 255');
  expect(await window.button('Start').isDisabled()).toBe(true);
  await fill('Amplitude', '100');
  await window.page.getByLabel('Direction').selectOption('down');
  // 20 cycles at 4 Hz and at 2 Hz, each after 1.25 s of rest and settling.
  await expect.poll(() => window.text('dialog')).toContain('about 18 s');
  await window.button('Start').click();
  await expect.poll(() => board.received).toBe(`:${WANTED}\r`);
  await board.send(`Plan: ${WANTED}\r\n`);
  await expect.poll(() => board.received).toBe(`:${WANTED}\rg`);
});

it('shows progress with the time left, and measures a flagged point again', async () => {
  await board.send(bytesOf(['Trial 1 of 2', ...framed(4, trialRows(4).toSpliced(500, 50)), 'Trial 2 of 2']));
  await expect.poll(() => window.text('.status-bar')).toMatch(/Trial 2 of 2[\s\S]*\b(1[01]|\d) s left/);
  expect(
    await window.page.getByRole('progressbar', { name: 'Sweep' }).evaluate((bar) => bar.value),
  ).toBeGreaterThan(6.2 / 17.5);
  await board.send('Sweep done.\r\n');
  board.received = '';
  await window.showTab('Table');
  await window.button('Measure again').click();
  await expect.poll(() => board.received).toBe(':one 4.00\r');
  await board.send(bytesOf(['Trial 1 of 1', ...framed(4, trialRows(4, { startUs: 2e7 }))]));
  await window.page.waitForSelector('.canvas[aria-label="Trial: run1 f04x0_2"]');
  expect(await window.text('.verdict')).toBe('Clean trial');
});

it('asks before measuring again on a flat battery', async () => {
  await board.send(bytesOf(['Current voltage 4.01 487', 'Sweep stopped.']));
  board.received = '';
  await expect.poll(() => window.text('.banner.alarm')).toContain('4.01 V');
  await window.button('Measure again').click();
  await expect.poll(() => window.text('dialog')).toContain('It last read 4.01 V');
  expect(board.received).toBe('');
  await window.button('Run anyway').click();
  await expect.poll(() => board.received).toBe(':one 4.00\r');
  await board.send(bytesOf(['Current voltage 8.00 971', 'Sweep done.']));
});

it('calls a start off when Esc comes before the board has taken the plan', async () => {
  board.received = '';
  await window.measure('Stepped sine');
  await window.page.getByLabel('Direction').selectOption('up');
  await window.button('Start').click();
  await expect.poll(() => board.received).toMatch(/\r$/);
  await window.pressKeys(['Escape']);
  await board.send(
    bytesOf([`Plan: ${WANTED.replace('down', 'up')}`, 'Warning: the left B line never moves.']),
  );
  await expect.poll(() => window.text('.banner')).toContain('The board says: the left B line never moves.');
  await window.button('Disconnect').click();
  await window.button('Connect').waitFor();
  expect(board.received).toMatch(/\rs$/);
});

it('saves a copy of the sketch in a folder that the Arduino IDE opens', async () => {
  await window.answerDialogs(window.home);
  await window.menu('save-sketch');
  await window.page.waitForSelector('.banner.done');
  const saved = join(window.home, 'bodeterm-sketch');
  expect(readdirSync(saved)).toEqual(['Bodeterm.zip', 'OneMotor', 'ResistorCapacitor', 'Tumbller']);
  expect(readdirSync(join(saved, 'Tumbller', 'src'))).toEqual(readdirSync('firmware/src'));
  expect(readFileSync(join(saved, 'Tumbller', 'Tumbller.ino'), 'utf8')).toContain(
    '#include "src/Bodeterm.h"',
  );
});
