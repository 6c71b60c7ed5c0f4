import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import setUp from '../support/global-setup';
import { PtyBoard } from '../support/pty-board';
import { scratch } from '../support/scratch';
import { play } from '../support/streams';
import { AppWindow } from '../support/window';
import { SCENES } from './scenes';

/** Takes a picture of every view of every scene. Each option narrows that, as in `--scene clean,tired`. */
const ALL = {
  scene: Object.keys(SCENES).join(),
  view: 'Bode,Scope,Trial,Table,Battery,Model,Design',
  theme: 'light,dark',
  size: '1024x640,1366x728,1920x1080',
  out: 'screenshots',
};
const options = Object.fromEntries(
  Object.entries(ALL).map(([name, all]) => [name, { type: 'string', default: all }]),
);
const { values } = parseArgs({ options });

const PLAYED_S = 4;

async function shoot(scene, window, { prints, clicks = [] }) {
  for (const view of values.view.split(',')) {
    if (prints && view !== 'Scope') continue;
    if ((await window.page.getByRole('tab', { name: view }).count()) === 0) continue;
    await window.showTab(view);
    for (const name of view === 'Scope' ? clicks : []) await window.button(name).click();
    for (const size of values.size.split(',')) {
      await window.resize(...size.split('x').map(Number));
      for (const theme of values.theme.split(',')) {
        await window.setTheme(theme);
        await window.settled();
        await window.page.screenshot({
          path: join(values.out, `${scene}-${view.toLowerCase()}-${size}-${theme}.png`),
        });
      }
    }
  }
}

async function takeAll() {
  const clearAway = await setUp();
  mkdirSync(values.out, { recursive: true });
  try {
    for (const scene of values.scene.split(',')) {
      const home = scratch();
      const opening = SCENES[scene](home);
      if (!opening) {
        console.error(`Skipped ${scene}, whose recording needs BODETERM_REFERENCE.`);
        continue;
      }
      const board = opening.prints && (await new PtyBoard().plugIn());
      const words = board ? ['-serial', board.path] : opening.words;
      const window = await AppWindow.open(words, { home, settings: opening.settings });
      try {
        if (board)
          await window.connected().then(() => play(board, opening.prints, opening.rowsASecond, PLAYED_S));
        else await window.page.locator('.runs input').first().waitFor();
        await window.settled();
        await shoot(scene, window, opening);
        if (window.pageErrors.length > 0) throw new Error(window.pageErrors.join('\n'));
      } finally {
        await window.close();
        await board?.unplug();
      }
    }
  } finally {
    clearAway();
  }
}

void takeAll();
