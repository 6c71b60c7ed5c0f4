import { describe, expect, it } from 'vitest';
import { predictedResponse, simulateTrial, wheelIn } from '../../../shared/model/predict';
import { loadSamples, samplesOf } from '../../../shared/model/samples';
import { fitFiles, GEAR_MOTOR, robotLog, sine, steps, turn } from '../../support/gear-motor';

function expectMotor({ parameters }, motor = GEAR_MOTOR) {
  expect(Math.abs(parameters.gain / motor.gain - 1)).toBeLessThan(0.01);
  expect(Math.abs(parameters.timeConstantS / motor.timeConstantS - 1)).toBeLessThan(0.01);
  expect(Math.abs(parameters.delayS - motor.delayS)).toBeLessThan(0.0002);
  for (const key of ['friction', 'deadBand', 'offset']) {
    if (motor[key] === 0) expect(parameters[key]).toBe(0);
    else expect(Math.abs(parameters[key] - motor[key])).toBeLessThan(1);
  }
}

const sweep = (amplitude = 100) =>
  [1.1, 1.9, 3.1, 4.7, 7.3, 11].map((hz, k) => ({ ...sine(hz, amplitude), volts: 8.3 - 0.2 * k }));
const log = robotLog(GEAR_MOTOR, sweep(), { wander: 0.3 });

describe('a sweep of a motor with friction, on a sinking battery', async () => {
  const { outputs, runs, samples, opened } = await fitFiles({ 'run1.log': log }, 'auto');
  const [left] = outputs;

  it('gives every parameter, and predicts unseen trials as well as the noise allows', () => {
    expect([left.model, left.verdict.tone, left.warnings]).toEqual(['motor-friction', 'good', []]);
    for (const output of outputs) expectMotor(output);
    expect(wheelIn(left)).toEqual(left.parameters);
    // Rounding to whole counts leaves a twelfth of a count squared.
    expect(left.inTime.sensorNoise / ((2 * Math.PI) / 1560 / Math.sqrt(12))).toBeCloseTo(1, 0.7);
    expect(left.inTime.unseen.of).toBe('trials');
    expect(left.inTime.unseen.error).toBeLessThan(1.3 * left.inTime.noise);
  });

  it('predicts each Bode point from its amplitude and voltage', () => {
    for (const {
      frequencyHz,
      inputAmplitude: amplitude,
      voltage: volts,
      outputs: [measured],
    } of runs[0].trials) {
      expect(amplitude).toBeCloseTo(100, 0);
      const { magnitude, lagDeg } = predictedResponse(left, 8, { frequencyHz, amplitude, volts });
      expect(Math.abs(magnitude / measured.magnitude - 1)).toBeLessThan(0.01);
      expect(lagDeg).toBeCloseTo(measured.phaseLagDeg, 0);
    }
    expect(predictedResponse(left, 8, { frequencyHz: 2, amplitude: 25, volts: 8 }).magnitude).toBe(0);
  });

  it('simulates a trial beside what was measured', async () => {
    const trial = runs[0].trials[1];
    const own = await samplesOf(opened[0].sources.get(trial.name), trial.points);
    const { measured, simulated, speed, error } = simulateTrial(left, 8, trial, own, 0);
    const truth = turn(GEAR_MOTOR, sine(1.9).commands, { volts: trial.voltage }).slice(250);
    expect(simulated[0]).toBe(measured[0]);
    speed.timeS.forEach((timeS, bin) => {
      expect(Math.abs(speed.simulated[bin] - truth[Math.round(timeS / 0.002)].speed)).toBeLessThan(0.3);
    });
    expect(error).toBeLessThan(0.04);
    expect(samples[0].get(trial.name)).toEqual(own);
  });

  it('reads no trial twice while it is cached', async () => {
    const cache = new Map();
    const [[first], [again]] = [
      await loadSamples(opened, 'auto', cache),
      await loadSamples(opened, 'auto', cache),
    ];
    expect(again.size).toBe(6);
    for (const [name, own] of first) expect(again.get(name)).toBe(own);
  });
});

