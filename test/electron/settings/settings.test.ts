import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseSercfg } from '../../../electron/command/sercfg';
import { importPutty } from '../../../electron/settings/putty-import';
import { SettingsStore } from '../../../electron/settings/store';
import { bodeterm } from '../../support/cli';
import { scratch } from '../../support/scratch';

function storeWith(text) {
  const folder = scratch(text === undefined ? {} : { 'settings.json': text });
  const faults = [];
  return { folder, faults, store: new SettingsStore(folder, (fault) => faults.push(fault)) };
}
const withSpeed = (baudRate) => (settings) => ({ ...settings, defaults: { ...settings.defaults, baudRate } });

describe('the settings file', () => {
  it('of version 1 opens whole, with defaults for what it lacks', () => {
    const { store, faults } = storeWith(readFileSync(join(import.meta.dirname, 'settings-v1.json')));
    expect(faults).toEqual([]);
    expect(store.settings).toMatchObject(
      JSON.parse(readFileSync(join(import.meta.dirname, 'settings-v1.json'), 'utf8')),
    );
    expect(store.settings.sessions[0].session.dataBits).toBe(8);
  });

  it.each(['', '[]', '{"version":1,"defaults":{"baudRate":"fast"}}'])(
    'is kept aside when it is %j',
    (text) => {
      const { store, folder, faults } = storeWith(text);
      store.update(withSpeed(300));
      expect([faults.length, readdirSync(folder)]).toEqual([1, ['settings.json', 'settings.json.damaged']]);
      expect(readFileSync(join(folder, 'settings.json.damaged'), 'utf8')).toBe(text);
    },
  );

  it('from a newer release is left alone', () => {
    const { store, folder, faults } = storeWith('{"version":2}');
    store.update(withSpeed(300));
    expect([faults[0], readFileSync(join(folder, 'settings.json'), 'utf8')]).toEqual([
      expect.stringContaining('newer'),
      '{"version":2}',
    ]);
  });

  it('is saved again after a failed write, with the change that failed', async () => {
    const { store, folder, faults } = storeWith();
    rmSync(folder, { recursive: true });
    writeFileSync(folder, '');
    expect(await store.updateInBackground(withSpeed(300))).toBe(false);
    rmSync(folder);
    const saved = store.updateInBackground((settings) => ({
      ...settings,
      view: { ...settings.view, divider: 0.5 },
    }));
    const both = { defaults: { baudRate: 300 }, view: { divider: 0.5 } };
    expect(store.settings).toMatchObject(both);
    expect([await saved, faults.length]).toEqual([true, 1]);
    expect(new SettingsStore(folder).settings).toMatchObject(both);
  });

  it("keeps another window's changes", () => {
    const { store, folder } = storeWith();
    new SettingsStore(folder).update(withSpeed(300));
    store.update((settings) => ({ ...settings, view: { ...settings.view, divider: 0.5 } }));
    expect(new SettingsStore(folder).settings).toMatchObject({
      defaults: { baudRate: 300 },
      view: { divider: 0.5 },
    });
  });
});

describe("PuTTY's sessions", () => {
  const registry = String.raw`${'\ufeff'}Windows Registry Editor Version 5.00

[HKEY_CURRENT_USER\Software\SimonTatham\PuTTY\Sessions\My%20robot]
"Protocol"="serial"
"SerialLine"="COM7"
"SerialSpeed"=dword:000f4240
"SerialStopHalfbits"=dword:00000004
"SerialParity"=dword:00000002
"SerialFlowControl"=dword:00000000
"LogType"=dword:00000002
"LogFileName"="C:\\logs\\&Y&M&D.log"
"LogFileClash"=dword:ffffffff
"LocalEcho"=dword:00000000
"LocalEdit"=dword:00000002
"LineCodePage"="ISO-8859-2:1999 (Latin-2, East Europe)"
"Colour0"="187,187,187"

[HKEY_CURRENT_USER\Software\SimonTatham\PuTTY\Sessions\old]
"Protocol"="rlogin"

[HKEY_CURRENT_USER\Software\SimonTatham\PuTTY\Sessions\nine]
"Protocol"="serial"
"SerialDataBits"=dword:00000009
`;

  it('come from a UTF-16 .reg file, once, with a reason for each that is left', () => {
    const file = join(
      scratch({ 'putty.reg': Buffer.from(registry.replaceAll('\n', '\r\n'), 'utf16le') }),
      'putty.reg',
    );
    const { store } = storeWith();
    importPutty(store, file);
    expect(importPutty(store, file)).toEqual([
      'My robot: imported.',
      'old: not imported; it uses rlogin, which bodeterm lacks.',
      'nine: not imported; SerialDataBits=9 is not available.',
    ]);
    const serial = { path: 'COM7', baudRate: 1_000_000, stopBits: 2, parity: 'even', flowControl: 'none' };
    const rest = {
      logMode: 'all',
      logName: 'C:\\logs\\&Y&M&D.log',
      logClash: 'ask',
      localEcho: true,
      lineEditing: false,
    };
    expect(store.settings.sessions).toMatchObject([
      {
        name: 'My robot',
        session: { ...serial, ...rest, characterSet: 'iso-8859-2', foreground: '#bbbbbb' },
      },
    ]);
  });

  it.each([
    ['a folder', (path) => mkdirSync(path)],
    ['from a newer release', (path) => writeFileSync(path, '{"version":2}')],
  ])('are not called imported when the settings file is %s', (_, spoil) => {
    const home = scratch({ robot: 'Protocol=serial\nSerialLine=COM3\n', 'config/other': '' });
    spoil(join(home, 'config', 'settings.json'));
    expect(bodeterm(['import-putty', 'robot'], home)).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('not saved'),
    });
  });

  it('are found by -load without importing', () => {
    const home = scratch({
      '.config/putty/sessions/a%20b':
        'Protocol=serial\nSerialLine=simulated\nLogType=1\nLogFileName=&H.txt\nLogHeader=0\n',
    });
    expect(bodeterm(['record', '-load', 'a b', '--until-quiet', '0.1'], home).status).toBe(0);
    expect(readFileSync(join(home, 'Documents/bodeterm/simulated.txt'), 'utf8')).toMatch(/^bodeterm sweep/);
    expect(bodeterm(['record', '-load', 'other'], home)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no saved session'),
    });
  });
});

it('reads -sercfg in any order', () => {
  expect(parseSercfg('R,e,1.5,19200,7')).toEqual({
    flowControl: 'rts-cts',
    parity: 'even',
    stopBits: 1.5,
    baudRate: 19_200,
    dataBits: 7,
  });
});
