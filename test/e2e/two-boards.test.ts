import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startBodeterm } from '../support/cli';
import { PtyBoard } from '../support/pty-board';
import { afterHeader, scratch } from '../support/scratch';
import { AppWindow } from '../support/window';

it('opens a second window, and keeps the ports, logs, STOP and release of two boards apart', async () => {
  const [one, two] = await Promise.all([new PtyBoard().plugIn(), new PtyBoard().plugIn()]);
  const home = scratch();
  const window = await AppWindow.open(['-serial', one.path], { home });
  onTestFinished(() => Promise.all([window.close(), one.unplug(), two.unplug()]));
  await window.connected();
  const pids = () => readdirSync(join(home, 'config/running')).flatMap((name) => /^\d+/.exec(name) ?? []);
  await expect.poll(pids).toHaveLength(1);
  const [first] = pids();
  await window.menu('new-window');
  await expect.poll(pids).toHaveLength(2);
  const second = pids().find((pid) => pid !== first);
  const held = readdirSync(`/proc/${second}/fd`).map((fd) => `/proc/${second}/fd/${fd}`);
  const inherited = held.filter((path) => existsSync(path) && readlinkSync(path) === readlinkSync(one.path));
  process.kill(Number(second), 'SIGTERM');
  expect(inherited).toEqual([]);
  await expect.poll(pids).toEqual([first]);

  // No driver reaches a window that the app opened itself, so the second board gets the same capture without one.
  const other = startBodeterm(['record', '-serial', two.path], home);
  onTestFinished(() => void other.child.kill());
  await expect.poll(pids).toHaveLength(2);
  const rows = (name) => `${name}\r\nFrequency: 2.00\r\nData\r\n0 0 0 0\r\n`;
  await Promise.all([one.send(rows('one')), two.send(rows('two'))]);
  const logs = () => ['run1.log', 'run2.log'].map((name) => String(afterHeader(window.log(name))));
  await expect.poll(logs).toEqual([rows('one'), rows('two')]);
  await window.menu('stop');
  await expect.poll(() => one.received).toContain('s');
  expect(two.received).toBe('');

  const upload = `flock -n ${two.path} true && ! flock -n "$OTHER" true`;
  expect(await startBodeterm(['release', '--', 'sh', '-c', upload], home, { OTHER: one.path }).ended).toBe(0);
});
