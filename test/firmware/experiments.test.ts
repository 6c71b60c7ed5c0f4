import { describe, expect, it } from 'vitest';
import { COURSE_RIG, readRigLine } from '../../shared/common/board-rig';
import { experimentText } from '../../shared/common/experiment';
import { startController } from '../../shared/control/law';
import { multisineAt } from '../../shared/maths/multisine';
import { SimulatedRobot, simulateSweep } from '../../shared/simulation/robot';
import { PROMPT, rowsIn } from '../support/avr-board';
import { bootRobot } from '../support/avr-robot';

/** Faster than the course's, whose wheels reach about 23 rad/s. */
const WHEELS = [
  { gain: 0.11, tau: 0.05, friction: 20 },
  { gain: 0.115, tau: 0.065, friction: 12 },
];
/** Gains with all seven digits, so that a float that was read wrongly would show. */
const LAW = { kp: 3.217651, ki: 0.0123457, kd: 41.23456, filter: 0.4567891, friction: 17.3 };
const TRY = { kind: 'try', output: 0, move: 780, within: 5, ticks: 300, law: LAW };

const simulated = (line) => [...simulateSweep({}, `:${line}\r`)].join('').split(/(?<=commands\.\r\n)/)[1];
/** All that does not depend on the motors, the battery or the clock. */
const framesAndInputs = (log) =>
  log.split('\r\n').map((line) => line.replace(/^\d+ -?\d+ -?\d+ |(?<=^Current voltage).*/, ''));
const frames = (log) => framesAndInputs(log).filter((line) => !/^-?\d+$/.test(line));
const worstTickErrorUs = (rows) =>
  Math.max(...rows.slice(1).map(([us], i) => Math.abs(us - rows[i][0] - 2000)));

function expectOff(robot) {
  const endS = robot.nowS;
  robot.run(0.01);
  expect([robot.lastDrivenS <= endS, robot.enabled()]).toEqual([true, false]);
}

describe('the machine code and the simulated robot', () => {
  it('give the same answer to every command', async () => {
    const robot = await bootRobot();
    const twin = new SimulatedRobot();
    expect(robot.banner).toBe(twin.takeOutput().replace('This is a simulated robot.\r\n', ''));
    const full = 'band 99.99 100.00 count 500 pace linear order down amplitude 255 wait 60.00 cycle 1000';
    const good = `band .5 20.25|count 7 pace linear order down|wait 2.|cycle 1000 amplitude 10||?|count 99\x7f\x7f3|${full}|who`;
    const bad = [
      'band 5 2|band 1|band 0 5|count 1.5|count 65537|amplitude 256|amplitude -5|wait 0.123|wait .|wait x|wait -1',
      `pace even|order|one 101|count 3 volume 11|cycles 4|go|${'count 3 '.repeat(16)}|who 1|quick count 3|count 3 quick`,
      'jump|jump 0 0|jump 0 256|jump 200 56|multi -200 56|multi 255 1|multi 1.5 5|jump - 5|jump 0 5 5',
      'tone 0 50 101 4|tone 0 50 1.234 4|tone 0 50 5 1|tone 0 50 5|try 0|try 3|try 1 1000001|try 1 5 -1|try 1 5 1 5001',
      ...[
        '1e-3',
        '12345678',
        '1.2345678',
        '0.00000000001',
        '--1',
        '1.2.3',
        '.',
        '1 0 0 0 0',
        '1 0 0 1.1 0',
        '1 0 0 1',
      ].map((law) => `try 1 5 1 9 ${law}`),
      'loop 1 0 5 100001|loop 1 0 5 400 0|loop 1 0 5 400 256|loop 1 0 5 400 40 16|loop 1 0 5 400 40 3 1 0 0 1 0 7',
    ].flatMap((lines) => lines.split('|'));
    for (const line of [...good.split('|'), ...bad, '']) {
      robot.type(`:${line}\r`);
      twin.receive(`:${line}\r`);
      robot.run(0.02);
      const answer = await robot.runUntil(/\n$/);
      expect(answer).toBe(twin.takeOutput());
      expect(answer.includes('Refused: '), line).toBe(bad.includes(line));
    }
  });

  it.each(['quick', 'tone 230 25 12.50 3'])(
    'give the same stream and inputs for :%s, on time',
    async (line) => {
      const robot = await bootRobot(WHEELS);
      robot.setVolts(8.4);
      const startS = robot.nowS;
      const log = await robot.command(line);
      expect(framesAndInputs(log)).toEqual(framesAndInputs(simulated(line)));
      expect([robot.nowS - startS < 20, robot.wheels[1].topSpeed > 23]).toEqual([true, true]);
      for (const trial of log.split('Data').slice(1))
        expect(worstTickErrorUs(rowsIn(trial))).toBeLessThan(100);
      expectOff(robot);
    },
  );
});

