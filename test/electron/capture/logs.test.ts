import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Recorder } from '../../../electron/capture/recorder';
import { DEFAULT_SESSION } from '../../../shared/link/session';
import { bodeterm, numbersIn, startBodeterm } from '../../support/cli';
import { PtyBoard } from '../../support/pty-board';
import { afterHeader, scratch } from '../../support/scratch';
import { sweepBytes } from '../../support/sweep';

const OVERWRITE = { ...DEFAULT_SESSION, logName: 'a.log', logClash: 'overwrite', logHeader: false };

function withOldLog() {
  const folder = scratch({ 'a.log': 'old ' });
  fs.utimesSync(join(folder, 'a.log'), 1e9, 1e9);
  return folder;
}

const contents = (folder) =>
  Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]),
  );

async function logEach(folder, session, texts, ask) {
  const recorder = new Recorder({ defaultLogFolder: folder, report() {}, ask });
  for (const text of texts) {
    recorder.begin(session);
    recorder.append(Buffer.from(text));
  }
  recorder.end();
  await recorder.settled();
}

describe('overwriting', () => {
  it('erases an older file once, and nothing captured since, whatever its time says', async () => {
    const folder = withOldLog();
    await logEach(folder, OVERWRITE, ['one ', 'two ']);
    fs.utimesSync(join(folder, 'a.log'), 1e9, 1e9);
    await logEach(folder, OVERWRITE, ['three']);
    expect(contents(folder)).toEqual({ 'a.log': 'one two three' });
  });

  it('is neither done to, nor offered for, a file that is newer than the process', async () => {
    const folder = scratch({ 'a.log': 'theirs ' });
    await logEach(folder, OVERWRITE, ['one']);
    await logEach(folder, { ...OVERWRITE, logClash: 'ask' }, ['two'], async ({ answers }) => answers[1]);
    await expect.poll(() => contents(folder)).toEqual({ 'a.log': 'theirs one', 'a_2.log': 'two' });
  });
});

it.each([
  ['named', OVERWRITE],
  ['numbered', { ...OVERWRITE, logName: '' }],
])('gives each of five captures that begin at once a %s log of its own', async (_, session) => {
  const folder = scratch();
  const recorders = [...'abcde'].map(() => new Recorder({ defaultLogFolder: folder, report() {} }));
  for (const recorder of recorders) recorder.begin(session);
  for (const _round of [1, 2]) {
    for (const [index, recorder] of recorders.entries()) recorder.append(Buffer.from(String(index)));
    await Promise.all(recorders.map((recorder) => recorder.settled()));
  }
  for (const recorder of recorders) recorder.end();
  expect(recorders.map(({ takes }) => fs.readFileSync(takes[0].logPath, 'utf8'))).toEqual([
    '00',
    '11',
    '22',
    '33',
    '44',
  ]);
});

async function recording(home, words) {
  const board = await new PtyBoard().plugIn();
  const record = startBodeterm(['record', '-serial', board.path, ...words], home);
  onTestFinished(() => {
    record.child.kill('SIGKILL');
    return board.unplug();
  });
  await expect.poll(() => record.stderr).toContain('Logging to');
  const crash = () => record.child.kill('SIGKILL') && record.ended;
  return { board, record, crash };
}

it("keeps out of a running instance's log, under any name, until that instance has crashed", async () => {
  const home = scratch();
  const read = (name) => afterHeader(fs.readFileSync(join(home, name))).toString();
  const first = await recording(home, ['-sessionlog', 'a.log']);
  await first.board.send('first');
  await expect.poll(() => read('a.log')).toBe('first');
  fs.symlinkSync('a.log', join(home, 'b.log'));
  const second = await recording(home, ['-sessionlog', 'b.log', '-logoverwrite']);
  await second.board.send('second');
  await expect.poll(() => [read('a.log'), read('b_2.log')]).toEqual(['first', 'second']);
  expect(second.record.stderr).toContain('being written by another capture');
  await first.crash();
  const third = await recording(home, ['-sessionlog', 'a.log', '-logoverwrite']);
  await third.board.send('third');
  await expect.poll(() => read('a.log')).toBe('third');
});

it('reads the port while the drive hangs, and loses nothing if it is killed then', async () => {
  const home = scratch();
  const [path, spares] = [join(home, 'slow.log'), join(home, 'config', 'unsaved')];
  // A pipe that nobody reads stands for the drive: it takes 64 kB, and then a write never returns.
  execFileSync('mkfifo', [path]);
  const drive = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  const { board, record, crash } = await recording(home, ['-sessionlog', 'slow.log']);
  await board.send(Buffer.concat([sweepBytes([2, 3, 5, 8]), Buffer.from('last words')]));
  await expect.poll(() => numbersIn(record.stdout).map(([hz]) => hz)).toEqual([2, 3, 5, 8]);
  await expect.poll(() => Object.values(contents(spares)).join()).toMatch(/last words$/);
  await crash();
  const taken = fs.readFileSync(drive);
  expect(taken.length).toBeLessThan(board.sent.length);
  fs.rmSync(path);
  fs.writeFileSync(path, taken);
  expect(bodeterm(['record', '-serial', 'simulated', '--until-quiet', '0.1'], home).stderr).toContain(
    'recovered',
  );
  expect([afterHeader(fs.readFileSync(path)).equals(board.sent), contents(spares)]).toEqual([true, {}]);
});
