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
  const { inTime, parameters } = await fitTable(triangle, counts(triangle));
  expect(inTime.position).toBe(true);
  expect(parameters.gain / MOTOR.gain).toBeCloseTo(1, 2);
  expect(Math.abs(parameters.timeConstantS - MOTOR.timeConstantS)).toBeLessThan(0.005);
  expect(Math.abs(parameters.friction + parameters.deadBand - MOTOR.friction)).toBeLessThan(0.5);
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
