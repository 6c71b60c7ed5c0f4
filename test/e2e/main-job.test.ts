import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { numbersIn, startBodeterm } from '../support/cli';
import { CourseBoard } from '../support/course-board';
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
    await window.page.keyboard.press('Enter');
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
    await window.page.getByRole('radio', { name: 'Spectra' }).check();
    await window.page.waitForSelector('.canvas[aria-label="Spectra: run1 running"] .js-line');
    await window.showTab('Bode');
  });

  it('keeps the zoom as more points come, which stand at once where plotly then puts them', async () => {
    await window.settled();
    const range = () => window.page.$eval('.canvas', (plot) => plot.layout.xaxis.range);
    const box = await window.page.locator('.canvas .nsewdrag').first().boundingBox();
    await window.page.mouse.move(box.x + 5, box.y + 40);
    await window.page.mouse.down();
    await window.page.mouse.move(box.x + box.width / 4, box.y + 42, { steps: 5 });
    await window.page.mouse.up();
    await expect.poll(async () => (await range())[1]).toBeLessThan(Math.log10(2));
    const zoomed = await range();
    await window.settled();
    const first = await window.page.$eval('.canvas', (plot) => {
      globalThis.places = () =>
        [...plot.querySelectorAll('.point, .yerror')].map((mark) => {
          const { x, y, width, height } = mark.getBoundingClientRect();
          return [x, y, width, height];
        });
      new MutationObserver(() => {
        if (plot.querySelector('.stand-in')) globalThis.standing = places();
      }).observe(plot, { childList: true, subtree: true });
      return places().length;
    });
    await board.send(bytesOf([...trials[2].slice(900), ...trials[3]]));
    await expect.poll(() => window.page.$eval('.canvas', (plot) => plot.data.at(-1).x.length)).toBe(4);
    expect(await range()).toEqual(zoomed);
    const [standing, drawn] = await window.page.evaluate(() => [globalThis.standing, places()]);
    expect([first, drawn.length]).toEqual([16, 32]);
    expect(standing.flat()).toEqual(drawn.flat().map((pixels) => expect.closeTo(pixels, 1)));
  });

  it('logs exactly the bytes sent, after a one-line header', async () => {
    await expect.poll(() => afterHeader(window.log()).length).toBe(board.sent.length);
    expect(afterHeader(window.log()).equals(board.sent)).toBe(true);
    expect(window.log().toString('latin1')).toMatch(
      /^=~=~\S+ bodeterm log v1 \d{4}\.\d\d\.\d\d \S+ =~\S+\r\n/,
    );
  });

  it('shows the trial whose point is clicked, though the plot is drawn again during the click', async () => {
    const { x, y, width, height } = await window.bodePoints().first().boundingBox();
    await window.page.mouse.move(x + width / 2, y + height / 2, { steps: 3 });
    await window.page.waitForSelector('.hovertext');
    await window.page.mouse.down();
    await window.page.$eval('.canvas', async (plot) => {
      await Plotly.react(plot, structuredClone(plot.data), structuredClone(plot.layout));
    });
    await window.page.mouse.up();
    await window.page.waitForSelector('.canvas[aria-label="Trial: run1 f01x3"]');
  });

  it('gives the same table when the log is dropped back in during the capture', async () => {
    liveTable = await window.tableRows();
    expect(liveTable.map(([name]) => name)).toEqual(['f01x3', 'f02x1', 'f04x4', 'f08x4']);
    await window.drop([window.logPath()]);
    await window.page.getByRole('table', { name: 'Results of run1_2' }).waitFor();
    expect(await window.tableRows()).toEqual(liveTable);
    await window.button('Remove run1_2').click();
    await window.showTab('Bode');
    await window.button('Reset zoom').click();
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
      '>right<',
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
    // Eight markers of some hundred pixels each, in the left wheel's colour.
    expect(picture.blue).toBeGreaterThan(8 * 150);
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

describe("stopping a board that behaves as the course's does", () => {
  let board, window;
  const stops = () => board.received.split('s').length - 1;
  const connect = async () => {
    board = await new CourseBoard().plugIn();
    window = await AppWindow.open(['-serial', board.path]);
    await window.connected();
    await board.boot();
  };
  const end = async () => {
    await window?.close();
    await board.unplug();
  };
  /** Leaves the board in a trial's rows, or in the silence after one. */
  const sweep = async (phase) => {
    await window.connected();
    await window.button('Go').click();
    await expect.poll(() => board.phase).toBe('rows');
    await expect.poll(() => window.text('.status-bar')).toMatch(/Trial \d/);
    if (phase === 'rows') return;
    await board.endTrial();
    await expect.poll(() => window.text('.status-bar')).not.toMatch(/Trial \d/);
  };
  const stopsBy = async (phase, route) => {
    await sweep(phase);
    const before = stops();
    await route();
    await expect.poll(stops).toBe(before + 1);
    if (phase === 'rows') await board.endTrial();
    await expect.poll(() => board.phase).toBe('idle');
  };

  describe('with the window left open', () => {
    beforeAll(connect);
    afterAll(end);

    it('starts nothing on a right-click that would paste a g, and sends no s to an idle board', async () => {
      await window.app.evaluate(({ clipboard }) => clipboard.writeText('run1.log'));
      await window.page.locator('.xterm').click({ button: 'right' });
      await expect.poll(() => window.text('dialog')).toContain('could start the motors');
      await window.page.keyboard.press('Enter');
      await window.button('Release port').click();
      await window.button('Resume').click();
      await window.connected();
      await window.page.locator('.xterm').click();
      await window.page.keyboard.type('x');
      await expect.poll(() => board.received).toBe('x');
    });

    const inSettings = async (press) => {
      await window.menu('settings');
      await window.page.locator('dialog').waitFor();
      await press();
      await window.page.locator('dialog .buttons button').last().click();
    };
    it.each([
      ['s after a click on a tab', () => window.showTab('Table').then(() => window.pressKeys(['s']))],
      ['s that reaches the page', () => window.showTab('Bode').then(() => window.page.keyboard.press('s'))],
      ['Esc in the terminal', () => window.pressKeys(['Escape'])],
      ['Esc in a dialog', () => inSettings(() => window.page.keyboard.press('Escape'))],
      [
        'Disconnect',
        () =>
          window
            .button('Disconnect')
            .click()
            .then(() => window.button('Connect').click()),
      ],
      [
        'Release port',
        () =>
          window
            .button('Release port')
            .click()
            .then(() => window.button('Resume').click()),
      ],
      ['bodeterm release', () => startBodeterm(['release', '--', 'true'], window.home).ended],
    ])('stops it on %s, in a trial and between two', async (_, route) => {
      await stopsBy('rows', route);
      await stopsBy('between', route);
    });

    it('leaves s in a text field alone, where Esc still stops it', async () => {
      await stopsBy('between', async () => {
        await window.menu('find');
        const field = window.page.getByLabel('Find in the terminal');
        await field.click();
        await window.pressKeys(['a', 's']);
        await expect.poll(() => field.inputValue()).toBe('as');
        await window.pressKeys(['Escape']);
      });
    });

    it('says when rows keep coming after Stop, and offers a reset, until they end', async () => {
      await sweep('rows');
      await window.button('Stop').click();
      await expect.poll(() => window.text('.banner.alarm')).toContain('Rows keep coming');
      await window.button('Reset board').click();
      await expect.poll(() => window.text('.banner.error')).toContain('has no control lines');
      await board.endTrial();
      await expect.poll(() => window.text('.banner.alarm')).not.toContain('Rows keep coming');
      await expect.poll(() => board.phase).toBe('idle');
    });

    it('says after an unplug that the motors may be running, and sends a Stop pressed meanwhile', async () => {
      await stopsBy('between', async () => {
        await board.unplug();
        await expect.poll(() => window.text('.banner')).toContain('the motors may still be running');
        await window.page.locator('.banner').getByRole('button', { name: 'Stop' }).click();
        await board.plugIn();
      });
      expect(window.pageErrors).toEqual([]);
    });
  });

  const close = () =>
    window.app.evaluate(({ BrowserWindow, dialog }) => {
      dialog.showMessageBox = async () => ({ response: 1 });
      BrowserWindow.getAllWindows()[0].close();
    });
  const signal = (name) => async () => process.kill(await window.app.evaluate(() => process.pid), name);
  it.each([
    ['closing the window', 'between', close],
    ['Ctrl+C', 'rows', signal('SIGINT')],
    ['SIGTERM', 'between', signal('SIGTERM')],
    ['SIGHUP', 'rows', signal('SIGHUP')],
  ])('stops it on %s', async (_, phase, route) => {
    await connect();
    onTestFinished(end);
    const closed = window.app.waitForEvent('close');
    await stopsBy(phase, route);
    await closed;
  });
});
