import { expect, it } from 'vitest';
import { loadSamples } from '../../../shared/model/samples';
import { validate } from '../../../shared/model/validate';
import { analyse, codesOf, openFiles } from '../../support/analysis';
import { fitFiles, GEAR_MOTOR, robotLog, sine, steps, turn } from '../../support/gear-motor';
import { gaussian } from '../../support/rig';

const near = (value, share = 0.01) => expect.closeTo(value, -Math.log10(2 * share * Math.abs(value)));

function table(inputs, outputs, tickS, noise) {
  const error = gaussian(3);
  const rows = inputs.map(
    (input, i) => `${(i * tickS).toFixed(3)},${input},${(outputs[i] + noise * error()).toFixed(4)}`,
  );
  return { 'table.csv': ['time_s,input,output', ...rows].join('\n') };
}

function speedTable(commands, motor = GEAR_MOTOR) {
  const speeds = turn(motor, commands).map(({ speed }) => speed);
  return table(commands, speeds, 0.002, 0.02);
}

const STAIRS = steps([0, 40, 80, 120, 160, 200, 240, 160, 80, 0, -60, -120, -180, -240, 0], 150).commands;
const MOTOR = { model: 'motor-friction', parameters: { gain: near(0.11), timeConstantS: near(0.045) } };

it('takes a staircase up and down for steps, and not for a sinusoid', async () => {
  const { runs, outputs } = await fitFiles(speedTable(STAIRS), 'auto');
  expect(runs[0].trials).toMatchObject([{ frequencyHz: null, flagged: false }]);
  expect(outputs).toMatchObject([MOTOR]);
});

it('fits the rows of a command that passes for a distorted sinusoid', async () => {
  const jitter = gaussian(8);
  const commands = STAIRS.map((level) => Math.round(level + 5 * jitter()));
  const { runs, outputs } = await fitFiles(speedTable(commands), 'auto');
  expect(codesOf(runs[0])).toEqual(expect.arrayContaining(['distorted-command', 'output-jump']));
  expect(outputs).toMatchObject([MOTOR]);
});

it('fits steps in time, though they also give a curve', async () => {
  const [natural, damping, root] = [12, 0.25, Math.sqrt(1 - 0.25 ** 2)];
  const ringing = (t) =>
    t < 0
      ? 0
      : 1 - (Math.exp(-damping * natural * t) * Math.sin(natural * root * t + Math.acos(damping))) / root;
  const levels = [0, 1, 1, -1, 2, 0];
  const { commands } = steps(levels, 300);
  const response = commands.map((_, i) =>
    levels.reduce(
      (sum, level, k) => sum + 2 * (level - (levels[k - 1] ?? 0)) * ringing(0.005 * (i - 300 * k)),
      0,
    ),
  );
  const [model] = (await fitFiles(table(commands, response, 0.005, 0.01), 'auto')).outputs;
  expect(model.points.length).toBeGreaterThan(3);
  expect(model).toMatchObject({
    model: 'second-order',
    parameters: { gain: near(2, 0.002) },
    inTime: { position: false, step: { overshoot: near(Math.exp((-Math.PI * damping) / root)) } },
  });
});

it('does not take a wheel that friction holds at each reversal for a clipped one', async () => {
  const quick = { ...GEAR_MOTOR, timeConstantS: 0.015, friction: 15, deadBand: 25 };
  const run = await analyse(robotLog(quick, [sine(1), sine(2)]));
  expect([run.trials.length, codesOf(run).includes('clipped-output')]).toEqual([2, false]);
});

it('warns when a model misses other data, but not when they are only noisier', async () => {
  const [model] = (await fitFiles(speedTable(STAIRS), 'motor-friction')).outputs;
  const { commands } = steps([0, 60, -80, 0]);
  const check = async (gain, noise) => {
    const speeds = turn({ ...GEAR_MOTOR, gain }, commands).map(({ speed }) => speed);
    const opened = await openFiles(table(commands, speeds, 0.002, noise));
    const [samples] = await loadSamples(opened, 'auto');
    return validate(model, null, [{ run: opened[0].run, samples }])[0];
  };
  expect(await check(0.11 / 1.25, 0.02)).toMatchObject({
    error: near(0.25, 0.05),
    warning: expect.stringContaining('does not hold'),
  });
  const noisy = await check(0.11, 1);
  expect([noisy.error > 0.1, noisy.warning]).toEqual([true, undefined]);
});

it('fits one sinusoid if friction shows in it, and else says what to record', async () => {
  const commands = sine(1, 150, 8).commands;
  const [{ model, estimates }] = (await fitFiles(speedTable(commands), 'auto')).outputs;
  expect(model).toBe('motor-friction');
  for (const { key, value, sigma } of estimates.slice(0, 2))
    expect(Math.abs(value - GEAR_MOTOR[key])).toBeLessThan(Math.min(3 * sigma, 0.02 * value));
  const smooth = await fitFiles(speedTable(commands, { ...GEAR_MOTOR, friction: 0, deadBand: 0 }), 'auto');
  expect(smooth).toMatchObject({ outputs: [], warnings: [expect.stringContaining('Record sinusoids')] });
});
