import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { codesOf, expectTruth } from '../../support/analysis';
import { bodeterm, CLI, json, numbersIn, startBodeterm, started } from '../../support/cli';
import { PtyBoard } from '../../support/pty-board';
import { afterHeader, scratch } from '../../support/scratch';
import { bytesOf, PROMPT, sweepBytes, sweepTrials, WHEELS } from '../../support/sweep';

async function recording(words = [], { board = new PtyBoard(), env, start = startBodeterm } = {}) {
  await board.plugIn();
  const home = scratch();
  const record = start(['record', '-serial', board.path, '-sessionlog', 'r.log', ...words], home, env);
  onTestFinished(async () => {
    record.child.kill('SIGKILL');
    await board.unplug();
  });
  await expect.poll(() => record.stderr).toContain('Logging to');
  const log = () => afterHeader(readFileSync(join(home, 'r.log')));
  return { board, home, record, log };
}

it('sends g once the board has spoken, passes stdin, prints points as they come, and stops when quiet', async () => {
  const { board, record, log } = await recording(['--send', 'g', '--until-quiet', '3']);
  await board.send(bytesOf([PROMPT]));
  await expect.poll(() => board.received).toBe('g');
  record.child.stdin.end('x');
  for (const [index, trial] of sweepTrials([2, 6]).entries()) {
    await board.send(bytesOf(trial));
    await expect.poll(() => numbersIn(record.stdout).length).toBe(index + 1);
  }
  expect(await record.ended).toBe(0);
  await expect.poll(() => board.received).toBe('gxs');
  expect([numbersIn(record.stdout).map(([hz]) => hz), log().equals(board.sent)]).toEqual([[2, 6], true]);
});

it('comes back after twenty unplugs in mid-stream, spins on none, and glues no trial', async () => {
  const { board, home, record, log } = await recording();
  const count = (text) => record.stderr.split(text).length - 1;
  const reads = () => Number(/syscr: (\d+)/.exec(readFileSync(`/proc/${record.child.pid}/io`, 'utf8'))[1]);
  const frequencies = Array.from({ length: 21 }, (_, k) => 2 + k / 4);
  const trials = sweepTrials(frequencies, { seconds: 5 });
  for (let k = 0; k < 20; k++) {
    // Every other time, the board comes back in the middle of its next trial.
    const before = log().length;
    const part = bytesOf(trials[k].slice(k % 2 ? 60 : 0, 2000));
    await board.send(part);
    await expect.poll(() => log().length).toBeGreaterThanOrEqual(before + part.length);
    void board.send(bytesOf(trials[k].slice(2000, -2)).subarray(0, -5));
    await sleep(k % 3);
    await board.unplug();
    await expect.poll(() => count('was unplugged')).toBe(k + 1);
    if (k % 5 === 0) {
      // A spinning port makes tens of thousands of empty reads in this time.
      const from = reads();
      await sleep(300);
      expect(reads() - from).toBeLessThan(500);
    }
    await board.plugIn();
    await expect.poll(() => count('Connected to')).toBe(k + 2);
  }
  await board.send(bytesOf(['', ...trials[20]]));
  await expect.poll(() => numbersIn(record.stdout).length).toBe(21);
  const run = json(['analyze', 'r.log'], home).runs[0];
  expectTruth(run, frequencies);
  expect(Math.max(...run.trials.map((trial) => trial.points))).toBeLessThanOrEqual(2500);
  expect(codesOf(run)).toContain('trial-split');
});

