import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { numbersIn } from '../support/cli';
import { PtyBoard } from '../support/pty-board';
import { afterHeader, scratch } from '../support/scratch';
import { bytesOf, PROMPT, sweepTrials, truth, WHEELS } from '../support/sweep';
import { AppWindow } from '../support/window';

const FREQUENCIES = [1.3, 2.1, 4.4, 8.4];
const trials = sweepTrials(FREQUENCIES);

describe('a sweep from a board on a pseudo-terminal', () => {
  let board, window, liveTable;
  beforeAll(async () => {
    board = await new PtyBoard().plugIn();
    window = await AppWindow.open();
  });
  afterAll(async () => {
    await window?.close();
    await board.unplug();
  });

  it('connects to a typed port and sends g without Enter', async () => {
    expect(await window.page.title()).toContain('bodeterm');
    await window.page.getByLabel('Port').first().selectOption({ label: 'Type a path or address…' });
    await window.page.getByRole('textbox', { name: 'Path' }).fill(board.path);
    await window.button('Connect').click();
    await window.connected();
    await board.send(
      Buffer.concat([Buffer.of(0, 255, 128, 17, 19), bytesOf(['sinusoids version 1', PROMPT])]),
    );
    await expect.poll(() => window.text('.xterm-rows')).toContain('sinusoids version 1');
    await window.page.keyboard.type('g');
    await expect.poll(() => board.received).toBe('g');
  });

  it('draws points, and the running trial, before the sweep is over', async () => {
    await board.send(bytesOf([...trials[0], ...trials[1], ...trials[2].slice(0, 900)]));
    await expect.poll(() => window.bodePoints().count()).toBe(4);
    expect(await window.text('.status-bar')).toContain('Trial 3, 4.4 Hz');
    await window.showTab('Trial');
    await window.page.waitForSelector('.canvas[aria-label="Trial: run1 running"] .subplot.xy3 .js-line');
    await window.page.waitForSelector('.canvas[aria-label="Spectra: run1 running"] .js-line');
    await window.showTab('Bode');
  });

  it('keeps the zoom as more points come', async () => {
    const range = () => window.page.$eval('.canvas', (plot) => plot.layout.xaxis.range);
    const box = await window.page.locator('.canvas .nsewdrag').first().boundingBox();
    await window.page.mouse.move(box.x + 5, box.y + 40);
    await window.page.mouse.down();
    await window.page.mouse.move(box.x + box.width / 2, box.y + 42, { steps: 5 });
    await window.page.mouse.up();
    await expect.poll(async () => (await range())[1]).toBeLessThan(Math.log10(2));
    const zoomed = await range();
    await board.send(bytesOf([...trials[2].slice(900), ...trials[3]]));
    await expect.poll(() => window.page.$eval('.canvas', (plot) => plot.data[0].x.length)).toBe(4);
    expect(await range()).toEqual(zoomed);
  });

  it('logs exactly the bytes sent, after a one-line header', async () => {
    await expect.poll(() => afterHeader(window.log()).length).toBe(board.sent.length);
    expect(afterHeader(window.log()).equals(board.sent)).toBe(true);
    expect(window.log().toString('latin1')).toMatch(
      /^=~=~\S+ bodeterm log v1 \d{4}\.\d\d\.\d\d \S+ =~\S+\r\n/,
    );
  });

  it('shows the trial whose point is clicked', async () => {
    const { x, y, width, height } = await window.bodePoints().first().boundingBox();
    await window.page.mouse.move(x + width / 2, y + height / 2, { steps: 3 });
    await window.page.waitForSelector('.hovertext');
    await window.page.mouse.click(x + width / 2, y + height / 2);
    await window.page.waitForSelector('.canvas[aria-label="Trial: run1 f01x3"]');
  });

  it('gives the same table when the log is dropped back in during the capture', async () => {
    liveTable = await window.tableRows();
    expect(liveTable.map(([name]) => name)).toEqual(['f01x3', 'f02x1', 'f04x4', 'f08x4']);
    await window.drop([window.logPath()]);
    await window.page.getByRole('table', { name: 'Results of run1_2' }).waitFor();
    expect(await window.tableRows()).toEqual(liveTable);
    await window.button('Remove run1_2').click();
  });

  it('exports tables with the true response, the run directory, and labelled plots', async () => {
    const folder = join(scratch(), 'run1-export');
    await window.answerDialogs(join(folder, '..'));
    await window.button('Export').click();
    await window.button('Export all').click();
    await window.page.waitForSelector('.banner.done');
    const read = (name) => readFileSync(join(folder, name));

    const rows = numbersIn(read('fff1.txt').toString());
    expect(rows.map((row) => [row[0], row[5]])).toEqual(FREQUENCIES.map((hz) => [hz, 8]));
    for (const [hz, ...columns] of rows) {
      WHEELS.forEach((wheel, k) => {
        expect(columns[2 * k] / truth(wheel, hz).magnitude).toBeCloseTo(1, 1.7);
        expect(columns[2 * k + 1]).toBeCloseTo(truth(wheel, hz).lagDeg, 0);
      });
    }
    expect(read('fff1.csv').toString()).toMatch(
      /^frequency \(Hz\),left ratio \(rad per command unit\),left lag \(deg\)/,
    );
    expect(read('fff1.mat').toString('latin1')).toMatch(/^MATLAB 5\.0.*fff1/s);
    expect(readdirSync(join(folder, 'run1'))).toEqual(['f01x3', 'f02x1', 'f04x4', 'f08x4', 'files.txt']);
    expect(read('run1/f02x1').toString()).toBe(`${trials[1].slice(13, -2).join('\n')}\n`);
    expect(existsSync(join(folder, 'run1.m'))).toBe(true);

    const svg = read('bode.svg').toString();
    for (const text of [
      'Frequency response: run1',
      'Frequency (Hz)',
      '(rad per command)',
      'Phase (degrees)',
      'run1 right',
    ]) {
      expect(svg).toContain(text);
    }
    const picture = await window.app.evaluate(
      ({ nativeImage }, path) => {
        const image = nativeImage.createFromPath(path);
        const pixels = image.toBitmap();
        let blue = 0;
        for (let i = 0; i < pixels.length; i += 4)
          if (pixels[i] === 0xb2 && pixels[i + 1] === 0x72 && pixels[i + 2] === 0) blue++;
        return { ...image.getSize(), blue };
      },
      join(folder, 'bode.png'),
    );
    expect(picture).toMatchObject({ width: 2700, height: 1950 });
    // Sixteen markers of some hundred pixels each, in the run's colour.
    expect(picture.blue).toBeGreaterThan(16 * 150);
  });

  it('raises a banner with a Stop button when the battery is low', async () => {
    await board.send('Current voltage 6.85 832\r\n');
    const banner = window.page.locator('.banner.alarm');
    expect(await banner.innerText()).toContain('Battery low: 6.85 V');
    await banner.getByRole('button', { name: 'Stop' }).click();
    await expect.poll(() => board.received).toBe('gs');
  });

  it('logs the next connection under the next name', async () => {
    await window.button('Disconnect').click();
    await window.button('Connect').click();
    await window.connected();
    await board.send('again\r\n');
    await expect.poll(() => afterHeader(window.log('run2.log')).toString()).toBe('again\r\n');
    expect(window.pageErrors).toEqual([]);
  });
});
