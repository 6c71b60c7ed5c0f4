import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { play, rowsOf, STREAMS } from '../support/streams';
import { sizeOf, typeDuring, withWindow } from './capture';
import { median, quantile, report, until, usageOf } from './measure';

const ROWS_A_SECOND = 2500;
const [SHOWN_S, HIDDEN_S] = [20, 8];
const load = () => `load ${loadavg()[0].toFixed(1)}`;

/** Notes, in the page, each of the display's frames before which the traces were drawn anew, and counts calls to their worker. */
function watchScope() {
  Object.assign(globalThis, { framesAt: [], scopeCalls: 0 });
  let isDue = false;
  const { clearRect } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.clearRect = function (...box) {
    if (!isDue && this.canvas.closest('.traces')) {
      isDue = true;
      requestAnimationFrame(() => (isDue = !globalThis.framesAt.push(performance.now())));
    }
    return clearRect.apply(this, box);
  };
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message, ...more) {
    if (['look', 'spectra'].includes(message.path?.[0])) globalThis.scopeCalls++;
    return postMessage.call(this, message, ...more);
  };
}

/** Plays the full line for a while, with keys going to the board. */
async function measured(board, window, seconds) {
  const { pid } = window.app.process();
  await window.page.evaluate(() => Object.assign(globalThis, { framesAt: [], scopeCalls: 0 }) && null);
  const before = usageOf(pid).cpuS;
  const keysMs = await typeDuring(play(board, STREAMS.eight, ROWS_A_SECOND, seconds), board, window);
  const cpu = (100 * (usageOf(pid).cpuS - before)) / seconds;
  const [framesAt, calls] = await window.page.evaluate(() => [globalThis.framesAt, globalThis.scopeCalls]);
  const gapsMs = framesAt.slice(1).map((at, k) => at - framesAt[k]);
  return { keysMs, cpu, calls, gapsMs, fps: framesAt.length / seconds };
}

export function benchScope() {
  return withWindow(async (board, window) => {
    await window.resize(1366, 728);
    await window.page.evaluate(watchScope);
    // The ten seconds in view are filled first.
    await play(board, STREAMS.eight, ROWS_A_SECOND, 10);
    const { fps, gapsMs, cpu, keysMs } = await measured(board, window, SHOWN_S);
    report(
      'Scope, eight channels of a full 1,000,000 baud line',
      `${fps.toFixed(1)} frames a second, 99% within ${quantile(gapsMs, 0.99)?.toFixed(0)} ms of the last; CPU ${cpu.toFixed(0)}% of one core; ${load()}`,
      '30 frames a second',
      fps >= 30,
    );
    report(
      'The same: key to board',
      `median ${median(keysMs).toFixed(0)} ms, 99th percentile ${quantile(keysMs, 0.99).toFixed(0)} ms, over ${keysMs.length} keys`,
      '30 ms at the 99th percentile',
      quantile(keysMs, 0.99) <= 30,
    );
    await window.showTab('Bode');
    await window.page.locator('.xterm-helper-textarea').focus();
    const hidden = await measured(board, window, HIDDEN_S);
    report(
      'The same, with the Scope hidden',
      `${hidden.calls} calls to its worker, ${hidden.fps} frames a second; CPU ${hidden.cpu.toFixed(0)}% of one core`,
      'no work',
      hidden.calls + hidden.fps === 0,
    );
    await sleep(1000);
    const { sent } = board;
    const log = window.log();
    report(
      'The same: the log',
      `${sent.length} bytes`,
      'byte-exact',
      log.subarray(log.indexOf(10) + 1).equals(sent),
    );
  });
}

export function benchScopeHour() {
  const minute = Buffer.from(rowsOf(STREAMS.eight, ROWS_A_SECOND, 0, 60 * ROWS_A_SECOND));
  return withWindow(async (board, window) => {
    const samples = async () => Number((await window.text('.figures > :last-child b')).replace(/\D/g, ''));
    const [megabytes, sent, logged] = [[], createHash('sha256'), createHash('sha256')];
    const start = sizeOf(window.logPath());
    for (let done = 1; done <= 60; done++) {
      board.parts = [];
      sent.update(minute);
      await board.send(minute);
      if (done === 1) await window.button('Show all').click();
      await until(async () => (await samples()) === done * 60 * ROWS_A_SECOND, 50);
      megabytes.push(usageOf(window.app.process().pid).megabytes);
    }
    const began = performance.now();
    await window.page.locator('.surface').hover({ position: { x: 3, y: 50 } });
    await window.page.mouse.wheel(0, -3000);
    await until(async () => (await samples()) < 100_000);
    const zoomMs = performance.now() - began;
    for await (const chunk of createReadStream(window.logPath(), { start })) logged.update(chunk);
    const isExact = sent.digest('hex') === logged.digest('hex');
    const quarters = [0, 1, 2, 3].map((k) => median(megabytes.slice(15 * k, 15 * k + 15)));
    report(
      `Scope, an hour's worth (${((60 * minute.length) / 1e6).toFixed(0)} MB), played fast`,
      `all processes, by quarter: ${quarters.map((mb) => mb.toFixed(0)).join(', ')} MB; every row counted; ` +
        `a zoom into the first minute takes ${zoomMs.toFixed(0)} ms; the log is ${isExact ? '' : 'NOT '}byte-exact; ${load()}`,
      'the last quarter within 10% of the second, and an exact log',
      quarters[3] < 1.1 * quarters[1] && isExact,
    );
  });
}
