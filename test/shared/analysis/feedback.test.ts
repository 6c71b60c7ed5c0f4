import { describe, expect, it } from 'vitest';
import { fitRuns } from '../../../shared/model/fit-runs';
import { analyse, codesOf } from '../../support/analysis';
import { bits, drive, judge, linearChirp, motorTruth, tones, whiteNoise } from '../../support/rig';
import { bytesOf } from '../../support/sweep';

function pid({
  kp,
  kd = 0,
  ki = 0,
  lateRows = 0,
  limit = 255,
  mostSum = 1e9,
  smoothing = 0,
  wheel = 0,
  ...outside
}) {
  const { target = () => 0, added = () => 0 } = outside;
  let [sum, last, change] = [0, 0, 0];
  return (s, ...wheels) => {
    const error = target(s) - (wheels[wheel].at(-1 - lateRows) ?? 0);
    sum = Math.max(-mostSum, Math.min(mostSum, sum + error));
    change = smoothing * change + (1 - smoothing) * (error - last);
    last = error;
    return Math.max(-limit, Math.min(limit, added(s) + kp * error + kd * change + ki * sum));
  };
}

/** The filter b / a, with both in rising powers of a row's delay. */
function filter(b, a = [1]) {
  const [inputs, outputs] = [[], []];
  const weigh = (taps, past) => taps.reduce((sum, tap, k) => sum + tap * (past.at(-1 - k) ?? 0), 0);
  return (value) => {
    inputs.push(value);
    outputs.push(weigh(b, inputs) - weigh(a.slice(1), outputs));
    return outputs.at(-1);
  };
}

function through(b, a, target = () => 0) {
  const controller = filter(b, a);
  return (s, seen) => controller(target(s) - seen.at(-1));
}

const isWarned = (trial) => trial.warnings.some(({ code }) => code === 'feedback');
const soundPoints = ({ frequencyHz, outputs, curves }) =>
  frequencyHz ? [{ ...outputs[0], frequencyHz }] : (curves?.[0].points ?? []);

describe('a command that only follows the output is flagged, and gives no point and no model', () => {
  const SWINGING = { skipS: 4, wander: 1 };
  it.each([
    ['P', pid({ kp: 1.6 }), {}],
    ['P with a small gain', pid({ kp: 0.2 }), {}],
    ['PD with a smoothed derivative', pid({ kp: 3, kd: 30, smoothing: 0.7 }), {}],
    ['PID', pid({ kp: 3, kd: 30, ki: 0.02, target: () => 780 }), {}],
    ['PID that saturates', pid({ kp: 3, kd: 20, ki: 0.03, mostSum: 1000, limit: 50 }), {}],
    ['P with a delay', pid({ kp: 1, lateRows: 8 }), {}],
    ['P on the second wheel', pid({ kp: 1.6, wheel: 1 }), { motors: 2 }],
    ['P on a reversed wheel', pid({ kp: -1.6 }), { sign: -1 }],
    ['PI on a speed', pid({ kp: 0.1, ki: 0.005, target: () => 1000 }), { output: 'speed', noise: 5 }],
    ['P on a smoothed position', through([0.2], [1, -0.8]), {}],
    ['P on a moving average', through(Array(10).fill(0.1)), {}],
    ['a lag', through([0.03], [1, -0.95]), {}],
    ['a second-order low-pass, on a reversed wheel', through([-0.005], [1, -1.86, 0.87]), { sign: -1 }],
    ['a lead', through([6, -5.8], [1, -0.9]), {}],
    ['a limit cycle', pid({ kp: 2.5, lateRows: 10 }), SWINGING],
    ['a limit cycle from a delay in the plant', pid({ kp: 3 }), { ...SWINGING, delayRows: 10 }],
    ['a limit cycle that is nearly square', pid({ kp: 20, lateRows: 10 }), SWINGING],
    ['on-off control', pid({ kp: 1000, lateRows: 7, limit: 100, target: () => 0.5 }), { wander: 5 }],
  ])('%s', async (_, command, options) => {
    const trials = await drive(command, { seconds: 8, wander: 30, ...options });
    expect(trials.map((trial) => isWarned(trial) && trial.flagged)).not.toContain(false);
    expect(trials.flatMap(soundPoints)).toEqual([]);
    const run = { trials, outputNames: ['left'], magnitudeUnit: '' };
    const { outputs, warnings } = fitRuns([run], { model: 'motor', poles: 2, zeros: 0, nominalVolts: null });
    expect([outputs, warnings[0]]).toEqual([[], expect.stringContaining('follows the output')]);
  });
});

