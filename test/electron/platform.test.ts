import { readlinkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { unpackedServers } from '../../build/test-servers';
import { wordsForElectron, wordsFromElectron } from '../../electron/command/window-arguments';
import { expandWildcards } from '../../electron/files/wildcards';
import { downloaderFault } from '../../electron/launch/find-electron';
import { speedQuirk } from '../../electron/links/board-quirks';
import { listedPort } from '../../electron/links/port-list';
import { explainOpenFailure } from '../../electron/links/serial-faults';
import { defaultLogFolder } from '../../electron/settings/places';
import { scratch } from '../support/scratch';
import { startSer2net, startSshd } from '../support/servers';

afterEach(() => vi.unstubAllEnvs());

it('finds a place for logs when Documents is missing or leads nowhere', () => {
  const [home, elsewhere] = [scratch(), scratch()];
  vi.stubEnv('HOME', home);
  const fails = () => {
    throw new Error("Failed to get 'documents' path");
  };
  expect(defaultLogFolder(() => elsewhere)).toBe(join(elsewhere, 'bodeterm'));
  for (const ask of [fails, () => join(home, 'OneDrive')])
    expect(defaultLogFolder(ask)).toBe(join(home, 'Documents', 'bodeterm'));
  symlinkSync(join(home, 'OneDrive'), join(home, 'Documents'));
  expect(defaultLogFolder(fails)).toBe(join(home, 'bodeterm'));
});

it("hands Electron the user's words after --, and takes them back", () => {
  const words = ['-telnet', 'robot:2000', '-sessionlog', 'a.log'];
  expect(wordsForElectron([...words, '--disable-gpu'])).toEqual(['--disable-gpu', '--', ...words]);
  expect(wordsFromElectron(['--no-sandbox', '--', ...words])).toEqual(words);
  expect(wordsFromElectron(['release', '--', 'make'])).toEqual(['release', '--', 'make']);
});

it('expands wildcards in any part of a path, and leaves a word that matches nothing', () => {
  const home = scratch({ 'a1/x.log': '', 'a2/y.log': '', 'a2/y.txt': '', a3: '', 'b/z.log': '' });
  expect(expandWildcards(join(home, 'a?/*.log'))).toEqual([join(home, 'a1/x.log'), join(home, 'a2/y.log')]);
  expect(expandWildcards(join(home, '[*'))).toEqual([join(home, '[*')]);
});

it("knows the Node versions on which Electron's downloader fails", () => {
  const versions = ['20.18.3', '20.19.0', '21.7.3', '22.0.0', '22.11.0', '22.12.0', '24.0.0'];
  expect(versions.filter(downloaderFault)).toEqual(['20.18.3', '21.7.3', '22.0.0', '22.11.0']);
});

it('knows a port by its other names', () => {
  const ports = [{ path: '/dev/tty.usbmodem1' }, { path: 'COM12' }];
  expect(listedPort('/dev/cu.usbmodem1', ports, 'darwin')).toBe(ports[0]);
  expect(listedPort('\\\\.\\com12', ports, 'win32')).toBe(ports[1]);
});

it('has advice for the CH340 and the Nano Every', async () => {
  const error = new Error('Open (SetCommState): Unknown error code 31');
  expect(await explainOpenFailure('COM3', error, 'win32')).toMatch(/CH340.*plug it in again.*3\.5/);
  const every = { path: 'COM3', vendorId: '2341', productId: '0058' };
  expect(speedQuirk(every, 1200, true)).toMatch(/programming mode/);
  expect(speedQuirk(every, 9600, false)).toMatch(/only while DTR is on/);
  expect([speedQuirk(every, 9600, true), speedQuirk({ path: 'COM4' }, 1200, false)]).toEqual([null, null]);
});

it("runs the unpacked sshd and ser2net, and never the system's", async () => {
  const servers = [await startSshd(), await startSer2net('/dev/null', 'tcp')];
  for (const { stop } of servers) onTestFinished(stop);
  expect(servers.map(({ pid }) => readlinkSync(`/proc/${pid}/exe`))).toEqual(
    ['sshd', 'ser2net'].map((name) => join(unpackedServers(), 'usr', 'sbin', name)),
  );
});
