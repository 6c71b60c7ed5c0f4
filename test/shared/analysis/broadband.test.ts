import { describe, expect, it } from 'vitest';
import { pointsOf } from '../../../shared/analysis/compare/points';
import { PLAIN_UNITS } from '../../../shared/plots/bode-axes';
import { curveTraces } from '../../../shared/plots/bode-curves';
import { LIGHT } from '../../../shared/plots/figure';
import { curvesCsv } from '../../../shared/writing/csv';
import { analyse } from '../../support/analysis';
import {
  bits,
  drive,
  gaussian,
  judge,
  linearChirp,
  logChirp,
  motorTruth,
  shareTrue,
  tones,
  whiteNoise,
} from '../../support/rig';
import { bytesOf } from '../../support/sweep';

const SPEED = { output: 'speed', noise: 10 };
const codesOf = (trial) => trial.warnings.map(({ code }) => code);

describe('with no rest at its ends, sound points are within 5%, in the driven band, and their intervals hold', () => {
  it.each([
    ['a rising chirp', () => linearChirp(1, 15, 10), {}, [1, 15]],
    ['a falling chirp, on a drifting wheel', () => linearChirp(15, 1, 10), { drift: 20 }, [1, 15]],
    ['a rising log chirp, unevenly sampled', () => logChirp(1, 15, 10), { jitter: 0.4 }, [1, 15]],
    ['a falling log chirp, to a speed', () => logChirp(20, 1, 10), SPEED, [1, 20]],
    ['noise, to a speed', whiteNoise, { ...SPEED, skipS: 1 }, [0, 250]],
    ['PRBS, through a delay', (seed) => bits(seed, 0.02), { skipS: 1, delayRows: 10 }, [0, 250]],
  ])('%s', async (_, command, options, [lowHz, highHz]) => {
    const held = [];
    for (let seed = 1; seed <= 8; seed++) {
      const [{ curves }] = await drive(command(seed), { ...options, seed, seconds: 10 });
      expect(curves[0].points.length).toBeGreaterThan(17);
      for (const { frequencyHz } of [...curves[0].points, ...curves[0].unsoundPoints])
        expect([frequencyHz >= lowHz, frequencyHz <= highHz]).toEqual([true, true]);
      for (const point of curves[0].points) {
        const { error, holds } = judge(point, motorTruth(point.frequencyHz, options));
        expect(error).toBeLessThan(0.05);
        held.push(...holds);
      }
    }
    expect(shareTrue(held)).toBeGreaterThan(0.9);
    expect(shareTrue(held)).toBeLessThan(0.99);
  });

  it.each([
    ['a chirp', linearChirp(1, 30)],
    ['noise', whiteNoise(1)],
  ])('%s, through a sharp resonance', async (_, command) => {
    // y[n] = a y[n-1] - b y[n-2] + 0.01 u[n-1] rings at 8 Hz, with a damping ratio of 0.02.
    const [a, b] = [2 * 0.998 * Math.cos(0.1), 0.998 ** 2];
    const [normal, y, u] = [gaussian(3), [300, 310], [0, 0]];
    for (let n = 2; n < 10_000; n++) {
      u.push(command(n / 500));
      y.push(a * y[n - 1] - b * y[n - 2] + 0.01 * u[n - 1]);
    }
    const rows = u.map((input, n) => [n / 500, input, y[n] + 0.3 * normal()].map((x) => x.toFixed(3)).join());
    const { points } = (await analyse(bytesOf(['time_s,u,y', ...rows]))).trials[0].curves[0];
    expect(points.length).toBeGreaterThan(20);
    for (const point of points) {
      const w = (2 * Math.PI * point.frequencyHz) / 500;
      const [re, im] = [(1 + b) * Math.cos(w) - a, (1 - b) * Math.sin(w)];
      const truth = { magnitude: 0.01 / Math.hypot(re, im), lagDeg: (Math.atan2(im, re) * 180) / Math.PI };
      expect(judge(point, truth).error).toBeLessThan(0.05);
    }
  });
});

it('gives points across a narrow chirp', async () => {
  const [{ curves }] = await drive(linearChirp(5, 6));
  const errors = curves[0].points.map((point) => judge(point, motorTruth(point.frequencyHz)).error);
  expect([errors.length > 5, Math.max(...errors) < 0.01]).toEqual([true, true]);
});

