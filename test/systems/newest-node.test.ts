import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { bodeterm, CLI, numbersIn, started } from '../support/cli';
import { newestNode } from '../support/other-nodes';
import { PtyBoard } from '../support/pty-board';
import { afterHeader, scratch } from '../support/scratch';
import { sweepBytes } from '../support/sweep';

let node;
beforeAll(() => {
  node = newestNode();
}, 600_000);

it('records promptly and exactly on the newest Node, and stops the board on a signal', async () => {
  const [home, board] = [scratch(), await new PtyBoard().plugIn()];
  const logFlags = ['-sessionlog', 'a.log', '-logappend'];
  const record = started(
    node,
    [CLI, 'record', '-serial', board.path, ...logFlags, '--send', 'g', '--show'],
    home,
  );
  onTestFinished(() => {
    record.child.kill('SIGKILL');
    return board.unplug();
  });
  await expect.poll(() => board.received).toBe('g');
  // Each line waits for the last. If a read waited for a timer, these would take minutes and count as a hang.
  for (let line = 0; line < 1000; line++)
    await Promise.all([once(record.child.stderr, 'data'), board.send('ready\r\n')]);
  await board.send(
    Buffer.concat([sweepBytes([2, 3]), Buffer.from('Frequency: 5.00\r\nData\r\n0 0 0 0\r\n')]),
  );
  await expect.poll(() => afterHeader(readFileSync(join(home, 'a.log'))).equals(board.sent)).toBe(true);

  // Its claim on the log holds against another version of Node.
  bodeterm(['record', '-serial', 'simulated', ...logFlags, '--until-quiet', '0.1'], home);
  expect(existsSync(join(home, 'a_2.log'))).toBe(true);

  record.child.kill();
  expect([await record.ended, numbersIn(record.stdout).map(([hz]) => hz)]).toEqual([0, [2, 3]]);
  await expect.poll(() => board.received).toMatch(/^gs/);
});
