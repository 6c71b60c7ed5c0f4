import { expect, it } from 'vitest';
import { fitFiles, turn } from '../../support/gear-motor';
import { gaussian } from '../../support/rig';

const TICK_S = 0.005;
const MOTOR = { gain: 15, timeConstantS: 0.08, delayS: 0.0075, friction: 24, deadBand: 0, offset: 0 };
const rows = (count, at) => Array.from({ length: count }, (_, i) => at(i * TICK_S));

async function fitTable(inputs, outputs, model = 'auto') {
  const lines = inputs.map((input, i) => `${(i * TICK_S).toFixed(3)},${input},${outputs[i].toFixed(4)}`);
  return (await fitFiles({ 'table.csv': ['time_s,input,output', ...lines].join('\n') }, model)).outputs[0];
}

const counts = (inputs) => turn(MOTOR, inputs, { tickS: TICK_S }).map(({ angle }) => Math.floor(angle));

it('reads a slowly driven position as a position, and keeps its lag out of the delay', async () => {
  const triangle = rows(2400, (t) => Math.round(120 * Math.asin(Math.sin(1.5 * t))));
  const { inTime, parameters, estimates } = await fitTable(triangle, counts(triangle));
  expect(inTime.position).toBe(true);
  expect(parameters.gain / MOTOR.gain).toBeCloseTo(1, 2);
  expect(Math.abs(parameters.timeConstantS - MOTOR.timeConstantS)).toBeLessThan(0.005);
  expect(Math.abs(parameters.friction + parameters.deadBand - MOTOR.friction)).toBeLessThan(0.5);
  expect(Math.abs(parameters.friction - MOTOR.friction)).toBeLessThan(3 * estimates[3].sigma);
});

it('never calls a time constant far beyond the record determined', async () => {
  const noise = gaussian(2);
  const { estimates, verdict } = await fitTable(
    rows(400, (t) => (t < 0.2 ? 0 : 5)),
    rows(400, (t) => 1e4 * (1 - Math.exp(-Math.max(0, t - 0.2) / 40)) + 0.01 * noise()),
    'first-order',
  );
  expect(estimates.slice(0, 2).map(({ determined }) => determined)).toEqual([false, false]);
  expect(verdict.tone).not.toBe('good');
});

it.each(['auto', 'motor-friction'])(
  'does not take the late start of one ramp for a delay, with %s',
  async (model) => {
    const ramp = rows(1200, (t) => Math.round(25 * t));
    const { estimates, verdict } = await fitTable(ramp, counts(ramp), model);
    const delay = estimates.find(({ key }) => key === 'delayS');
    expect(delay.determined).toBe(false);
    expect(Math.abs(delay.value - MOTOR.delayS)).toBeLessThan(1.96 * delay.sigma);
    expect(verdict).toMatchObject({ tone: 'doubt', advice: expect.stringMatching(/One ramp.*Add a step/) });
  },
);

it('says that the gain may hold at one size of step only, until there are two', async () => {
  const one = rows(200, (t) => (t < 0.2 ? 0 : 100));
  const { verdict, warnings } = await fitTable(one, counts(one));
  expect(verdict.advice).toMatch(/this size of step only.*second size/);
  expect(warnings).toContain(verdict.advice);
  const two = [...one, ...Array(160).fill(200)];
  expect((await fitTable(two, counts(two), 'motor')).warnings).not.toContain(verdict.advice);
});

it('does not take a small second lag for a delay', async () => {
  const [slowS, fastS, noise] = [0.3, 0.02, gaussian(4)];
  const rise = (t) => 1 - (slowS * Math.exp(-t / slowS) - fastS * Math.exp(-t / fastS)) / (slowS - fastS);
  const { model, parameters } = await fitTable(
    rows(500, (t) => (t < 0.1975 ? 0 : 2)),
    rows(500, (t) => 6 * rise(Math.max(0, t - 0.2)) + 0.005 * noise()),
  );
  expect(model).toBe('second-order');
  expect(parameters.delayS).toBeCloseTo(TICK_S / 2, 2);
});
