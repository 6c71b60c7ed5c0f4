import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { startBodeterm } from '../support/cli';
import { PtyBoard } from '../support/pty-board';
import { afterHeader, scratch } from '../support/scratch';
import { bytesOf, sweepTrials } from '../support/sweep';
import { AppWindow } from '../support/window';

let board, window;
const screen = () => window.text('.xterm-rows');
const clipboard = () => window.app.evaluate(({ clipboard }) => clipboard.readText());
const emit = (name) =>
  window.app.evaluate(({ BrowserWindow }, event) => void BrowserWindow.getAllWindows()[0].emit(event), name);
const change = (session) =>
  window.page.evaluate((own) => globalThis.bodeterm.request('changeSession', [own]), session);
const portIsFree = () => {
  try {
    return !execFileSync('flock', ['-n', board.path, 'true']).length;
  } catch {
    return false;
  }
};
async function show(text) {
  await board.send(text);
  await expect.poll(screen).toContain(text.trim().split('\r\n').at(-1));
}

beforeAll(async () => {
  board = await new PtyBoard().plugIn();
  const home = scratch({
    'config/settings.json': '{"version": 1, "defau',
    '.putty/sessions/old%20robot': 'Protocol=serial\nSerialLine=/dev/ttyUSB7\nSerialSpeed=57600\n',
  });
  window = await AppWindow.open(['-serial', board.path], { home });
  await window.connected();
});
beforeEach(async () => {
  board.received = '';
  await window.menu('clear-scrollback');
  await window.page.locator('.xterm-helper-textarea').focus();
});
afterAll(async () => {
  await window?.close();
  await board.unplug();
});

it('keeps a damaged settings file aside, and says so', async () => {
  expect(await window.text('.banner')).toMatch(/damaged\. It is kept as .*settings\.json\.damaged/);
  expect(readFileSync(join(window.home, 'config/settings.json.damaged'), 'utf8')).toBe(
    '{"version": 1, "defau',
  );
  await window.page.locator('.banner.error').getByRole('button', { name: 'Dismiss' }).click();
});

it('says what to try when nothing arrives, or only garbage', async () => {
  await expect.poll(() => window.text('.banner')).toMatch(/Nothing has arrived.*reset/);
  await board.send(Buffer.alloc(80, Buffer.of(0xf8, 0, 0x80, 0xfe)));
  await expect.poll(() => window.text('.banner')).toMatch(/baud rate is probably wrong/);
  await show(`\r\n${'now this is text\r\n'.repeat(40)}`);
  await expect.poll(() => window.text('.banner')).toBe('');
});

it('frees the port for an upload in the background, and takes it back on focus', async () => {
  await change({ releaseInBackground: true });
  await emit('blur');
  await expect.poll(portIsFree).toBe(true);
  await emit('focus');
  await window.connected();
});

it('never frees it during a trial', async () => {
  await show('Frequency: 2.00\r\n');
  await emit('blur');
  await window.page.waitForTimeout(2500);
  expect(portIsFree()).toBe(false);
  await emit('focus');
  await change({ releaseInBackground: false });
});

it('warns before closing during a capture', async () => {
  const asked = await window.app.evaluate(async ({ BrowserWindow, dialog }) => {
    let message;
    dialog.showMessageBox = async (_, options) => {
      message = options.message;
      return { response: 0 };
    };
    BrowserWindow.getAllWindows()[0].close();
    return message;
  });
  expect(asked).toBe('A capture is running.');
  await show('Motor stopped.\r\n');
});

it('releases and resumes on one button, and for bodeterm release', async () => {
  await window.button('Release port').click();
  await expect.poll(portIsFree).toBe(true);
  await window.button('Resume').click();
  await window.connected();
  expect(portIsFree()).toBe(false);
  const upload = startBodeterm(
    ['release', '--', 'flock', '-n', board.path, 'sh', '-c', 'exit 7'],
    window.home,
  );
  expect(await upload.ended).toBe(7);
  await expect.poll(portIsFree).toBe(false);
  await window.connected();
  await show('after the upload\r\n');
  expect(afterHeader(window.log()).equals(board.sent)).toBe(true);
});

it("folds a trial's rows into one line", async () => {
  await show(bytesOf(sweepTrials([4])[0].slice(0, -1)).toString());
  expect(await screen()).toMatch(/Frequency: 4\.00[\s\S]*Data\s+\[2000 rows\] \d+[^\n]*\nMotor stopped\./);
});

it('changes speed while connected, and refuses what the system cannot do', async () => {
  await window.menu('settings');
  await window.page.getByLabel('Baud rate').fill('115200');
  await window.page.getByLabel('Stop bits').focus();
  await window.page.getByLabel('Stop bits').selectOption('2');
  await expect
    .poll(() => execFileSync('stty', ['-F', board.path, '-a']).toString())
    .toMatch(/speed 115200.* cstopb/s);
  await window.page.getByLabel('Parity').selectOption('mark');
  await expect.poll(() => window.text('dialog .banner')).toContain('Only Windows offers mark parity');
  await expect.poll(() => window.page.getByLabel('Parity').inputValue()).toBe('none');
  await window.button('Done').click();
  await window.button('Dismiss').click();
  await window.connected();
});

it('sends keys once and in order while the page is busy, and none that are meant for a field', async () => {
  await window.page.evaluate(() =>
    setTimeout(() => {
      for (const end = Date.now() + 500; Date.now() < end; );
    }),
  );
  await window.pressKeys(['a', 'Backspace', 'b', 'Enter', 'c']);
  await expect.poll(() => board.received).toBe('a\x7fb\rc');
  await window.menu('find');
  await window.page.getByLabel('Find in the terminal').waitFor();
  await window.pressKeys(['g', 's']);
  await expect.poll(() => window.page.getByLabel('Find in the terminal').inputValue()).toBe('gs');
  await window.page.keyboard.press('Escape');
  expect(board.received).toBe('a\x7fb\rc');
});

