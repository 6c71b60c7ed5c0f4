import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseSercfg } from '../../../electron/command/sercfg';
import { importPutty } from '../../../electron/settings/putty-import';
import { SettingsStore } from '../../../electron/settings/store';
import { Configuration } from '../../../electron/window/configuration';
import { defaultSettings } from '../../../shared/app/settings';
import { parseEnvironment } from '../../../shared/link/environment';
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

  it("keeps another window's changes, also when both save at once", async () => {
    const { store, folder } = storeWith();
    const windows = [store, new SettingsStore(folder), new SettingsStore(folder)];
    const saving = (name) => (settings) => ({
      ...settings,
      sessions: [...settings.sessions, { name, session: settings.defaults }],
    });
    await Promise.all(windows.map((window, index) => window.updateInBackground(saving(`board ${index}`))));
    const names = new SettingsStore(folder).settings.sessions.map(({ name }) => name);
    expect(names.sort()).toEqual(['board 0', 'board 1', 'board 2']);
  });

  it("gives a window another's saved sessions, but not its analysis settings or its runs", async () => {
    const { store, folder } = storeWith();
    const [one, two] = [store, new SettingsStore(folder)].map(
      (own) => new Configuration(own, { session: own.settings.defaults }, null, () => {}),
    );
    const runs = (path) => [{ paths: [path], runs: [] }];
    two.change('analysis', { countsPerTurn: 100 });
    two.saveSession('second');
    two.keepWorkspace(runs('two.log'));
    one.keepWorkspace(runs('closed.log'));
    one.keepWorkspace(runs('one.log'));
    await two.settled();
    await one.refresh();
    expect(one.config.settings).toMatchObject({
      analysis: { countsPerTurn: 1560 },
      sessions: [{ name: 'second' }],
      workspace: runs('one.log'),
    });
    const { workspace } = new SettingsStore(folder).settings;
    expect(workspace.flatMap(({ paths }) => paths).sort()).toEqual(['one.log', 'two.log']);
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

[HKEY_CURRENT_USER\Software\SimonTatham\PuTTY\SshHostKeys]
"ssh-ed25519@22:robot"="0x1,0x2"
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
      expect.stringMatching(/^1 host key: not imported/),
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

  /** A session just as PuTTY 0.78 saved it with nothing changed, and then these lines. */
  const saved = (...lines) =>
    `${readFileSync(join(import.meta.dirname, 'putty-0.78-session.txt'))}${lines.join('\n')}\n`;

  it('keep their proxy, forwards and variables, store no password, and name all that is dropped', () => {
    const lab = saved(
      ...['HostName=pi@robot', 'LogType=2', 'AgentFwd=1', 'X11Forward=1', 'TerminalType=vt220', 'NoPTY=1'],
      ...['ProxyMethod=2', 'ProxyHost=gate', 'ProxyPort=1080', 'ProxyUsername=me', 'ProxyPassword=sesame'],
      ...['Environment=A=1\\,2,B=x y', 'PortForwardings=L80=web:80,4D1080=,L81=web:http,R90=[::1]:90'],
      ...['WinTitle=Lab', 'TCPNoDelay=0', 'Colour8=1,2,3', 'Cipher=3des,WARN,aes', 'Novelty=7'],
    );
    const { store, folder } = storeWith();
    expect(importPutty(store, scratch({ lab, plain: saved(), relayed: saved('ProxyMethod=4') }))).toEqual([
      'lab: imported; ProxyPassword is never stored; the forwarding L81:web:http is not available; ' +
        'dropped: TCPNoDelay, Cipher, WinTitle, Colour8, Novelty.',
      'plain: imported; its logging is off.',
      'relayed: not imported; it uses a kind of proxy that bodeterm lacks.',
    ]);
    const { session } = store.settings.sessions[0];
    expect(session).toMatchObject({
      ...{ proxyKind: 'socks5', proxyAddress: 'me@gate:1080', forwards: 'L80:web:80 D1080 R90:[::1]:90' },
      ...{ forwardAgent: true, forwardX11: true, terminalType: 'vt220', remoteTerminal: 'never' },
    });
    expect(parseEnvironment(session.environment)).toEqual({ A: '1,2', B: 'x y' });
    expect(readFileSync(join(folder, 'settings.json'), 'utf8')).not.toContain('sesame');
  });

  it("take from Default Settings what the user chose, and leave the robot's speed and the log on", () => {
    const { store } = storeWith('{"version":1,"defaults":{"scrollback":77}}');
    const file = saved('PublicKeyFile=/keys/me.ppk', 'LocalEcho=0', 'ScrollbackLines=5000', 'TermWidth=132');
    expect(importPutty(store, scratch({ 'Default%20Settings': file }))).toEqual([
      'Default Settings: imported into the default settings; your own choice stays for ScrollbackLines; dropped: TermWidth.',
    ]);
    const defaults = {
      ...defaultSettings().defaults,
      keyFile: '/keys/me.ppk',
      localEcho: true,
      scrollback: 77,
    };
    expect([store.settings.defaults, store.settings.sessions]).toEqual([defaults, []]);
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
