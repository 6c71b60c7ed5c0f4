import axe from 'axe-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch';
import { sweepBytes } from '../support/sweep';
import { AppWindow } from '../support/window';

let window;
beforeAll(async () => {
  const home = scratch({
    'run9.log': sweepBytes([1.3, 2, 4, 6, 9], { volts: 6.8 }),
    'odd.csv': `time,a,b\n${'1.5,2,3\n'.repeat(20)}`,
  });
  const settings = { defaults: { simulationSpeed: 200 }, view: { pid: { kp: 500, ki: 900, kd: 9 } } };
  window = await AppWindow.open(['-serial', 'simulated', 'run9.log'], { home, settings });
  await window.resize(1024, 640);
  await window.connected();
  await window.button('Go').click();
  await window.page.locator('.runs', { hasText: '24 trials' }).waitFor();
  await window.page.evaluate(axe.source);
});
afterAll(() => window?.close());

async function expectAccessible() {
  const { violations, passes } = await window.page.evaluate(() =>
    globalThis.axe.run({ resultTypes: ['violations'] }),
  );
  expect(
    violations.flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    ),
  ).toEqual([]);
  expect(passes.map(({ id }) => id)).toContain('color-contrast');
  expect(
    await window.page.evaluate(
      () => document.body.scrollWidth <= innerWidth && document.querySelector('.toolbar').offsetHeight < 50,
    ),
  ).toBe(true);
}

describe.each(['light', 'dark'])('in the %s theme at 1024 x 640, axe finds no fault in', (theme) => {
  beforeAll(() => window.setTheme(theme));

  it.each(['Bode', 'Trial', 'Table', 'Battery', 'Model', 'Design'])('the %s view', async (name) => {
    await window.showTab(name);
    await window.page
      .locator(name === 'Table' ? 'table' : '.canvas[aria-label]:visible')
      .first()
      .waitFor();
    await expectAccessible();
  });

  it.each(['settings', 'sessions', 'export', 'event-log', 'server', 'Stepped sine', 'odd.csv'])(
    'the dialog for %s',
    async (name) => {
      if (name === 'Stepped sine') await window.measure(name);
      else if (name === 'odd.csv') await window.drop([`${window.home}/${name}`]);
      else await window.menu(name);
      await window.page.waitForSelector('dialog');
      await expectAccessible().finally(() => window.page.keyboard.press('Escape'));
      await window.page.waitForSelector('dialog', { state: 'detached' });
    },
  );
});

it('can be left by keyboard from the terminal, which keeps Tab for the board', async () => {
  const focused = () =>
    window.page.evaluate(
      () => document.activeElement.getAttribute('aria-label') ?? document.activeElement.textContent,
    );
  await window.showTab('Bode');
  await window.page.locator('.xterm-helper-textarea').focus();
  await window.pressKeys(['F6']);
  await expect.poll(focused).toBe('Bode');
  await window.page.keyboard.press('ArrowRight');
  await expect.poll(focused).toBe('Scope');
  expect(window.pageErrors).toEqual([]);
});
