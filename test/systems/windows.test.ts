import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { expectTruth } from '../support/analysis';
import { numbersIn } from '../support/cli';
import { startWindows } from '../support/other-nodes';
import { PtyBoard } from '../support/pty-board';
import { afterHeader, scratch } from '../support/scratch';
import { LOOPBACK, startSshd } from '../support/servers';
import { sweepBytes } from '../support/sweep';

const log = sweepBytes([2, 3, 5, 8]);
let board, windows;
beforeAll(async () => {
  board = await new PtyBoard().plugIn();
  windows = startWindows(board.path);
}, 600_000);
afterAll(async () => {
  windows?.stop();
  await board.unplug();
});

async function succeeds(words, cwd) {
  const result = await windows.bodeterm(words, cwd);
  expect(result.status, result.stderr).toBe(0);
  return result.stdout;
}

it('analyses the files that a wildcard names, in either case', async () => {
  const home = scratch({
    'lab [1]/Run1.LOG': log,
    'lab [1]/run2.log': sweepBytes([4]),
    'lab [1]/other.log': log,
  });
  const { runs } = JSON.parse(await succeeds(['analyze', 'lab [1]\\run?.log', '--json'], home));
  expect(runs.map(({ name }) => name)).toEqual(['Run1', 'run2']);
  expectTruth(runs[0], [2, 3, 5, 8]);
  expect(await windows.bodeterm(['analyze', '*.none'], home)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no such file'),
  });
});

it("simulates, parses, exports and reports at a drive's root", async () => {
  const home = scratch();
  await succeeds(['simulate', '--out', 'C:\\run3.log', '--plan', 'count 5'], home);
  await succeeds(['create-commands', 'C:\\run3'], home);
  await succeeds(['report', 'C:\\run3.log', '--out', 'C:\\run3.html'], home);
  expect(readdirSync(windows.driveC)).toEqual(
    expect.arrayContaining(['run3', 'run3.log', 'run3.m', 'run3.html']),
  );
});

it('imports from the registry, waits out a brief hold on the settings, and owns up to a long one', async () => {
  const home = scratch({ 'config/settings.json': '{"version":1}' });
  const key = 'HKCU\\Software\\SimonTatham\\PuTTY\\Sessions\\My%20robot';
  windows.register(key, 'Protocol', 'serial');
  windows.register(key, 'SerialLine', 'COM7');
  // It holds the file as a virus scanner would, and when told, lets go just after a draft appears beside it.
  const scanner = `const fs = require('fs');
    fs.openSync('config/settings.json', 'r');
    console.log('holding');
    const drafted = () => fs.readdirSync('config').some((name) => name.endsWith('.part'));
    setInterval(() => fs.existsSync('brief') && drafted() && setTimeout(process.exit, 100), 20);`;
  const holder = windows.startNode(['-e', scanner], home);
  await expect.poll(() => holder.output().stdout).toContain('holding');
  expect(await windows.bodeterm(['import-putty'], home)).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('another program has it open'),
  });
  writeFileSync(join(home, 'brief'), '');
  expect(await succeeds(['import-putty'], home)).toContain('My robot: imported');
  const { sessions } = JSON.parse(readFileSync(join(home, 'config', 'settings.json'), 'utf8'));
  expect(sessions).toMatchObject([{ name: 'My robot', session: { path: 'COM7' } }]);
});

it('records every byte from a COM port, keeps its log to itself, lends the port, and stops the board', async () => {
  const home = scratch({ 'a.log': 'old' });
  const logFlags = ['-sessionlog', 'a.log', '-logoverwrite'];
  const record = windows.start(
    ['record', '-serial', 'COM1', ...logFlags, '--send', 'g', '--until-quiet', '8'],
    home,
  );
  await expect.poll(() => board.received).toBe('g');
  await succeeds(['release', '--', 'cmd', '/c', 'exit'], home);
  await expect.poll(() => record.output().stderr).toMatch(/Released COM1[\s\S]*Connected to COM1/);
  await board.send(log);
  await succeeds(['record', '-serial', 'simulated', ...logFlags, '--until-quiet', '0.1'], home);
  board.received = '';
  await board.send('Frequency: 9.00\r\nData\r\n0 0 0 0\r\n');
  const { status, stdout, stderr } = await record.ended;
  expect([status, numbersIn(stdout).map(([hz]) => hz)], stderr).toEqual([0, [2, 3, 5, 8]]);
  expect(afterHeader(readFileSync(join(home, 'a.log'))).equals(board.sent)).toBe(true);
  expect(existsSync(join(home, 'a_2.log'))).toBe(true);
  await expect.poll(() => board.received).toContain('s');
});

it('passes over both agents when neither runs, and fetches a file with a key', async () => {
  const home = scratch({ script: 'get a.log\n' });
  const sshd = await startSshd({ startFolder: scratch({ 'a.log': log }) });
  onTestFinished(sshd.stop);
  const words = ['sftp', `${sshd.user}@${LOOPBACK}`, '-b', 'script'];
  const keyless = ['-P', String(sshd.port), '-hostkey', sshd.hostKey.fingerprint, '-agent', '-batch'];
  expect((await windows.bodeterm([...words, ...keyless], home)).stderr).toContain('did not let');
  await succeeds([...words, ...sshd.flags], home);
  expect(readFileSync(join(home, 'a.log')).equals(log)).toBe(true);
});
