import { describe, expect, it } from 'vitest';
import { unwrapLags } from '../../../shared/analysis/unwrap';
import { seededRandom } from '../../../shared/maths/random';
import { analyse, codesOf, expectTruth } from '../../support/analysis';
import { bytesOf, framed, sweepBytes, trialRows, truth, WHEELS } from '../../support/sweep';

const one = (hz, options, change = (row) => row) =>
  analyse(bytesOf(framed(hz, trialRows(hz, options).map(change), options?.volts)));

it('draws 95% intervals that hold the truth about 95% of the time', async () => {
  const frequencies = Array.from({ length: 60 }, (_, k) => Number((1.13 + 0.21 * k).toFixed(2)));
  const held = [];
  for (const seed of [1, 2, 3]) {
    for (const { frequencyHz, outputs } of (await analyse(sweepBytes(frequencies, { seed }))).trials) {
      outputs.forEach((output, k) => {
        const { magnitude, lagDeg } = truth(WHEELS[k], frequencyHz);
        held.push(Math.abs(output.magnitude - magnitude) < 1.96 * output.magnitudeSigma);
        held.push(Math.abs(output.phaseLagDeg - lagDeg) < 1.96 * output.phaseSigmaDeg);
      });
    }
  }
  const share = held.filter(Boolean).length / held.length;
  expect([held.length, share > 0.9, share < 0.99]).toEqual([720, true, true]);
});

describe('the start of a trial', () => {
  it.each([
    ['a transient', (s) => 300 * Math.exp(-s / 0.15)],
    ['stale samples', (s) => (s < 0.03 ? 9000 : 0)],
  ])('is left out when it holds %s', async (_, extra) => {
    const run = await one(3, { extra });
    expectTruth(run, [3]);
    expect(run.trials[0].warnings).toMatchObject([{ code: 'transient', lines: [[14, expect.any(Number)]] }]);
  });
});

describe('a trial is flagged for', () => {
  const clip = ([t, a, b, u]) => [t, a, b, Math.max(-85, Math.min(85, u))];
  it.each([
    ['few-cycles', () => one(0.5)],
    ['small-motion', () => one(14, { amplitude: 30 })],
    ['small-motion', () => one(3, {}, ([t, a, , u]) => [t, a, 5, u])],
    ['clipped-command', () => one(3, {}, clip)],
    ['harmonics', () => one(3, { extra: (_, phase) => 30 * Math.sin(3 * phase) })],
    ['near-nyquist', () => one(230.3, { wheels: WHEELS.map((wheel) => ({ ...wheel, gain: 200 })) })],
    ['near-nyquist', () => one(420.3, { wheels: WHEELS.map((wheel) => ({ ...wheel, gain: 900 })) })],
    ['low-battery', () => one(3, { volts: 6.9 })],
    [
      'clipped-output',
      () => one(2, { seed: 4 }, ([t, a, b, u]) => [t, Math.max(-100, Math.min(100, a)), b, u]),
    ],
    ['unsteady', () => one(4, { extra: (s, phase) => 9 * s * Math.sin(phase) })],
    ['output-jump', () => one(3, { extra: (s) => (s > 3.2 ? 5000 : 0) })],
  ])('%s', async (code, make) => {
    const run = await make();
    expect([codesOf(run), run.trials[0].flagged]).toEqual([expect.arrayContaining([code]), true]);
    expect(codesOf(run)).not.toContain('frequency-mismatch');
  });
});

