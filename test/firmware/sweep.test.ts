import { describe, expect, it } from 'vitest';
import { DEFAULT_PLAN, planFrequenciesHz } from '../../shared/board/plan';
import { readRow } from '../../shared/reading/text/fields';
import { readMarker } from '../../shared/reading/text/markers';
import { analyse, codesOf } from '../support/analysis';
import { PROMPT, rowsIn } from '../support/avr-board';
import { compileExample } from '../support/avr-build';
import { AvrRobot, bootRobot } from '../support/avr-robot';
import { COUNTS_PER_RAD, truth, WHEELS } from '../support/sweep';

async function booted(commands, wheels = WHEELS) {
  const robot = await bootRobot(wheels);
  if (commands) await robot.command(commands);
  return robot;
}

describe("the Tumbller's stepped sine, on an emulated ATmega328P", () => {
  it('talks at 1,000,000 baud, with its motors off until g', async () => {
    const robot = await booted();
    robot.type('x\r\n:g\r');
    robot.run(0.4);
    expect([robot.usart.baudRate, robot.lastDrivenS, robot.enabled()]).toEqual([1_000_000, -1, false]);
  });

  it('measures its motors within 2% and 2 degrees', async () => {
    const robot = await booted('band 1.7 5.1 count 3 pace linear wait 0.6 cycle 5');
    robot.type('g');
    const log = await robot.runUntil(PROMPT);
    expect(log).toMatch(
      /Max command: 100\.00\r\nFrequency: 1\.70\r\nCurrent voltage 8\.00 971\r\n(0 \d+\r\n){9}Data\r\n\d/,
    );
    const run = await analyse(log);
    expect([run.trials.map((trial) => trial.frequencyHz), codesOf(run)]).toEqual([[1.7, 3.4, 5.1], []]);
    for (const { frequencyHz, outputs } of run.trials) {
      WHEELS.forEach((wheel, k) => {
        // The command is held for 2 ms, which delays it by 1 ms.
        const { magnitude, lagDeg } = truth({ ...wheel, delay: 0.001 }, frequencyHz);
        expect(Math.abs(outputs[k].magnitude / magnitude - 1)).toBeLessThan(0.02);
        expect(Math.abs(outputs[k].phaseLagDeg - lagDeg)).toBeLessThan(2);
      });
    }
  });

  it('keeps its clock and every count at full speed, and across the wrap of micros()', async () => {
    const robot = await booted('amplitude 255 wait 0.2 cycle 2');
    robot.setVolts(8.4);
    robot.setUptimeUs(2 ** 32 - 1.2e6);
    robot.type(':one 0.9\r');
    const log = await robot.runUntil(PROMPT);
    const rows = rowsIn(log);
    const steps = rows.slice(1).map(([us], i) => (us - rows[i][0]) >>> 0);
    expect([rows.length, rows.at(-1)[0] < rows[0][0], log.includes('Late cycles: 0\r')]).toEqual([
      1111,
      true,
      true,
    ]);
    expect(steps.filter((step) => Math.abs(step - 2000) > 60)).toEqual([]);
    expect(
      rows.filter(
        ([, , , command], i) =>
          Math.abs(command - 255 * Math.sin(2 * Math.PI * 0.9 * (0.2 + 0.002 * i))) > 0.51,
      ),
    ).toEqual([]);
    expect(robot.wheels[1].topSpeed).toBeGreaterThan(24);

    // Counts lost on the way out could cancel those lost on the way back, so the far end is checked too.
    robot.wheels.forEach((wheel, k) => {
      expect(wheel.highest - Math.max(...rows.map((row) => row[1 + k]))).toBeOneOf([0, 1]);
    });

    // Once the wheels have stopped, a trial with no power shows what the sketch has counted.
    robot.run(0.6);
    for (const wheel of robot.wheels) Object.assign(wheel, { gain: 0, speed: 0 });
    robot.type(':one 50\r');
    expect(rowsIn(await robot.runUntil(PROMPT))[0].slice(1, 3)).toEqual(
      robot.wheels.map((wheel) => wheel.counts),
    );
  });

  it.each([
    [[false, true], ['left']],
    [
      [false, false],
      ['left', 'right'],
    ],
    [[true, true], []],
  ])('with B lines wired %j, warns once of %j, outside the rows', async (wired, names) => {
    const wheels = WHEELS.map((wheel, k) => ({ ...wheel, hasB: wired[k] }));
    const robot = await booted('band 8 10 count 2 wait 0.2 cycle 2', wheels);
    robot.type('g');
    const log = await robot.runUntil(PROMPT);
    const warnings = log.split('\r\n').filter((line) => line.startsWith('Warning: '));
    expect(warnings.map((line) => /the (\w+) encoder's B line/.exec(line)[1])).toEqual(names);
    expect(warnings.flatMap((line) => [readMarker(line), readRow(line)]).filter(Boolean)).toEqual([]);
    const run = await analyse(log);
    expect([run.trials.length, codesOf(run).includes('text-in-trial')]).toEqual([2, false]);
  });

  it('blames no wire for a wheel that only trembles on an edge', async () => {
    const robot = await booted(
      'wait 0.2 cycle 2',
      WHEELS.map((wheel) => ({ ...wheel, gain: 0 })),
    );
    robot.type(':one 10\r');
    await robot.runUntil(/Data/);
    for (let edge = 0; edge < 6; edge++) {
      robot.wheels[1].angle = ((edge + 1) % 2) / COUNTS_PER_RAD;
      robot.run(0.01);
    }
    expect(await robot.runUntil(PROMPT)).not.toContain('Warning');
  });

  it('holds its banner until the host has flushed the port, and loses no key meanwhile', async () => {
    const robot = new AvrRobot(await compileExample('Tumbller'), WHEELS);
    robot.run(0.05);
    robot.type(':count 3\r');
    robot.run(0.15);
    expect([robot.output, robot.enabled()]).toEqual(['', false]);
    expect(await robot.runUntil(/count 3 pace/)).toMatch(/^bodeterm sweep 1\r\n/);
  });

  it('ramps the amplitude up', async () => {
    const robot = await booted('amplitude 255 wait 2');
    robot.type(':one 2\r');
    await robot.runUntil(/Current voltage/);
    robot.run(0.2);
    // Unramped, the first swing would pass 12 rad/s.
    expect(robot.wheels[0].topSpeed).toSatisfy((speed) => speed > 0.5 && speed < 4);
  });

  it.each([
    ['at rest before a trial', 0.1],
    ['while settling', 0.38],
    ['among the rows', 0.61],
  ])('cuts the PWM within 10 ms of s, %s', async (_, afterS) => {
    const robot = await booted('band 2 3 wait 0.2');
    robot.type('g');
    robot.run(afterS);
    expect(robot.nowS - robot.lastDrivenS < 0.002).toBe(afterS > 0.25);
    robot.type('s');
    const typedS = robot.nowS;
    robot.run(0.4);
    expect([robot.lastDrivenS - typedS < 0.01, robot.enabled()]).toEqual([true, false]);
    expect(robot.output).toMatch(/Sweep stopped\.\r\nType g[^\n]*\n$/);
  });

  it('obeys s at every point in a 2 ms cycle, at full speed', async () => {
    const robot = await booted('amplitude 255 wait 0.2');
    for (let step = 0; step < 20; step++) {
      robot.type('g');
      robot.run(0.47 + step * 0.0001);
      robot.type('s');
      const typedS = robot.nowS;
      robot.run(0.015);
      expect(Math.abs(robot.lastDrivenS - typedS)).toBeLessThan(0.01);
      await robot.runUntil(PROMPT);
    }
  });

  it('counts late cycles, and stays in phase through them', async () => {
    const robot = await booted('wait 0.2 cycle 6');
    robot.type(':one 10\r');
    await robot.runUntil(/Data/);
    robot.run(0.05);
    robot.skipUs(8192);
    const log = await robot.runUntil(PROMPT);
    // The cycle after a late one may start late too.
    expect(log).toMatch(/Late cycles: [12]\r/);
    const run = await analyse(`Data${log.slice(log.indexOf('\r'))}`);
    expect(run.trials).toMatchObject([
      { frequencyHz: expect.closeTo(10, 1), lostRows: expect.toSatisfy((rows) => rows >= 2) },
    ]);
    expect(codesOf(run)).not.toContain('distorted-command');
  });

  it('refuses to start, or to go on, under 7 V, and says why', async () => {
    const robot = await booted('wait 0.2');
    const refusal = /Current voltage 6\.9\d \d+\r\nRefused: the battery is under 7\.0 V.*\r\nSweep stopped/;
    robot.setVolts(6.95);
    robot.type('g');
    expect([await robot.runUntil(PROMPT), robot.lastDrivenS]).toEqual([expect.stringMatching(refusal), -1]);
    robot.setVolts(7.1);
    robot.type('g');
    await robot.runUntil(/Data/);
    robot.setVolts(6.9);
    expect(await robot.runUntil(PROMPT, 0.5)).toMatch(new RegExp(`Motor stopped[^]*${refusal.source}`));
    expect(robot.enabled()).toBe(false);
  });

  it('visits the frequencies that the app expects', async () => {
    const robot = await booted('band 30 100 count 4 order down wait 0.2 cycle 2');
    robot.type('g');
    const stated = [...(await robot.runUntil(PROMPT)).matchAll(/Frequency: (\S+)/g)].map((match) =>
      Number(match[1]),
    );
    expect(stated).toEqual([100, 66.94, 44.81, 30]);
    expect(planFrequenciesHz({ ...DEFAULT_PLAN, lowHz: 30, highHz: 100, count: 4, order: 'down' })).toEqual(
      stated,
    );
  });
});
