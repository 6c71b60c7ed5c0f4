import { expect, it } from 'vitest';
import { batteryEffect, batteryVerdict } from '../../../shared/model/battery-effect';
import { copyText } from '../../../shared/model/copy-text';
import { expectedPoints } from '../../../shared/model/expected';
import { numbersIn, octave, printed } from '../../support/cli';
import { fitFiles, GEAR_MOTOR, robotLog, sine, steps } from '../../support/gear-motor';

const CONTEXT = { tickS: 0.002, voltsPerUnit: 8 / 255 };
const sweep = (motor, volts) =>
  robotLog(
    motor,
    [1.3, 2.2, 3.7, 6.1, 9.7].map((hz) => ({ ...sine(hz), volts })),
  );
const fitted = await fitFiles(
  { 'low.log': sweep(GEAR_MOTOR, 7), 'high.log': sweep(GEAR_MOTOR, 8.3) },
  'auto',
);
const [model] = fitted.outputs;

it.each([
  [[0.09], [0.06, 1, 0]],
  [
    [500, 2000],
    [1, 28, 2660, 50_000],
  ],
  [
    [2, 3],
    [0.5, 1],
  ],
])('copies %j over %j as matrices that Octave finds the same', (numerator, denominator) => {
  const own = { transferFunction: { numerator, denominator, delayS: 0 } };
  const [misses] = numbersIn(
    octave(`pkg load control; G = tf([${numerator}], [${denominator}]); w = [0.5 7 60 900];
      miss = @(a, b) max(abs(squeeze(freqresp(a, w) ./ freqresp(b, w)) - 1));
      ${copyText(own, 'continuous', CONTEXT)}\nR = miss(sys, G);
      ${copyText(own, 'discrete', CONTEXT)}\nR(2) = miss(sys, c2d(G, 0.002, 'zoh')); ${printed('R')}`),
  );
  expect(misses).toEqual([expect.closeTo(0, 5), expect.closeTo(0, 5)]);
});

it('copies a motor as kS, kV and kA in volts', () => {
  const { gain, timeConstantS, friction, deadBand } = GEAR_MOTOR;
  const truth = [friction + deadBand, 1 / gain, timeConstantS / gain].map((units) => (units * 8) / 255);
  const copied = [...copyText(model, 'feedforward', CONTEXT).matchAll(/^k[SVA] = (.*);/gm)];
  expect(copied.map(([, value], k) => value / truth[k])).toEqual(truth.map(() => expect.closeTo(1, 1.5)));
});

it('expects each point of a motor with friction where it was measured', () => {
  const points = fitted.runs.flatMap((run) => expectedPoints(model, 8, run));
  expect(points).toHaveLength(10);
  for (const { magnitude, lagDeg, expected } of points) {
    expect(Math.abs(magnitude / expected.magnitude - 1)).toBeLessThan(0.01);
    expect(Math.abs(lagDeg - expected.lagDeg)).toBeLessThan(0.6);
  }
});

it('puts the spread of one motor down to its voltage', () => {
  const effect = batteryEffect(model, 8, fitted.runs);
  // Friction takes the same share of less drive, so the points spread by more than the volts do.
  expect(effect.measured.magnitude).toBeGreaterThan(Math.log(8.3 / 7) / 2);
  expect(effect.left.magnitude).toBeLessThan(0.005);
  expect(effect.left.lagDeg).toBeLessThan(effect.measured.lagDeg / 2);
  expect([effect.power.value, batteryVerdict(effect).tone]).toEqual([expect.closeTo(1, 1), 'good']);
});

it('leaves over what voltage does not explain', async () => {
  const worn = { ...GEAR_MOTOR, gain: 0.85 * GEAR_MOTOR.gain };
  const files = { 'worn.log': sweep(worn, 7), 'new.log': sweep(GEAR_MOTOR, 8.3) };
  const { outputs, runs } = await fitFiles(files, 'motor-friction');
  const effect = batteryEffect(outputs[0], 8, runs);
  expect([effect.uncertainty.magnitude > 0.03, batteryVerdict(effect).tone]).toEqual([true, 'doubt']);
});

it('holds the pole of a general form at zero when it is fitted to steps too', async () => {
  const log = robotLog({ ...GEAR_MOTOR, friction: 0, deadBand: 0 }, [steps()], { wander: 1 });
  const { outputs } = await fitFiles({ 'steps.log': log }, 'general');
  for (const { parameters, warnings } of outputs) {
    expect([parameters.a0, parameters.b0 / parameters.a1]).toEqual([0, expect.closeTo(GEAR_MOTOR.gain, 2)]);
    expect(warnings.join()).not.toContain('unstable');
  }
});

it('keeps a general form stable where friction bends the points', async () => {
  const log = robotLog(
    GEAR_MOTOR,
    [1, 1.5, 2.2, 3.3, 4.7, 6.8, 10, 14].map((hz) => sine(hz)),
    { wander: 1 },
  );
  for (const { transferFunction } of (await fitFiles({ 'a.log': log }, 'general')).outputs) {
    const [[atZero, unstable]] = numbersIn(
      octave(
        `p = roots([${transferFunction.denominator}]); R = [sum(p == 0) sum(real(p) > 0)]; ${printed('R')}`,
      ),
    );
    expect([atZero, unstable]).toEqual([1, 0]);
  }
});
