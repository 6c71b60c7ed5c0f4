import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { PtyBoard } from '../support/pty-board';
import { scratch } from '../support/scratch';
import { bytesOf, framed, sweepBytes, trialRows, truth, WHEELS } from '../support/sweep';
import { AppWindow } from '../support/window';

const wheels = [WHEELS[0], { ...WHEELS[1], gain: -WHEELS[1].gain }];
const rightLagDeg = async (window) => Number.parseFloat((await window.tableRows())[0][5]);
const trueLagDeg = expect.closeTo(truth(WHEELS[1], 2).lagDeg, 0);

async function opened(words, options) {
  const window = await AppWindow.open(words, options);
  onTestFinished(() => window.close());
  return window;
}

it('offers to turn a backward wheel round, remembers that, and undoes it', async () => {
  const home = scratch({ 'run4.log': sweepBytes([2, 4], { wheels }) });
  const first = await opened([join(home, 'run4.log')], { home });
  await expect.poll(() => first.text('.banner')).toContain('In run4, right counts backwards');
  await first.button('Turn round').click();
  await expect.poll(() => rightLagDeg(first)).toEqual(trueLagDeg);
  expect(await first.text('.banner')).toBe('');
  const stored = () => JSON.parse(readFileSync(join(home, 'config', 'settings.json'), 'utf8'));
  await expect.poll(() => stored().workspace[0].runs[0].reversed).toEqual([1]);
  await first.close();

  const second = await opened([], { home });
  await expect.poll(() => rightLagDeg(second)).toEqual(trueLagDeg);
  await second.button('Undo').click();
  await expect.poll(() => second.text('.banner')).toContain('right counts backwards');
});

it('asks about the columns of a live stream, and turns its wheel round for later trials too', async () => {
  const board = await new PtyBoard().plugIn();
  onTestFinished(() => board.unplug());
  const trial = (hz) => {
    const rows = trialRows(hz, { wheels, startUs: hz * 1e7 });
    return bytesOf(
      framed(
        hz,
        rows.map(([t, left, right, u]) => [t, u, left, right]),
      ),
    );
  };
  const window = await opened(['-serial', board.path]);
  await window.connected();
  await board.send(trial(2));
  await window.button('Choose columns…').click();
  const selects = window.page.getByRole('dialog').locator('select');
  for (const [index, role] of ['time', 'input', 'output', 'output'].entries())
    await selects.nth(index).selectOption(role);
  await window.page.getByLabel('Counts a turn').fill('1560');
  await window.button('Analyse').click();
  await window.button('Turn round').click();
  await expect.poll(() => rightLagDeg(window)).toEqual(trueLagDeg);
  await board.send(trial(4));
  await expect
    .poll(async () => Number.parseFloat((await window.tableRows())[1]?.[5]))
    .toBeCloseTo(truth(WHEELS[1], 4).lagDeg, 0);
  expect([await window.text('.banner'), window.pageErrors]).toEqual(['', []]);
});
