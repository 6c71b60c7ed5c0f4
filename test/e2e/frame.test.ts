import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { numbersIn } from '../support/cli';
import { PtyBoard } from '../support/pty-board';
import { scratch } from '../support/scratch';
import { bytesOf, framed, sweepBytes, sweepTrials, truth, WHEELS } from '../support/sweep';
import { AppWindow } from '../support/window';

const HZ = [1.1, 1.7, 2.6, 3.9, 5.3, 7.1, 9.4];
const steps = Array.from({ length: 900 }, (_, i) => [2000 * i, i, i, i < 400 ? 0 : 90]);
const home = scratch({
  'good.log': sweepBytes(HZ),
  'tired.log': sweepBytes(HZ, { volts: (k) => (k < 4 ? 7.3 : 6.6) }),
  'twice.log': sweepBytes([...HZ, ...HZ], { volts: (k) => (k < 7 ? 8 : 7.5) }),
  'step.csv': `time_ms,pwm,position\n${steps.map(([us, count, , command]) => [us / 1000, command, count]).join('\n')}\n`,
});
let window;
const layout = () => window.page.$eval('.canvas', (plot) => structuredClone(plot.layout));
const open = async (name) => {
  await window.drop([join(home, name)]);
  await window.button(`Remove ${name.replace(/\..*/, '')}`).waitFor();
  await window.settled();
};
beforeAll(async () => {
  window = await AppWindow.open([], { home });
  await window.resize(1366, 728);
});
afterAll(() => window?.close());

/** The labels and titles of axes that are cut off by anything around them, or run into each other. */
function faultsOfAxes() {
  return window.page.$$eval('.canvas', (plots) =>
    plots.flatMap((plot) => {
      const texts = [...plot.querySelectorAll('[class*="tick"] > text, [class^="g-"][class$="title"] text')];
      const boxes = texts.map((text) => text.getBoundingClientRect());
      const faults = texts.length < 6 ? ['too few labels'] : [];
      boxes.forEach((box, k) => {
        for (let around = plot; around; around = around.parentElement) {
          const { left, right, top, bottom } = around.getBoundingClientRect();
          if (box.left < left - 1 || box.right > right + 1 || box.top < top - 1 || box.bottom > bottom + 1)
            faults.push(`${texts[k].textContent} is outside ${around.className}`);
        }
        const met = boxes.findIndex(
          (other, i) =>
            i < k &&
            other.left + 2 < box.right &&
            box.left + 2 < other.right &&
            other.top + 3 < box.bottom &&
            box.top + 3 < other.bottom,
        );
        if (met >= 0) faults.push(`${texts[k].textContent} runs into ${texts[met].textContent}`);
      });
      return faults;
    }),
  );
}

it('offers three ways to begin, with the terminal folded', async () => {
  expect(await window.text('.way b')).toBe('Connect a board\nTry the simulated robot\nOpen a file');
  await window.button('Show the terminal').waitFor();
});

it('calls a clean sweep clean, in a colour for each wheel, and a run with no points changes nothing', async () => {
  await open('good.log');
  const look = async () => [
    await window.text('.verdict.good'),
    await window.text('.canvas'),
    await window.bodePoints().evaluateAll((all) => all.map((point) => point.style.fill)),
  ];
  const alone = await look();
  expect([alone[0], new Set(alone[2]).size]).toEqual(['7 clean trials', 2]);
  await open('step.csv');
  expect(await look()).toEqual(alone);
  await window.button('Remove step').click();
});

it("states a trial's own answer, over a small plot of an even clock", async () => {
  await window.showTab('Trial');
  await window.settled();
  const [hz, , ratio, lag] = (await window.text('.figures b')).split('\n').map(Number.parseFloat);
  expect([hz, ratio / truth(WHEELS[0], 9.4).magnitude]).toEqual([9.4, expect.closeTo(1, 1.5)]);
  expect(lag).toBeCloseTo(truth(WHEELS[0], 9.4).lagDeg, -0.3);
  const [from, to] = (await layout()).yaxis3.domain;
  expect([
    to - from < 0.12,
    (await window.page.locator('.y3tick').allTextContents()).filter(Boolean),
  ]).toEqual([true, ['2']]);
  await window.showTab('Bode');
});

it('keeps legible ticks in a deep zoom, and saves the plot as zoomed', async () => {
  await window.settled();
  for (let times = 0; times < 2; times++) {
    const { x, y, width, height } = await window.page.locator('.nsewdrag').first().boundingBox();
    await window.page.mouse.move(x + 0.4 * width, y + 0.4 * height);
    await window.page.mouse.down();
    await window.page.mouse.move(x + 0.55 * width, y + 0.6 * height, { steps: 4 });
    await window.page.mouse.up();
    await window.settled();
  }
  const ticks = await window.page.locator('.xtick').allTextContents();
  expect(ticks.at(-1) / ticks[0]).toBeLessThan(1.1);
  expect(Math.min(ticks.length, await window.page.locator('.ytick').count())).toBeGreaterThan(2);
  expect(await faultsOfAxes()).toEqual([]);
  await window.answerDialogs(join(home, 'zoomed.svg'));
  await window.button('Save SVG').click();
  await window.button('Open folder').waitFor();
  const saved = [
    ...readFileSync(join(home, 'zoomed.svg'), 'utf8').matchAll(/class="xtick"><text[^>]*>([\d.]+)</g),
  ];
  expect(saved.at(-1)[1] / saved[0][1]).toBeLessThan(1.1);
  await window.button('Dismiss').click();
  await window.page
    .locator('.nsewdrag')
    .first()
    .dblclick({ position: { x: 30, y: 150 } });
  await expect.poll(() => window.page.locator('.xtick').allTextContents()).toEqual(['1', '2', '5', '10']);
});