describe('a loop that is driven from outside gives the plant', () => {
  const [P, PD] = [{ kp: 1.6 }, { kp: 3, kd: 30 }];
  it.each([
    ['a sinusoid in the command', pid({ ...P, added: tones([3.9], 100) }), 1],
    ['a sinusoid in the target', pid({ ...PD, ki: 0.02, target: tones([6], 40) }), 1],
    ["a sinusoid under the derivative's noise", pid({ ...PD, target: tones([1], 50) }), 1],
    ['a chirp in the command', pid({ ...P, added: linearChirp(1, 15, 10) }), 15],
    ['a chirp in the target', pid({ ...PD, target: (s) => linearChirp(1, 15, 10)(s) / 3 }), 10],
    ['a chirp in the target of a lag', through([0.2], [1, -0.8], linearChirp(1, 15, 10)), 10],
    ['noise in the command', pid({ ...P, added: whiteNoise(1) }), 10],
    ['PRBS in the target', pid({ kp: 1, target: bits(1, 0.04) }), 15],
  ])('%s', async (_, command, fewest) => {
    const [trial] = await drive(command, { seconds: 10, skipS: 0.5 });
    expect(trial.warnings.map(({ code }) => code).filter((code) => code !== 'not-sinusoid')).toEqual([]);
    expect(soundPoints(trial).length).toBeGreaterThanOrEqual(fewest);
    for (const point of soundPoints(trial))
      expect(judge(point, motorTruth(point.frequencyHz)).error).toBeLessThan(0.05);
  });

  it('but not at the frequencies where a disturbance drowns the drive', async () => {
    const fast = (s) => (s > 0 ? linearChirp(8, 16)(s) : 0);
    const [trial] = await drive(pid({ ...P, added: fast }), { wander: 30 });
    expect(soundPoints(trial).length).toBeGreaterThan(0);
    for (const point of soundPoints(trial))
      expect(judge(point, motorTruth(point.frequencyHz)).error).toBeLessThan(0.05);
  });
});

it.each([
  ['a slow chirp', linearChirp(0.5, 4, 10)],
  ['a narrow chirp', linearChirp(5, 5.5, 10)],
  ['two tones', tones([1, 1.7], 50)],
])('does not take %s for feedback, though a noiseless output foretells it', async (_, command) => {
  for (const sign of [1, -1]) {
    const trials = await drive(command, { seconds: 10, wander: 0, output: 'speed', sign });
    expect(trials.map(isWarned)).toEqual([false]);
  }
});

it.each([
  ['a static gain', [2.3], [1]],
  ['a lead network', [5, -4.8], [1, -0.8]],
  ['a resonance', [0, 0.01], [1, -1.986, 0.996]],
])('does not take %s with no noise for a controller', async (_, b, a) => {
  for (const command of [whiteNoise(1), linearChirp(1, 15, 6), tones([1, 3, 7, 8])]) {
    const plant = filter(b, a);
    const rows = Array.from({ length: 3000 }, (_, n) => {
      const u = Math.round(command(n / 500));
      return [n / 500, u, plant(u).toFixed(6)].join();
    });
    expect(codesOf(await analyse(bytesOf(['time_s,u,y', ...rows])))).not.toContain('feedback');
  }
});