describe('a closed loop on the machine code', () => {
  it.each([
    ['Tumbller', TRY],
    ['Tumbller', { ...TRY, output: 1, move: -3000, ticks: 450 }],
    ['OneMotor', TRY],
  ])("gives the law's very commands: %s, %#", async (example, experiment) => {
    const robot = await bootRobot(WHEELS, example);
    // It must wait for this to end.
    for (const wheel of robot.wheels) Object.assign(wheel, { speed: 25, friction: wheel.friction / 10 });
    const log = await robot.command(experimentText(experiment));
    const rows = rowsIn(log);
    const counts = rows.map((row) => row[1 + experiment.output]);
    const controller = startController(LAW, 5, COURSE_RIG.input);
    expect(rows.map((row) => row.at(-1))).toEqual(
      counts.map((count) => controller(counts[0] + experiment.move, count)),
    );
    expect([rows.length, counts[0] > 200]).toEqual([experiment.ticks, true]);
    expect(Math.abs(counts.at(-1) - counts[0] - experiment.move)).toBeLessThanOrEqual(5);
    // The time limit.
    expect(log).toContain(`Experiment: ${experimentText(experiment)}\r\nMax command: 255.00\r\n`);
    expect(log).toContain('Motor stopped.\r\nLate cycles: 0\r\nSweep done.');
    expect(robot.nowS - robot.lastDrivenS).toBeLessThan(0.2);
    robot.run(0.3);
    expect(robot.nowS - robot.lastDrivenS).toBeGreaterThan(0.3);
    expect(readRigLine(robot.banner.split('\r\n')[1]).outputs).toHaveLength(robot.wheels.length);
  });

  it('adds the multisine to a running loop, on time at full speed', async () => {
    const robot = await bootRobot(WHEELS);
    const line = 'loop 2 100 5 1000 40 15 2.5 0 30.50 0.5 0';
    const log = await robot.command(line);
    expect([frames(log), robot.wheels[1].topSpeed > 24]).toEqual([frames(simulated(line)), true]);
    const rows = rowsIn(log);
    expect([rows.length, worstTickErrorUs(rows) < 100]).toEqual([3000, true]);
    // With no integral, the law soon forgets the unprinted ticks. The wheel began at count 0.
    const controller = startController(
      { kp: 2.5, ki: 0, kd: 30.5, filter: 0.5, friction: 0 },
      5,
      COURSE_RIG.input,
    );
    const inputs = rows.map(([, , count], row) =>
      Math.min(255, controller(100, count - 10 * (500 + row)) + Math.round(40 * multisineAt(15 * row))),
    );
    expect(rows.map((row) => row[3]).slice(50)).toEqual(inputs.slice(50));
  });

  const cutOff = (reason) =>
    new RegExp(`\\d\r\nMotor stopped\\.\r\nLate cycles: 0\r\nCut off: ${reason}\\.\r\n[^]*Sweep stopped`);
  const LONG = experimentText({ ...TRY, move: 100_000, ticks: 5000 });

  it('ends at s', async () => {
    const robot = await bootRobot(WHEELS);
    robot.type(`:${LONG}\r`);
    await robot.runUntil(/Data/);
    robot.type('s');
    const typedS = robot.nowS;
    expect(await robot.runUntil(PROMPT, 0.1)).toMatch(/Cut off: s was typed\.\r\nSweep stopped/);
    expect(Math.abs(robot.lastDrivenS - typedS)).toBeLessThan(0.003);
    expectOff(robot);
  });

  it('ends on a low battery', async () => {
    const robot = await bootRobot(WHEELS);
    robot.type(`:${LONG}\r`);
    await robot.runUntil(/Data/);
    robot.setVolts(6.5);
    const log = await robot.runUntil(PROMPT, 0.2);
    expect(log).toMatch(cutOff('the battery is low'));
    expect(log).toContain('Refused: the battery is under 7.0 V.');
    expectOff(robot);
  });

  it('ends as soon as a reversed encoder has run away', async () => {
    const robot = await bootRobot(WHEELS.map((wheel) => ({ ...wheel, encoder: 'reversed' })));
    const log = await robot.command(experimentText(TRY));
    expect(log).toMatch(cutOff('the output ran away'));
    // 1.25 x 780 + 20 from the target.
    expect(
      rowsIn(log)
        .slice(-2)
        .map(([, count]) => count < -215),
    ).toEqual([false, true]);
    expectOff(robot);
  });

  it.each([{ encoder: 'dead' }, { hasB: false }])('ends after 250 ticks with %j', async (fault) => {
    const robot = await bootRobot([{ ...WHEELS[0], ...fault }, WHEELS[1]]);
    const log = await robot.command(LONG);
    expect(log).toMatch(cutOff('the output does not move'));
    expect([rowsIn(log).length, log.includes("left encoder's B line")]).toEqual([250, 'hasB' in fault]);
    expectOff(robot);
  });
});

it('counts late cycles whether or not the emulator skips waits', async () => {
  const lateCycles = [];
  for (const skipsWaits of [true, false]) {
    // An encoder this fast leaves the sketch too little time.
    const robot = await bootRobot(WHEELS.map((wheel) => ({ ...wheel, gain: 0.7, tau: 0.02 })));
    robot.skipsWaits = skipsWaits;
    const log = await robot.command(experimentText({ ...TRY, move: 100_000, ticks: 100 }));
    lateCycles.push(Number(/Late cycles: (\d+)/.exec(log)[1]));
  }
  expect(Math.min(...lateCycles)).toBeGreaterThan(10);
});
