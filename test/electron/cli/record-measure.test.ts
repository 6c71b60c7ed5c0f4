import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SIMULATED_MOTORS } from '../../../shared/simulation/robot';
import { bodeterm, numbersIn, startBodeterm } from '../../support/cli';
import { scratch } from '../../support/scratch';
import { truth } from '../../support/sweep';

const record = (...words) => ['record', '-serial', 'simulated', '--measure', ...words];

it('runs a multisine about any offset, prints its points and ends by itself', () => {
  const { status, stdout } = bodeterm(record('multisine', '--offset', '-140', '--amplitude', '100'));
  const rows = numbersIn(stdout);
  expect([status, rows.length]).toEqual([0, 11]);
  const [{ gain, timeConstantS: tau }] = SIMULATED_MOTORS;
  const [hz, ratio] = rows[5];
  expect(Math.abs(ratio / truth({ gain, tau, delay: 0 }, hz, rows[5][5]).magnitude - 1)).toBeLessThan(0.03);
});

it('fails if the board would refuse, or a flag has no part in it', () => {
  expect(bodeterm(record('steps', '--offset', '200', '--amplitude', '99'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('would go from 101 to 299'),
  });
  expect(bodeterm(record('quick', '--precision', '1')).status).toBe(2);
});

it('fails if it is stopped while refining', async () => {
  const running = startBodeterm(record('refine', '--precision', '0.05'), scratch());
  await expect.poll(() => numbersIn(running.stdout).length, { timeout: 20_000 }).toBeGreaterThan(0);
  running.child.stdin.write('s');
  expect([await running.ended, running.stderr]).toEqual([
    1,
    expect.stringContaining('did not run to its end'),
  ]);
});

it('proves a controller, and its log gives a report with the try', () => {
  const home = scratch();
  const flags = ['--for', 'right', '--move', '-400', '--json', '-sessionlog', 'a.log'];
  const { status, stdout } = bodeterm(record('margins', ...flags), home);
  const { tried } = JSON.parse(stdout.trim().split('\n').at(-1));
  const [, rows] = /Experiment: try 2 -400 5 [\s\S]*?Data\r\n([\s\S]*?)\r\nMotor stopped/.exec(
    readFileSync(join(home, 'a.log'), 'utf8'),
  );
  const counts = numbersIn(rows).map((row) => row[2]);
  const loggedMs = 2 * (counts.findLastIndex((count) => Math.abs(count - counts[0] + 400) > 5) + 1);
  expect([status, tried.verdict.tone, Math.round(1000 * tried.settleS)]).toEqual([0, 'good', loggedMs]);
  expect(tried.margins.measured.phase.marginDeg).toBeGreaterThan(30);
  expect(bodeterm(['report', 'a.log', '--out', 'a.html'], home).status).toBe(0);
  expect(readFileSync(join(home, 'a.html'), 'utf8')).toMatch(
    new RegExp(
      `Tries on the rig for right[\\s\\S]*?<td>${loggedMs} ms</td><td>\\d+ ms</td><td>It moved as predicted`,
    ),
  );
});