describe('an input that is no sinusoid', () => {
  const RATE_HZ = 500;
  /** Drives y[n] = 0.9 y[n-1] + 0.3 u[n-1], whose response is known. */
  function respond(inputAt, noise = 0) {
    const random = seededRandom(5);
    let [y, u] = [0, 0];
    const rows = Array.from({ length: 10_000 }, (_, n) => {
      y = 0.9 * y + 0.3 * u;
      u = inputAt(n / RATE_HZ, random);
      return [n / RATE_HZ, u.toFixed(4), (y + noise * (random() - 0.5)).toFixed(4)].join();
    });
    return analyse(bytesOf(['time_s,u,y', ...rows]));
  }
  const exact = (hz) => {
    const w = (2 * Math.PI * hz) / RATE_HZ;
    const [re, im] = [Math.cos(w) - 0.9, Math.sin(w)];
    return { magnitude: 0.3 / Math.hypot(re, im), lagDeg: (Math.atan2(im, re) * 180) / Math.PI };
  };

  it.each([
    ['a linear chirp', (s) => Math.sin(2 * Math.PI * (0.5 * s + 1.2 * s * s))],
    ['a slow chirp', (s) => Math.sin(2 * Math.PI * (3 * s + 0.9 * s * s))],
    ['a chirp that runs into aliasing', (s) => Math.sin(2 * Math.PI * 2.5 * Math.exp(0.4 * s))],
    ['noise', (_, random) => random() - 0.5],
  ])('gives a curve for %s', async (_, inputAt) => {
    const { trials } = await respond(inputAt);
    expect(trials).toMatchObject([{ frequencyHz: null, outputs: [], warnings: [{ code: 'not-sinusoid' }] }]);
    const points = trials[0].curves[0].points.filter(
      ({ frequencyHz }) => frequencyHz > 4 && frequencyHz < 30,
    );
    expect(points.length).toBeGreaterThan(15);
    for (const { frequencyHz, magnitude, phaseLagDeg, coherence } of points) {
      expect(magnitude / exact(frequencyHz).magnitude).toBeCloseTo(1, 1.4);
      expect(Math.abs(phaseLagDeg - exact(frequencyHz).lagDeg)).toBeLessThan(1.5);
      expect(coherence).toBeGreaterThan(0.98);
    }
  });

  it('gives no curve outside the band that was driven', async () => {
    const { points } = (await respond((s) => Math.sin(2 * Math.PI * (5 * s + 0.1 * s * s)))).trials[0]
      .curves[0];
    expect([points[0].frequencyHz > 4.7, points.at(-1).frequencyHz < 9.4]).toEqual([true, true]);
  });

  it('has low coherence where noise drowns the output', async () => {
    const [curve] = (await respond((_, random) => random() - 0.5, 1)).trials[0].curves;
    const drowned = curve.unsoundPoints.filter((point) => point.frequencyHz > 20);
    expect([drowned.length > 20, curve.points.some((point) => point.frequencyHz > 20)]).toEqual([
      true,
      false,
    ]);
    // Signal and noise have equal power where the gain is 1.
    for (const { frequencyHz, coherence } of drowned) {
      const power = exact(frequencyHz).magnitude ** 2;
      expect(Math.abs(coherence - power / (power + 1))).toBeLessThan(0.13);
    }
  });

  it('gives neither point nor curve for a step', async () => {
    const [trial] = (await respond((s) => (s > 5 ? 1 : 0))).trials;
    expect([trial.frequencyHz, trial.curves]).toEqual([null, undefined]);
  });
});

it('unwraps lags from [-90, 270), past a point that is only noise', () => {
  const lags = [
    [-100, 1],
    [-20, 1],
    [170, 90],
    [60, 1],
    [150, 1],
  ].map(([phaseLagDeg, phaseSigmaDeg]) => ({ phaseLagDeg, phaseSigmaDeg }));
  unwrapLags(lags);
  expect(lags.map((lag) => lag.phaseLagDeg)).toEqual([260, 340, 170, 420, 510]);
});

it('unwraps a falling sweep along frequency, and keeps the order run', async () => {
  const wheels = [{ gain: 0.3, tau: 0.05, delay: 0.08 }, WHEELS[1]];
  const run = await analyse(sweepBytes([9, 7, 5, 3, 1], { wheels }));
  expect(run.trials.map((trial) => trial.outputs[0].phaseLagDeg)).toEqual(
    [9, 7, 5, 3, 1].map((hz) => expect.closeTo(truth(wheels[0], hz).lagDeg, 0)),
  );
});
