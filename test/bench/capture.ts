import { spawn } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PtyBoard } from '../support/pty-board';
import { environmentFor, scratch } from '../support/scratch';
import { bytesOf, sweepTrials } from '../support/sweep';
import { AppWindow } from '../support/window';
import { FREQUENCIES, fullSweep, median, quantile, report, until, usageOf } from './measure';

const LINE_BYTES_A_SECOND = 100_000;
export const sizeOf = (path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

export async function withWindow(work) {
  const board = await new PtyBoard().plugIn();
  const window = await AppWindow.open(['-serial', board.path]);
  try {
    await window.connected();
    await until(() => window.page.evaluate(() => 'Plotly' in globalThis), 100);
    await board.send('sinusoids version 1\r\n');
    await sleep(1000);
    return await work(board, window);
  } finally {
    await window.close();
    await board.unplug();
  }
}

/** Megabytes a second, from the first byte sent until the log holds the last. The log must be exact. */
async function rateInto(log, board, bytes) {
  const began = performance.now();
  const wanted = sizeOf(log) + bytes.length;
  void board.send(bytes);
  await until(() => sizeOf(log) >= wanted);
  const seconds = (performance.now() - began) / 1000;
  if (!readFileSync(log).subarray(-bytes.length).equals(bytes)) throw new Error(`${log} is not byte-exact.`);
  return bytes.length / 1e6 / seconds;
}

async function peerRate(command, bytes) {
  const [board, home] = [await new PtyBoard().plugIn(), scratch()];
  const log = join(home, 'peer.log');
  const peer = spawn('sh', ['-c', `exec ${command(board.path, log)}`], {
    env: environmentFor(home),
    stdio: 'ignore',
  });
  await sleep(2000);
  return rateInto(log, board, bytes).finally(() => [peer.kill('SIGKILL'), board.unplug()][1]);
}

export async function benchThroughput() {
  const bytes = Buffer.concat(Array(5).fill(fullSweep()));
  const rounds = [];
  for (let round = 0; round < 3; round++) {
    const ours = await withWindow(async (board, window) => {
      const rate = await rateInto(window.logPath(), board, bytes);
      await until(async () => (await window.text('.runs')).includes('705 trials'), 100);
      return rate;
    });
    const putty = await peerRate(
      (port, log) => `putty -serial ${port} -sercfg 1000000,8,n,1,N -sessionlog ${log}`,
      bytes,
    );
    rounds.push([ours, putty, await peerRate((port, log) => `cat ${port} > ${log}`, bytes)]);
  }
  const [ours, putty, cat] = [0, 1, 2].map((k) => median(rounds.map((round) => round[k])));
  const figures = `${ours.toFixed(1)} MB/s; PuTTY ${putty.toFixed(1)} MB/s; ${(ours / putty).toFixed(2)}x; cat ${cat.toFixed(1)} MB/s`;
  report(
    'Capture from an unthrottled pseudo-terminal, plots live',
    figures,
    '1.5x PuTTY',
    ours >= 1.5 * putty,
  );
}

/** Notes, in the page, when each frame that shows more Bode points has been painted. */
function watchPoints() {
  globalThis.drawnAt = [];
  new MutationObserver(() => {
    const trials = document.querySelectorAll('.subplot.xy .point').length >> 1;
    for (let k = globalThis.drawnAt.length; k < trials; k++) {
      globalThis.drawnAt.push(null);
      requestAnimationFrame(() => setTimeout(() => (globalThis.drawnAt[k] = Date.now())));
    }
  }).observe(document.querySelector('.plots-pane'), { childList: true, subtree: true });
}

async function playAtLineRate(board, trials) {
  const sentAt = [];
  const began = performance.now();
  let sent = 0;
  for (const trial of trials) {
    for (let at = 0; at < trial.length; at += 500) {
      await sleep(Math.max(0, began + (1000 * sent) / LINE_BYTES_A_SECOND - performance.now()));
      void board.send(trial.subarray(at, at + 500));
      sent += Math.min(500, trial.length - at);
    }
    sentAt.push(Date.now());
  }
  return sentAt;
}

/** Keys are pressed on a timer, whatever the page is doing, so that its busy spells are not skipped. */
export async function typeDuring(playing, board, window) {
  const [pressedAt, arrivedAt] = [[], []];
  board.socat.stdout.on('data', (bytes) => arrivedAt.push(...Array(bytes.length).fill(performance.now())));
  const timer = setInterval(() => {
    pressedAt.push(performance.now());
    void window.pressKeys(['x']);
  }, 73);
  await playing.finally(() => clearInterval(timer));
  await until(() => arrivedAt.length >= pressedAt.length);
  return pressedAt.map((at, k) => arrivedAt[k] - at);
}

export function benchFullLine() {
  const trials = sweepTrials(FREQUENCIES, { seconds: 4.4 }).map((lines) => bytesOf(lines));
  return withWindow(async (board, window) => {
    const { pid } = window.app.process();
    await window.page.evaluate(watchPoints);
    const [before, began] = [usageOf(pid).cpuS, performance.now()];
    const playing = playAtLineRate(board, trials);
    const keysMs = await typeDuring(playing, board, window);
    const cpu = (1e5 * (usageOf(pid).cpuS - before)) / (performance.now() - began);
    await sleep(3000);
    const [sentAt, drawnAt] = [await playing, await window.page.evaluate(() => globalThis.drawnAt)];
    const pointsMs = sentAt.map((at, k) => drawnAt[k] - at);
    const spread = (ms) =>
      `median ${median(ms).toFixed(0)} ms, 95th percentile ${quantile(ms, 0.95).toFixed(0)} ms, 99th ${quantile(ms, 0.99).toFixed(0)} ms, worst ${Math.max(...ms).toFixed(0)} ms`;
    report(
      'A full 1,000,000 baud line: last row to point drawn',
      spread(pointsMs),
      'median 40 ms, 99th percentile 100 ms',
      median(pointsMs) <= 40 && quantile(pointsMs, 0.99) <= 100,
    );
    report('The same: CPU', `${cpu.toFixed(0)}% of one core`, '40%', cpu <= 40);
    report(
      'The same: key to board',
      `${spread(keysMs)}, over ${keysMs.length} keys`,
      '30 ms at the 99th percentile',
      quantile(keysMs, 0.99) <= 30,
    );
    const percentOver = async (seconds) => {
      const from = usageOf(pid).cpuS;
      await sleep(1000 * seconds);
      return (100 * (usageOf(pid).cpuS - from)) / seconds;
    };
    // V8 gives a sweep's memory back in a few collections, during the minute after it.
    const tidying = await percentOver(60);
    const typing = await percentOver(20);
    await window.showTab('Bode');
    const idle = await percentOver(20);
    const figures = `${idle.toFixed(1)}% of one core; ${typing.toFixed(1)}% with the focus in the terminal; ${tidying.toFixed(1)}% in the first minute`;
    report('Idle and connected, with a plot on show', figures, 'under 1%', Math.max(idle, typing) < 1);
  });
}

export function benchHour() {
  const sweep = fullSweep();
  const repeats = Math.ceil((3600 * LINE_BYTES_A_SECOND) / sweep.length);
  return withWindow(async (board, window) => {
    const megabytes = [];
    for (let done = 1; done <= repeats; done++) {
      board.parts = [];
      await board.send(sweep);
      await until(async () => (await window.text('.runs')).includes(`${141 * done} trials`), 100);
      megabytes.push(usageOf(window.app.process().pid).megabytes);
    }
    await window.showTab('Trial');
    await window.page.getByRole('combobox', { name: 'Trial' }).selectOption('f01x0');
    await window.page.waitForSelector('.canvas[aria-label="Trial: run1 f01x0"] .js-line', {
      state: 'attached',
    });
    const quarters = [0, 1, 2, 3].map((k) =>
      median(megabytes.slice((k * repeats) >> 2, ((k + 1) * repeats) >> 2)),
    );
    const figures = `all processes, by quarter: ${quarters.map((mb) => mb.toFixed(0)).join(', ')} MB; the first of ${141 * repeats} trials opens`;
    report(
      `An hour's worth (${((repeats * sweep.length) / 1e6).toFixed(0)} MB), played fast`,
      figures,
      'the last quarter within 10% of the second',
      quarters[3] < 1.1 * quarters[1],
    );
  });
}