it('says that a linear fit holds at one amplitude, and that amplitudes were pooled', async () => {
  const [alone] = (await fitFiles({ 'run1.log': log }, 'motor')).outputs;
  expect(alone.warnings.join()).toMatch(/holds at this amplitude \(100\) only.*motor-friction/);
  expect(alone.verdict.tone).not.toBe('good');
  const files = { 'run1.log': log, 'run2.log': robotLog(GEAR_MOTOR, sweep(200)) };
  expect((await fitFiles(files, 'motor')).outputs[0].warnings.join()).toMatch(
    /different amplitudes, 100 to 200/,
  );
  const [both] = (await fitFiles(files, 'motor-friction')).outputs;
  expectMotor(both);
  expect(both.inTime.unseen.of).toBe('runs');
});

it('fits one trial of steps, with an offset, and a wheel that counts backwards', async () => {
  const motor = { ...GEAR_MOTOR, deadBand: 0, offset: 4 };
  const text = robotLog(motor, [steps()], { wander: 0.2 }).replace(
    /^(\d+ \S+) (\S+) (\S+)$/gm,
    (_, a, b, u) => `${a} ${-b} ${u}`,
  );
  const [left, right] = (await fitFiles({ 'steps.log': text }, 'motor-friction')).outputs;
  expectMotor(left, motor);
  expectMotor(right, { ...motor, gain: -motor.gain });
});

it.each([
  ['an encoder of 48 counts a turn', { ...GEAR_MOTOR, gain: 0.25 }, steps(), 48],
  [
    'a chirp that moves a slow wheel by a count or two',
    { ...GEAR_MOTOR, gain: 0.03, timeConstantS: 0.4, deadBand: 0 },
    {
      commands: Array.from({ length: 6000 }, (_, i) =>
        Math.round(100 * Math.sin(0.004 * Math.PI * i * (1 + (7 * i) / 6000))),
      ),
    },
    1560,
  ],
])(
  'finds the friction through %s, and takes the rounding for noise',
  async (_, motor, trial, countsPerTurn) => {
    const rows = turn(motor, trial.commands, { wander: 0.2 }).map(
      ({ angle }, i) =>
        `${2 * i},${trial.commands[i]},${Math.floor((angle * countsPerTurn) / (2 * Math.PI))}\n`,
    );
    const files = { 'wheel.csv': `time (ms),pwm,position\n${rows.join('')}` };
    const [{ model, parameters, inTime }] = (await fitFiles(files, 'auto', { columns: { countsPerTurn } }))
      .outputs;
    expect(model).toBe('motor-friction');
    expect(parameters.gain / motor.gain).toBeCloseTo(1, 1);
    // The model is the true one, so all that it misses is the sensor's doing.
    expect(Math.abs(inTime.noise / inTime.error - 1)).toBeLessThan(0.15);
  },
);

it('fits a sweep of which only every tenth row was logged', async () => {
  let row = 0;
  const sparse = log.replace(/^\d{7,}( \S+){3}\n/gm, (line) => (row++ % 10 ? '' : line));
  expectMotor((await fitFiles({ 'run1.log': sparse }, 'motor-friction')).outputs[0]);
});

it('calls a model of backlash incomplete, with intervals that hold the truth', async () => {
  const [left] = (
    await fitFiles({ 'run1.log': robotLog(GEAR_MOTOR, sweep(), { backlash: 0.03 }) }, 'motor-friction')
  ).outputs;
  expect([left.verdict.tone, left.warnings.join()]).toEqual(['doubt', expect.stringContaining('incomplete')]);
  for (const { key, value, sigma } of left.estimates)
    expect(Math.abs(value - GEAR_MOTOR[key])).toBeLessThan(1.96 * sigma);
});

it('takes a folder of speed steps as one fit, and names the experiment that would split friction from dead band', async () => {
  const file = (size) => {
    const { commands } = steps([0, size, size, size], 50);
    const rows = turn(GEAR_MOTOR, commands).map(
      ({ speed }, i) => `${2 * i},${commands[i]},${speed.toFixed(2)}`,
    );
    return [`steps/to${size}.csv`, ['time_ms,pwm,speed', ...rows].join('\n')];
  };
  const [model] = (await fitFiles(Object.fromEntries([60, 120, 240].map(file)), 'auto')).outputs;
  expectMotor(model, { ...GEAR_MOTOR, friction: 26, deadBand: 0 });
  expect(model.inTime.position).toBe(false);
  expect(model.verdict.advice).toMatch(/cannot separate the friction, dead band and offset.*both directions/);
});
