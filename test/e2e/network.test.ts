import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { afterHeader, scratch } from '../support/scratch';
import { LOOPBACK, startSshd } from '../support/servers';
import { sweepBytes } from '../support/sweep';
import { AppWindow } from '../support/window';

const LOG = sweepBytes([2, 5]);
const lab = scratch({ 'logs/run4.log': LOG, 'logs/run4-export/mine': 'keep' });
let sshd, window, address;
beforeAll(async () => {
  sshd = await startSshd({ startFolder: lab });
  address = `${sshd.user}@${LOOPBACK}:${sshd.port}`;
  const defaults = { keyFile: sshd.userKey.path, remoteCommand: `cat ${join(lab, 'logs/run4.log')}` };
  window = await AppWindow.open([], { settings: { defaults } });
});
afterAll(async () => {
  await window?.close();
  sshd.stop();
});

const hasLoadedSsh = () =>
  window.app.evaluate(() =>
    Object.keys(process.mainModule.constructor._cache).some((path) => path.includes('ssh2')),
  );

it('loads SSH only when asked, shows an unknown host key, and plots what comes over the link', async () => {
  expect(await hasLoadedSsh()).toBe(false);
  await window.page.locator('.port select').selectOption({ label: 'Type a path or address…' });
  await window.page.getByRole('textbox', { name: 'Path' }).fill(`ssh://${address}`);
  await window.button('Connect').click();
  await expect.poll(() => window.text('dialog')).toContain(sshd.hostKey.fingerprint);
  await window.button('Trust and remember').click();
  await expect.poll(() => window.bodePoints().count()).toBe(4);
  expect([await hasLoadedSsh(), afterHeader(window.log()).equals(LOG)]).toEqual([true, true]);
  await window.button('Remove run1').click();
});

it('opens a log from a server, and sends the exports back without replacing anything', async () => {
  const browse = async () => {
    await window.menu('server');
    await window.page.getByLabel('SFTP host').fill(address);
    await window.button('Log in').click();
    await window.button('logs/').click();
    await window.button('run4.log').waitFor();
  };
  await browse();
  await window.button('run4.log').click();
  await expect.poll(() => window.text('.runs')).toMatch(/run4\s+2 trials/);
  await browse();
  await window.button('Export all to here').click();
  await expect.poll(() => window.text('dialog .banner')).toContain('run4-export_2');
  expect(readdirSync(join(lab, 'logs/run4-export_2'))).toEqual(
    expect.arrayContaining(['fff4.txt', 'bode.png', 'run4']),
  );
  expect([readFileSync(join(lab, 'logs/run4-export/mine'), 'utf8'), window.pageErrors]).toEqual(['keep', []]);
});
