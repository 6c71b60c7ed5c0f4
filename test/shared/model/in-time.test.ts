import { expect, it } from 'vitest';
import { seededRandom } from '../../../shared/maths/random';
import { stepFiguresOf } from '../../../shared/model/step-figures';
import { fitFiles, GEAR_MOTOR, turn } from '../../support/gear-motor';
import { gaussian } from '../../support/rig';

/** Fits a table of `[input, output]` at these times. */
async function fitTable(timesS, rowAt, model, noise = 0) {
  const error = gaussian(3);
  const rows = timesS.map((t, i) => {
    const [input, output] = rowAt(t, i);
    return `${t.toFixed(5)},${input},${(output + noise * error()).toFixed(4)}`;
  });
  const result = await fitFiles({ 'table.csv': ['time_s,input,output', ...rows].join('\n') }, model);
  return { ...result.outputs[0], notes: result.warnings };
}

const even = (count, tickS) => Array.from({ length: count }, (_, i) => i * tickS);
const lag = (t, tau) => 1 - Math.exp(-Math.max(0, t) / tau);
function ringing(t, natural, damping) {
  const root = Math.sqrt(1 - damping ** 2);
  return t < 0
    ? 0
    : 1 - (Math.exp(-damping * natural * t) * Math.sin(natural * root * t + Math.acos(damping))) / root;
}
const near = (value, share = 0.01) => expect.closeTo(value, -Math.log10(2 * share * Math.abs(value)));

it('fits a heater about its operating point, and does not take it for a motor', async () => {
  const model = await fitTable(
    even(900, 1),
    (t) => (t < 60 ? [20, 31] : [50, 31 + 0.7 * 30 * lag(t - 72, 140)]),
    'auto',
    0.05,
  );
  expect(model).toMatchObject({
    model: 'first-order',
    verdict: { tone: 'good' },
    parameters: { gain: near(0.7), timeConstantS: near(140), delayS: near(12.5, 0.05) },
    inTime: {
      operatingPoint: { input: 20, output: near(31) },
      sensorNoise: near(0.05, 0.15),
      step: {
        riseTimeS: near(140 * Math.log(9)),
        overshoot: 0,
        settlingTimeS: near(12 + 140 * Math.log(50)),
      },
    },
  });
});

it('finds a resonance in an unevenly sampled step, and calls a first-order fit to it wrong', async () => {
  const random = seededRandom(5);
  const timesS = even(400, 0.005).map((t, i) => t + (i === 40 ? 0 : 0.003 * random()));
  const rowAt = (t, i) => [i < 40 ? 0 : -4, -4 * 2.5 * ringing(t - 0.2, 18, 0.25)];
  expect(await fitTable(timesS, rowAt, 'auto', 0.02)).toMatchObject({
    model: 'second-order',
    parameters: { gain: near(2.5), naturalFrequencyRadPerS: near(18), dampingRatio: near(0.25) },
    inTime: {
      operatingPoint: null,
      step: { overshoot: near(Math.exp((-Math.PI * 0.25) / Math.sqrt(1 - 0.25 ** 2))) },
    },
  });
  const { verdict } = await fitTable(timesS, rowAt, 'first-order', 0.02);
  expect([verdict.tone === 'good', verdict.advice]).toEqual([false, expect.stringContaining('second-order')]);
});

it('takes a constant input for a step at the first row, and tells a position from a speed', async () => {
  expect(
    await fitTable(even(200, 0.005), (t) => [6, 500 + 6 * 40 * (t - 0.08 * lag(t, 0.08))], 'auto', 0.01),
  ).toMatchObject({
    model: 'motor',
    parameters: { gain: near(40), timeConstantS: near(0.08) },
    inTime: { position: true },
  });
});

it('fits a step that begins while the output still moves', async () => {
  const rowAt = (t) => [t < 0.4975 ? 0 : 5, 7 * Math.exp(-t / 0.3) + 5 * 2 * lag(t - 0.5, 0.3)];
  expect(await fitTable(even(500, 0.005), rowAt, 'first-order', 0.01)).toMatchObject({
    parameters: { gain: near(2), timeConstantS: near(0.3) },
    inTime: { settled: false },
  });
});

it('says that one step cannot separate gain from friction', async () => {
  const commands = even(300, 1).map((i) => (i < 30 ? 0 : 120));
  const speeds = turn(GEAR_MOTOR, commands);
  const { verdict, estimates } = await fitTable(
    even(300, 0.002),
    (_, i) => [commands[i], speeds[i].speed],
    'motor-friction',
    0.05,
  );
  expect(verdict.advice).toMatch(/cannot separate the gain, friction.*steps of two sizes/);
  expect(Math.abs(estimates[0].value - GEAR_MOTOR.gain)).toBeLessThan(1.96 * estimates[0].sigma);
});

it('averages the rows of a very long step, and says so', async () => {
  const { parameters, notes } = await fitTable(
    even(151_000, 1e-4),
    (t) => [t < 1 ? 0 : 3, 6 * lag(t - 1, 2)],
    'first-order',
    0.1,
  );
  expect(parameters).toMatchObject({ gain: near(2), timeConstantS: near(2) });
  expect(notes.join()).toMatch(/neighbours are averaged/);
});

it('gives the figures of a step with a repeated pole', () => {
  // 1 - (1 + t) exp(-t) passes 0.1, 0.9 and 0.98 at 0.5318, 3.8897 and 5.8339.
  expect(stepFiguresOf({ numerator: [3], denominator: [1, 2, 1], delayS: 1 })).toEqual({
    riseTimeS: near(3.8897 - 0.5318),
    overshoot: 0,
    settlingTimeS: near(6.8339),
  });
});
