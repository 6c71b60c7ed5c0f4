import { expect, it } from 'vitest';
import { DEFAULT_PLAN } from '../../../shared/board/plan';
import { SIMULATED_MOTORS, SimulatedRobot, simulateSweep } from '../../../shared/simulation/robot';
import { analyse } from '../../support/analysis';
import { fitFiles } from '../../support/gear-motor';
import { truth } from '../../support/sweep';

const plan = { ...DEFAULT_PLAN, lowHz: 1.5, highHz: 9, count: 4 };
const sweep = (options) => analyse([...simulateSweep(options)].join(''));

it('without friction, follows the transfer function of its motors', async () => {
  const motors = SIMULATED_MOTORS.map((motor) => ({ ...motor, friction: 0, deadBand: 0 }));
  const run = await sweep({ plan, motors });
  expect([run.simulated, run.trials.length]).toEqual([true, 4]);
  for (const { frequencyHz, voltage, outputs } of run.trials) {
    motors.forEach(({ gain, timeConstantS }, k) => {
      // Holding the command for 2 ms delays it by half of that.
      const { magnitude, lagDeg } = truth({ gain, tau: timeConstantS, delay: 0.001 }, frequencyHz, voltage);
      expect(outputs[k].magnitude / magnitude).toBeCloseTo(1, 1.5);
      expect(outputs[k].phaseLagDeg).toBeCloseTo(lagDeg, 0);
    });
  }
});

it('is fitted as the motors that it is made of', async () => {
  const log = [...simulateSweep({ plan: { ...plan, count: 8 } })].join('');
  const { outputs, simulated } = await fitFiles({ 'run1.log': log }, 'auto');
  expect([simulated, ...outputs.map(({ verdict }) => verdict.tone)]).toEqual([true, 'good', 'good']);
  SIMULATED_MOTORS.forEach((motor, k) => {
    const { gain, timeConstantS, delayS, friction, deadBand } = outputs[k].parameters;
    expect(gain / motor.gain).toBeCloseTo(1, 2);
    expect(timeConstantS / motor.timeConstantS).toBeCloseTo(1, 2);
    expect(delayS).toBeCloseTo(0.001, 3.5);
    expect([friction, deadBand]).toEqual([
      expect.closeTo(motor.friction, 0),
      expect.closeTo(motor.deadBand, 0),
    ]);
  });
});

it.each(['up', 'down'])('sweeps %s on a tired battery until it collapses', async (order) => {
  const { trials } = await sweep({ battery: 'tired', plan: { ...DEFAULT_PLAN, order } });
  expect(trials[0]).toMatchObject({ frequencyHz: order === 'up' ? 1 : 15, voltage: expect.closeTo(7.5, 1) });
  expect(trials.at(-1).voltage).toBeCloseTo(4, 1);
  expect(trials.filter(({ voltage }) => voltage > 6.2).length).toBeGreaterThan(8);
});

it('is silent until g, and stops at s', () => {
  const robot = new SimulatedRobot();
  const run = (ticks) => {
    for (let i = 0; i < ticks; i++) robot.tick();
    return robot.takeOutput();
  };
  robot.takeOutput();
  expect(run(1000)).toBe('');
  robot.receive('g');
  expect(run(1000)).toMatch(
    /Frequency: 1\.00\r\nCurrent voltage 8\.\d\d \d+\r\n(0 \d+\r\n){9}Data\r\n(\d+( -?\d+){3}\r\n)+$/,
  );
  robot.receive('s');
  expect(run(1000)).toMatch(/^Motor stopped\.\r\nLate cycles: 0\r\nSweep stopped\.\r\nType g[^\n]*\n$/);
});

const logOf = (line, options = {}) => [...simulateSweep(options, `:${line}\r`)].join('');

it.each([
  ['the output ran away', 'try 1 780 5 300 -3 0 0 1 0', {}],
  [
    'the output does not move',
    'try 2 780 5 300 3 0 0 1 0',
    { motors: SIMULATED_MOTORS.map((motor) => ({ ...motor, gain: 0 })) },
  ],
  ['the battery is low', 'tone 250 5 0.5 20', { battery: 'tired' }],
])('ends an experiment by itself when %s', (reason, line, options) => {
  expect(logOf(line, options)).toMatch(
    new RegExp(`\\d\r\nMotor stopped\\.\r\nLate cycles: 0\r\nCut off: ${reason}\\.\r\n[^]*Sweep stopped`),
  );
});
