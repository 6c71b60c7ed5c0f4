import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { findSameBoard, portChoices } from '../../../electron/links/port-list';
import { openSerial } from '../../../electron/links/serial';
import {
  explainOpenFailure,
  settingsNotTaken,
  unsupportedSetting,
} from '../../../electron/links/serial-faults';
import { DEFAULT_SESSION } from '../../../shared/link/session';
import { PtyBoard } from '../../support/pty-board';
import { scratch } from '../../support/scratch';

const open = (changes) =>
  openSerial({ ...DEFAULT_SESSION, ...changes }, { onData() {}, onEnd() {}, onWarning() {} });

async function pluggedBoard() {
  const board = await new PtyBoard().plugIn();
  onTestFinished(() => board.unplug());
  return board;
}

describe('a port that cannot be opened gets advice', () => {
  it('when it is missing, or is a file', async () => {
    const folder = scratch({ 'a.log': '' });
    await expect(open({ path: join(folder, 'gone') })).rejects.toThrow(/not found\. Plug the board in/);
    await expect(open({ path: join(folder, 'a.log') })).rejects.toThrow(
      /not a serial port.*open it as a file/,
    );
  });

  it('when it is busy, with the name of its holder', async () => {
    const { path } = await pluggedBoard();
    const holder = spawn('flock', ['--no-fork', path, 'cat']);
    onTestFinished(() => void holder.kill());
    holder.stdin.write('locked');
    await once(holder.stdout, 'data');
    await expect(open({ path })).rejects.toThrow(new RegExp(`busy.*cat \\(process ${holder.pid}\\).*Close`));
  });

  it('when it is forbidden', async () => {
    const { path } = await pluggedBoard();
    // Root may open anything, so the real binding's error is drawn out in a process that drops its rights.
    const script = `const { SerialPort } = require('serialport'), fs = require('fs');
      const path = fs.realpathSync(process.argv[1]);
      fs.chmodSync(path, 0);
      if (process.getuid() === 0) process.setuid(65534);
      new SerialPort({ path, baudRate: 9600 }, (error) => console.log(error.message));`;
    const [message] = await once(spawn(process.execPath, ['-e', script, path]).stdout, 'data');
    expect(await explainOpenFailure(path, String(message), 'linux')).toMatch(
      /no permission.*usermod -aG dialout/,
    );
  });
});

describe('settings that cannot be had are refused', () => {
  it.each([
    [{ parity: 'mark' }, /Only Windows offers mark parity/],
    [{ stopBits: 1.5 }, /1\.5 stop bits/],
    [{ flowControl: 'dsr-dtr' }, /DSR\/DTR/],
  ])('%j', async (changes, message) => {
    await expect(open({ path: (await pluggedBoard()).path, ...changes })).rejects.toThrow(message);
  });

  it('on Windows too', () => {
    const on = (changes) => unsupportedSetting({ ...DEFAULT_SESSION, ...changes }, 'win32');
    expect([on({ parity: 'mark' }), on({ stopBits: 1.5, dataBits: 5 })]).toEqual([null, null]);
    expect(on({ stopBits: 1.5 })).toMatch(/cannot use 1\.5 stop bits with 8/);
  });

  it('by reading back what the driver took', async () => {
    // The pseudo-terminal driver takes stop bits, and quietly drops data bits and parity.
    const session = {
      ...DEFAULT_SESSION,
      path: (await pluggedBoard()).path,
      dataBits: 7,
      parity: 'even',
      stopBits: 2,
    };
    const link = await open(session);
    onTestFinished(link.close);
    expect(await settingsNotTaken(session)).toEqual(['7 data bits', 'even parity']);
  });
});

const every = (path, serialNumber) => ({ path, vendorId: '2341', productId: '0058', serialNumber });
const clone = (path) => ({ path, vendorId: '1A86', productId: '7523' });

it('lists a named Arduino first and the simulated robot always', () => {
  const labels = portChoices([{ path: '/dev/ttyS0' }, clone('/dev/ttyUSB0'), every('/dev/ttyACM0')]).map(
    ({ label }) => label,
  );
  expect(labels).toEqual([
    'Arduino Nano Every (/dev/ttyACM0)',
    'CH340 USB serial (/dev/ttyUSB0)',
    '/dev/ttyS0',
    'Simulated robot',
  ]);
});

it('finds the same board under a new name, and never takes another for it', () => {
  const before = [every('a', '1'), clone('c'), clone('d')];
  expect(findSameBoard('a', before, [every('a', '2'), every('b', '1')])).toBe('b');
  expect(findSameBoard('a', before, [every('a', '2')])).toBe(null);
  expect(findSameBoard('c', before, [clone('d')])).toBe(null);
  expect(findSameBoard('c', before, [clone('d'), clone('e')])).toBe('e');
});
