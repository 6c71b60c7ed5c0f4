import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Capture } from '../../../electron/capture/capture';
import { LogFile } from '../../../electron/capture/log-file';
import { expandLogName, nextRunPathIn } from '../../../electron/capture/log-name';
import { printableFilter } from '../../../electron/capture/printable-filter';
import { Recorder } from '../../../electron/capture/recorder';
import { blocking } from '../../../electron/files/disk-work';
import { DEFAULT_SESSION } from '../../../shared/link/session';
import { scratch } from '../../support/scratch';

it("expands PuTTY's log names, keeping the host inside the name", () => {
  const date = new Date(2026, 2, 7, 9, 5, 1);
  expect(expandLogName('&Y-&m-&D_&T_&H_&P_&&_&x', date, '/dev/ttyACM0', 22)).toBe(
    '2026-03-07_090501_ttyACM0_22_&_&x',
  );
  expect(expandLogName('&H', date, '..', 0)).toBe('_');
});

it('numbers a log after the highest run in its folder', () => {
  const folder = scratch({ 'run1.log': '', 'run9/files.txt': '', 'running77.txt': '' });
  expect(blocking(nextRunPathIn(folder))).toBe(join(folder, 'run10.log'));
});

it('keeps printable output alone, even when fed a byte at a time', () => {
  const filter = printableFilter();
  const bytes = [...Buffer.from('\x1b[1;32mé\x1b[0m\0\x07a\tb\x1b]0;title\x07\x1b(Bc\x1b]stray\r\nd')];
  expect(Buffer.concat(bytes.map((byte) => filter(Uint8Array.of(byte)))).toString()).toBe('éa\tbc\r\nd');
});

it.runIf(process.platform === 'linux')(
  'holds a bounded amount while the disk is full, and counts the rest as lost',
  async () => {
    const folder = scratch();
    symlinkSync('/dev/full', join(folder, 'full'));
    const log = new LogFile(join(folder, 'full'), Buffer.from('H'), () => {}, 8);
    await log.open('append');
    log.write(Buffer.from('0123456789'));
    expect(log.holding).toEqual({
      reason: expect.stringContaining('the disk is full'),
      heldBytes: 8,
      lostBytes: 3,
    });
    await log.moveTo(join(folder, 'other'));
    log.write(Buffer.from('ab'));
    await log.finish();
    expect(readFileSync(join(folder, 'other'), 'utf8')).toBe('H0123456ab');
    // Past the hole, offsets in the file no longer match the stream's.
    expect(Buffer.from(await log.read(0, 99)).toString()).toBe('0123456');
  },
);

it.skipIf(process.platform === 'win32')('puts back a log that is deleted while it is written', async () => {
  const path = join(scratch(), 'a.log');
  const log = new LogFile(path, Buffer.from('H'), () => {});
  await log.open('new');
  log.write(Buffer.from('one'));
  rmSync(path);
  log.write(Buffer.from('two'));
  await log.finish();
  expect(readFileSync(path, 'utf8')).toBe('Honetwo');
});

it('reads old bytes back from the log, and skips those that were never logged', async () => {
  const recorder = new Recorder({ defaultLogFolder: scratch(), report() {} });
  recorder.begin(DEFAULT_SESSION);
  recorder.append(Buffer.from('logged'));
  recorder.begin({ ...DEFAULT_SESSION, logMode: 'off' });
  recorder.append(Buffer.alloc(40 * 2 ** 20, 'x'));
  expect(Buffer.from((await recorder.read(2, 100)).bytes).toString()).toBe('gged');
  expect(await recorder.read(6, 100)).toMatchObject({ start: 6 + 8 * 2 ** 20, take: { id: 2 } });
});

it('keeps the simulated label on a new log', async () => {
  const capture = new Capture({ ...DEFAULT_SESSION, path: 'simulated' }, scratch());
  await capture.connection.connect();
  capture.beginLog();
  await capture.connection.disconnect();
  expect(capture.status.takes.map(({ simulated }) => simulated)).toEqual([true, true]);
});

it('resets a board with a pulse on DTR', async () => {
  const capture = new Capture({ ...DEFAULT_SESSION, path: 'simulated' }, scratch());
  let heard = '';
  capture.on('data', (bytes) => (heard += Buffer.from(bytes)));
  await capture.connection.connect();
  await expect.poll(() => heard.match(/bodeterm sweep/g)?.length).toBe(1);
  await capture.resetBoard();
  await expect.poll(() => heard.match(/bodeterm sweep/g)?.length).toBe(2);
  await capture.connection.disconnect();
});