it('marks the points that are not sound in the CSV and the plot, and builds nothing on them', async () => {
  const trials = await drive(whiteNoise(1), { seconds: 8 });
  const run = { name: 'noise', magnitudeUnit: 'counts', trials, warnings: [] };
  const { points, unsoundPoints } = trials[0].curves[0];
  const rows = curvesCsv(run, 'deg')
    .trim()
    .split('\r\n')
    .map((row) => row.split(','));
  const marks = rows.map((row) => row[rows[0].indexOf('sound')]);
  expect(['sound', 'yes', 'no'].map((mark) => marks.filter((own) => own === mark).length)).toEqual([
    1,
    points.length,
    unsoundPoints.length,
  ]);
  const shown = { id: 'a', run: { ...run, outputNames: ['left'] }, colour: 0, excluded: [] };
  const data = curveTraces(shown, () => ({}), PLAIN_UNITS, LIGHT);
  const inFull = data.find((trace) => trace.mode === 'lines+markers').y.filter((y) => y !== null);
  const marked = data[0].text.filter((text) => text.includes('not sound'));
  expect([inFull.length, marked.length]).toEqual([points.length, unsoundPoints.length]);
  // The encoder's steps drown the motion long before 40 Hz.
  expect(unsoundPoints.at(-1).frequencyHz).toBeGreaterThan(150);
  expect(pointsOf(run, 'left').at(-1).frequencyHz).toBeLessThan(40);
});

describe('a periodic input gives points at its own lines only', () => {
  const LINES_HZ = [1, 1.5, 2.5, 3.5, 5.5, 6.5, 8.5];
  const multisine = tones(LINES_HZ, 30);
  const square = (hz) => (s) => ((s * hz + 0.1) % 1 < 0.5 ? 100 : -100);
  const multiples = (hz, stride) => Array.from({ length: 600 }, (_, k) => hz * (1 + stride * k));
  it.each([
    ['a multisine', multisine, { seconds: 8 }, LINES_HZ, 7],
    ['one with an offset', (s) => 60 + 0.8 * multisine(s), { seconds: 8, skipS: 0.3 }, LINES_HZ, 7],
    ['2.7 periods of one', multisine, { seconds: 5.4 }, LINES_HZ, 7],
    ['one period of one', tones([1, 1.5, 2.25, 3, 5.25]), { seconds: 4 }, [1, 1.5, 2.25, 3, 5.25], 5],
    ['one after a rest', (s) => (s < 1.3 ? 0 : multisine(s)), { seconds: 8 }, LINES_HZ, 7],
    ['one that is unevenly sampled', multisine, { seconds: 8, jitter: 0.4 }, LINES_HZ, 7],
    ['one with a strong line', (s) => 4 * tones([2])(s) + tones([5])(s), { seconds: 8 }, [2, 5], 2],
    [
      'tones with no common period',
      tones([1.13, Math.E, 2 * Math.PI], 50),
      { seconds: 8 },
      [1.13, Math.E, 2 * Math.PI],
      3,
    ],
    ['repeated PRBS', bits(1, 0.04, 31), { seconds: 8 }, multiples(1 / 1.24, 1), 10],
    ['a square wave', square(1.3), { seconds: 8 }, multiples(1.3, 2), 3],
    ['one with no wander', square(1), { seconds: 8, wander: 0 }, multiples(1, 2), 3],
    [
      'one that turns the wheel by nearly 4 counts a row',
      (s) => 0.9 * square(1.3)(s),
      { seconds: 10, wander: 0 },
      multiples(1.3, 2),
      3,
    ],
  ])('%s', async (_, command, options, linesHz, fewest) => {
    const trials = await drive(command, options);
    expect(trials.map(codesOf)).toEqual([['not-sinusoid']]);
    const { points, unsoundPoints } = trials[0].curves[0];
    expect(points.length).toBeGreaterThanOrEqual(fewest);
    for (const { frequencyHz } of [...points, ...unsoundPoints])
      expect(Math.min(...linesHz.map((hz) => Math.abs(frequencyHz / hz - 1)))).toBeLessThan(0.002);
    const errors = points.map((point) => judge(point, motorTruth(point.frequencyHz, options)).error);
    expect(Math.max(...errors)).toBeLessThan(0.05);
    expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(0.02);
  });

  it.each([120, 300, 900])('but a sinusoid of %d, cut off at 100, is a clipped command', async (size) => {
    const clipped = (s) => Math.max(-100, Math.min(100, tones([2.5], size)(s)));
    const [trial] = await drive(clipped, { seconds: 5, skipS: 1, wander: 0 });
    expect([trial.frequencyHz, codesOf(trial)]).toEqual([expect.closeTo(2.5, 2), ['clipped-command']]);
  });
});