it('edits a line locally, and sends the chosen line end', async () => {
  await change({ lineEditing: true, localEcho: true, enterSends: 'crlf' });
  for (const key of ['a', 'x', 'Backspace', 'b', 'Enter', 'ArrowUp', 'Enter'])
    await window.page.keyboard.press(key);
  await expect.poll(() => board.received).toBe('ab\r\nab\r\n');
  await expect.poll(screen).toMatch(/ab\s+ab/);
  await change({ lineEditing: false, localEcho: false, enterSends: 'cr' });
});

it('copies on select, a rectangle with Alt, and everything on Copy All', async () => {
  await show('abcdef\r\nghijkl\r\nmnopqr');
  const { x, y, height } = await window.page.locator('.xterm-rows > div').first().boundingBox();
  const cell = (await window.page.locator('.xterm-rows > div span').first().boundingBox()).width / 6;
  const drag = async () => {
    await window.page.mouse.move(x + 1.1 * cell, y + height / 2);
    await window.page.mouse.down();
    await window.page.mouse.move(x + 3.1 * cell, y + 1.5 * height, { steps: 3 });
    await window.page.mouse.up();
  };
  await drag();
  await expect.poll(clipboard).toBe('bcdef\nghi');
  await window.page.keyboard.down('Alt');
  await drag();
  await window.page.keyboard.up('Alt');
  await expect.poll(clipboard).toBe('bc\nhi');
  await window.menu('copy-all');
  await expect.poll(clipboard).toBe('abcdef\nghijkl\nmnopqr');
});

it('pastes on a right-click and from the keyboard, without control characters', async () => {
  await window.app.evaluate(({ clipboard }) => clipboard.writeText('a\x1b\x03b\n'));
  await window.page.locator('.xterm-screen').click({ button: 'right' });
  await expect.poll(() => board.received).toBe('ab\r');
  await window.page.keyboard.press('Shift+Insert');
  await expect.poll(() => board.received).toBe('ab\rab\r');
});

it('answers an enquiry and a status request, but gives a device no clipboard, title or colour', async () => {
  await change({ answerback: 'ME' });
  await board.send(
    '\x1b]52;c;?\x07\x1b]52;c;aGk=\x07\x1b]2;g\x07\x1b[21t\x1b]11;?\x07\x1b[>q\x1bP$qm\x1b\\\x1b[5n',
  );
  await expect.poll(() => board.received).toBe('\x1b[0n');
  await board.send('\x05');
  await expect.poll(() => board.received).toBe('\x1b[0nME');
  expect([await clipboard(), await window.page.title()]).toEqual([
    'a\x1b\x03b\n',
    `${board.path} - bodeterm`,
  ]);
});

it('finds text in the scrollback', async () => {
  await show(`\r\nneedle\r\n${'hay\r\n'.repeat(200)}end\r\n`);
  expect(await screen()).not.toContain('needle');
  await window.menu('find');
  await window.page.getByLabel('Find in the terminal').fill('NEEDLE');
  await window.page.keyboard.press('Enter');
  await expect.poll(screen).toContain('needle');
  await window.page.keyboard.press('Escape');
});

it('shows hex and timestamps without touching the log', async () => {
  await window.menu('hexView');
  await window.menu('timestamps');
  await expect
    .poll(() => readFileSync(join(window.home, 'config/settings.json'), 'utf8'))
    .toContain('"timestamps": true');
  await board.send('Hi\r\n');
  await expect.poll(screen).toMatch(/\d\d:\d\d:\d\d\.\d{3} 48 69 0d 0a +Hi\.\./);
  expect(afterHeader(window.log()).equals(board.sent)).toBe(true);
  await change({ hexView: false, timestamps: false });
});

it('stops logging and begins a new log while connected', async () => {
  const before = window.log();
  await window.menu('stop-log');
  await expect.poll(() => window.text('.status-bar')).toContain('Not logging');
  await show('unlogged\r\n');
  await window.menu('begin-log');
  await expect.poll(() => readdirSync(window.logPath(''))).toEqual(['run1.log', 'run2.log']);
  await show('fresh\r\n');
  expect([window.log().equals(before), afterHeader(window.log('run2.log')).toString()]).toEqual([
    true,
    'fresh\r\n',
  ]);
  await window.menu('event-log');
  await expect
    .poll(() => window.page.getByLabel('Events').inputValue())
    .toMatch(/Connected to[\s\S]*Released[\s\S]*Logging stopped/);
  await window.button('Close').click();
});

it("saves a session, and imports and loads PuTTY's", async () => {
  await window.button('Disconnect').click();
  await window.menu('sessions');
  await window.page.getByLabel('Save the settings in use as').fill('bench');
  await window.button('Save').click();
  await window.button('Import from PuTTY').click();
  await window.button('Load old robot').click();
  await expect.poll(() => window.page.getByRole('combobox', { name: 'Baud' }).inputValue()).toBe('57600');
  expect(await window.page.locator('.port select').inputValue()).toBe('/dev/ttyUSB7');
  const { sessions } = JSON.parse(readFileSync(join(window.home, 'config/settings.json'), 'utf8'));
  expect(sessions).toMatchObject([
    { name: 'bench', session: { path: board.path, baudRate: 115_200 } },
    { name: 'old robot' },
  ]);
  expect(window.pageErrors).toEqual([]);
});
