import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bodeterm, json, numbersIn } from '../support/cli';
import { scratch } from '../support/scratch';
import { AppWindow } from '../support/window';

/**
 * Each folder here holds what that release wrote for a short sweep of the simulated robot. The files
 * are never to be changed. In settings.json, FOLDER stands for the folder that they were in.
 */
const RELEASES = ['496f34c'];

/** Every field of the old value with its type, so that fields may be added and numbers corrected. */
function shapeOf(value) {
  if (Array.isArray(value)) return expect.arrayContaining(value.map(shapeOf));
  if (value && typeof value === 'object')
    return expect.objectContaining(
      Object.fromEntries(Object.entries(value).map(([k, v]) => [k, shapeOf(v)])),
    );
  return value === null ? null : expect.any(value.constructor);
}

describe.each(RELEASES)('what release %s stored', (release) => {
  const copy = () => {
    const folder = scratch();
    cpSync(join(import.meta.dirname, release), folder, { recursive: true });
    return folder;
  };
  const stored = (name) => readFileSync(join(import.meta.dirname, release, name), 'utf8');
  const table = numbersIn(stored('tables/fff7.txt'));

  it.each(['run7.log', 'run7', 'tables/fff7.txt', 'tables/fff7.csv', 'tables/fff7.mat'])(
    'opens whole: %s',
    (path) => {
      const { status, stdout } = bodeterm(['analyze', path], copy());
      expect(status).toBe(0);
      const shares = numbersIn(stdout).map((row, i) => row.map((value, k) => value / table[i][k]));
      expect(shares).toEqual(table.map((row) => row.map(() => expect.closeTo(1, 2))));
    },
  );

  it('still has every JSON field of analyze, fit and record', () => {
    const folder = copy();
    expect(json(['analyze', 'run7.log'], folder)).toEqual(shapeOf(JSON.parse(stored('analyze.json'))));
    expect(json(['fit', 'run7.log'], folder)).toEqual(shapeOf(JSON.parse(stored('fit.json'))));
    const words = ['-serial', 'simulated', '--send', ':one 5\\r', '--until-quiet', '1'];
    expect(json(['record', ...words], folder)).toEqual(
      shapeOf(JSON.parse(stored('record.jsonl').split('\n')[0])),
    );
  });

  it('opens its workspace, and keeps its settings and saved session through a change', async () => {
    const home = copy();
    const text = stored('settings.json').replaceAll('FOLDER', home.replaceAll('\\', '/'));
    const path = join(home, 'config', 'settings.json');
    mkdirSync(join(home, 'config'));
    writeFileSync(path, text);
    const window = await AppWindow.open([], { home });
    try {
      await window.page.locator('.canvas[aria-label^="Frequency response: before oiling"]').waitFor();
      expect(await window.page.getByLabel('Show fff7').isChecked()).toBe(false);
      await window.page.evaluate(() => window.bodeterm.request('changeView', [{ lastServer: 'pi@robot' }]));
      const old = JSON.parse(text);
      await expect
        .poll(() => JSON.parse(readFileSync(path, 'utf8')))
        .toMatchObject({
          ...old,
          view: { ...old.view, lastServer: 'pi@robot' },
        });
    } finally {
      await window.close();
    }
  });
});