it('draws the fitted model through the points', async () => {
  await window.page.getByLabel('Draw the fitted model').click();
  const line = () =>
    window.page.$eval('.canvas', (plot) =>
      plot.data.find((trace) => trace.mode === 'lines' && trace.x.length > 1),
    );
  await expect.poll(line).toBeDefined();
  const { x, y } = await line();
  expect(y[100] / truth(WHEELS[0], x[100]).magnitude).toBeCloseTo(1, 2);
  await window.page.getByLabel('Draw the fitted model').click();
});

describe('with two runs, a banner and the terminal open', () => {
  beforeAll(async () => {
    await open('tired.log');
    await window.button('Show the terminal').click();
  });

  it.each(['Bode', 'Trial', 'Battery', 'Model', 'Design'])('has no axis out of sight in %s', async (name) => {
    await window.showTab(name);
    await window.page.locator('.canvas[aria-label]').first().waitFor();
    for (const size of [
      [1024, 640],
      [1366, 728],
    ]) {
      await window.resize(...size);
      await window.settled();
      expect(await faultsOfAxes()).toEqual([]);
    }
    const [plots, pane] = await Promise.all(
      ['.plots', '.plots-pane'].map((part) => window.page.locator(part).boundingBox()),
    );
    expect((plots.width * plots.height) / (pane.width * pane.height)).toBeGreaterThan(0.6);
    expect((await window.page.locator('.banner').boundingBox()).height).toBeLessThan(36);
  });

  it('draws flagged points over the rest, groups them by cause, and excludes them all', async () => {
    await window.showTab('Bode');
    await window.settled();
    expect(await window.text('.panel')).toMatch(
      /3 of 14 trials flagged[\s\S]*Low battery\s+3 trials, 5.3 to 9.4 Hz, in tired\. Recharge/,
    );
    const fills = await window
      .bodePoints()
      .evaluateAll((all) => all.map((point) => point.style.fill === 'none'));
    expect(fills).toEqual([...Array(22).fill(false), ...Array(6).fill(true)]);
    await window.button('Exclude all flagged').click();
    await expect.poll(() => window.text('.verdict.good h2')).toBe('11 clean trials');
    expect(await window.page.locator('.banner').count()).toBe(0);
    for (const name of ['good', 'tired']) await window.button(`Remove ${name}`).click();
  });
});

it('offers to make a second sweep a run of its own, and exports it as one', async () => {
  await open('twice.log');
  await window.button('Make it a run of its own').click();
  await expect.poll(() => window.text('.runs')).toMatch(/twice\s+7 trials\s+twice-2\s+7 trials/);
  await window.answerDialogs(home);
  await window.menu('export');
  await window.page.getByRole('button', { name: /^twice.2\/$/ }).click();
  await window.button('Open folder').waitFor();
  const listing = readFileSync(join(home, 'twice_2-export/twice_2/files.txt'), 'utf8');
  expect(numbersIn(listing).map(([, hz, volts]) => [hz, volts])).toEqual(HZ.map((hz) => [hz, 7.5]));
});

it('comes back with its size, its theme and the split', async () => {
  await window.menu('settings');
  await window.page.getByRole('tab', { name: 'Appearance' }).click();
  await window.page.getByLabel('Theme').selectOption('dark');
  await window.resize(1100, 700);
  await expect
    .poll(() => JSON.parse(readFileSync(join(home, 'config/settings.json'), 'utf8')).window?.width)
    .toBe(1100);
  expect(window.pageErrors).toEqual([]);
  await window.close();
  window = await AppWindow.open([], { home });
  await window.button('Remove twice-2').click();
  await window.button('Remove twice').click();
  expect(
    await window.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize()),
  ).toEqual([1100, 700]);
  expect(await window.page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches)).toBe(true);
});

it('holds the axes still from the first live point on, and makes Go and Stop stand out in turn', async () => {
  const board = await new PtyBoard().plugIn();
  await window.page.getByLabel('Port').selectOption({ label: 'Type a path or address…' });
  await window.page.keyboard.type(`${board.path}\n`);
  await window.page.waitForSelector('.motor.go');
  await window.button('Hide the terminal').waitFor();
  const ranges = [];
  for (const [k, trial] of sweepTrials([1, 3.1, 14]).entries()) {
    await board.send(bytesOf([...trial, framed(1, [])[0]]));
    await expect.poll(() => window.bodePoints().count()).toBe(2 * (k + 1));
    const { xaxis, yaxis, yaxis2 } = await layout();
    ranges.push([xaxis.range, yaxis.range, yaxis2.range]);
    expect(await faultsOfAxes()).toEqual([]);
  }
  expect(ranges).toEqual([ranges[0], ranges[0], ranges[0]]);
  await window.page.waitForSelector('.motor.stop');
  await board.unplug();
});
