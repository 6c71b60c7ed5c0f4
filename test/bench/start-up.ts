import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { environmentFor, scratch } from '../support/scratch';
import { electronCommand } from '../support/window';
import { median, report } from './measure';

const ROUNDS = 9;
const EMPTY_APP = `const { app, BrowserWindow } = require('electron');
  app.whenReady().then(() => new BrowserWindow({ width: 1280, height: 800 }).loadURL('data:text/html,<p>empty'));`;

/** An app that runs `code`, and says so on stdout once its page has painted a frame holding `selector`. */
function watchedApp(code, selector) {
  const painted = `new Promise((done) => { const look = () => requestAnimationFrame(() => document.querySelector('${selector}') ? setTimeout(done) : look()); look(); })`;
  const watcher = `require('electron').app.on('web-contents-created', (_, page) =>
    page.once('dom-ready', () => page.executeJavaScript(${JSON.stringify(painted)}).then(() => console.log('painted'))));`;
  return scratch({ 'package.json': '{"name":"bench","main":"main.js"}', 'main.js': `${watcher}\n${code}` });
}

async function startSeconds(folder) {
  const { executable, args, env } = electronCommand();
  const switches = args.filter((arg) => arg.startsWith('--'));
  const began = performance.now();
  const child = spawn(executable, env.BODETERM_MAIN ? switches : [...switches, folder], {
    env: {
      ...environmentFor(folder),
      BODETERM_MAIN: join(folder, 'main.js'),
      NODE_EXTRA_CA_CERTS: undefined,
    },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  await once(child.stdout, 'data');
  const seconds = (performance.now() - began) / 1000;
  child.kill();
  await once(child, 'close');
  return seconds;
}

export async function benchStartUp() {
  const apps = [
    watchedApp(`require(${JSON.stringify(resolve('dist/main.js'))});`, '.xterm-helper-textarea'),
    watchedApp(EMPTY_APP, 'p'),
  ];
  const rounds = [];
  for (let round = 0; round <= ROUNDS; round++)
    rounds.push([await startSeconds(apps[0]), await startSeconds(apps[1])]);
  const [ours, empty] = [0, 1].map((k) => median(rounds.slice(1).map((round) => round[k])));
  const figures = `${ours.toFixed(2)} s; an empty Electron window ${empty.toFixed(2)} s; ${(ours / empty).toFixed(2)}x`;
  report('Start to a usable terminal', figures, 'at most 1.4x', ours <= 1.4 * empty);
}