it('follows the same board to a new port name', async () => {
  const folder = scratch();
  // The port list comes from udevadm, which knows no pseudo-terminals. This one tells of ours.
  writeFileSync(join(folder, 'udevadm'), `#!/bin/sh\ncat ${folder}/devices\n`);
  chmodSync(join(folder, 'udevadm'), 0o755);
  const list = (serials) => {
    const entry = ([name, serial]) =>
      `P: /devices/${name}\nN: ${name}\nE: DEVNAME=${join(folder, name)}\nE: ID_VENDOR_ID=2341\nE: ID_MODEL_ID=0058\nE: ID_SERIAL_SHORT=${serial}\n\n`;
    writeFileSync(join(folder, 'devices'), Object.entries(serials).map(entry).join(''));
  };
  list({ ttyACM0: 'OURS' });
  const env = { PATH: `${folder}:${process.env.PATH}` };
  const { board, record, log } = await recording([], { board: new PtyBoard(join(folder, 'ttyACM0')), env });
  await board.send('one ');
  await expect.poll(() => log().toString()).toBe('one ');
  await sleep(300);
  list({});
  await board.unplug();
  await board.plugIn();
  const moved = await new PtyBoard(join(folder, 'ttyACM1')).plugIn();
  onTestFinished(() => moved.unplug());
  list({ ttyACM0: 'ANOTHER', ttyACM1: 'OURS' });
  await expect.poll(() => record.stderr).toContain(`Connected to ${moved.path}`);
  await moved.send('two');
  await expect.poll(() => log().toString()).toBe('one two');
});

it('says that a wheel counts backwards while the sweep runs', async () => {
  const { board, record } = await recording();
  await board.send(
    bytesOf(sweepTrials([1, 2, 4], { wheels: [WHEELS[0], { ...WHEELS[1], gain: -0.1 }] }).flat()),
  );
  await expect.poll(() => record.stderr).toMatch(/right counts backwards/i);
});

it('sends s by itself when the battery is low, if asked to', async () => {
  const { board } = await recording(['--stop-on-low-battery']);
  await board.send('Current voltage 7.01 851\r\nCurrent voltage 6.98 848\r\n');
  await expect.poll(() => board.received).toBe('s');
});

it('completes a log whose file stopped growing part way, once it can', async () => {
  const start = (words, home) =>
    started(
      'sh',
      ['-c', 'ulimit -S -f 20; trap "" XFSZ; exec "$@"', 'sh', process.execPath, CLI, ...words],
      home,
      { TMPDIR: home },
    );
  const { board, record, log } = await recording([], { start });
  await board.send(sweepBytes([3]));
  await expect.poll(() => record.stderr).toMatch(/r\.log cannot be written: the file has reached/);
  await expect.poll(() => numbersIn(record.stdout).length).toBe(1);
  await started('prlimit', ['--pid', String(record.child.pid), '--fsize=unlimited'], scratch()).ended;
  record.child.kill();
  await record.ended;
  expect(log().equals(board.sent)).toBe(true);
});

it('lets only the holder of its private token ask for the port', async () => {
  const { home, record } = await recording();
  const folder = join(home, 'config/running');
  await expect.poll(() => existsSync(folder) && readdirSync(folder)).toEqual([`${record.child.pid}.json`]);
  const file = join(folder, `${record.child.pid}.json`);
  const { socket, token } = JSON.parse(readFileSync(file, 'utf8'));
  expect([statSync(file).mode & 0o77, statSync(dirname(socket)).mode & 0o77]).toEqual([0, 0]);
  const stranger = connect(socket).resume();
  stranger.write('0'.repeat(token.length));
  await expect.poll(() => stranger.closed).toBe(true);
  expect(record.stderr).not.toContain('Released');
  expect(await startBodeterm(['release', '--', 'true'], home).ended).toBe(0);
  await expect.poll(() => record.stderr).toMatch(/Released.*\nConnected to/);
});

it('never overwrites a log unasked', () => {
  const folder = scratch({ 'r.log': 'old\n' });
  const words = ['record', '-serial', 'simulated', '-sessionlog', 'r.log', '--until-quiet', '0.1'];
  const read = () => readFileSync(join(folder, 'r.log'), 'utf8');
  expect([bodeterm(words, folder).status, read()]).toEqual([1, 'old\n']);
  expect([bodeterm([...words, '-logappend'], folder).status, read()]).toEqual([
    0,
    expect.stringMatching(/^old\n=~.*simulated/),
  ]);
  expect([bodeterm([...words, '-logoverwrite'], folder).status, read()]).toEqual([
    0,
    expect.stringMatching(/^=~/),
  ]);
});
