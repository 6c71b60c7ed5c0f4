import { expect, it } from 'vitest';
import { bits, drive, judge, linearChirp, motorTruth, tones, whiteNoise } from '../../support/rig';

const CHIRP = linearChirp(1, 20, 8);
const square = (s) => (s % 2 < 1 ? 100 : -100);
const clippedAt = (limit) => ({
  output: 'speed',
  sensor: (value) => Math.max(-limit, Math.min(limit, value)),
});

function frozen(fromS, toS) {
  let held = 0;
  return { sensor: (value, s) => (held = s > fromS && s < toS ? held : value) };
}

async function trialOf(command, options) {
  const [{ warnings, curves }] = await drive(command, { seconds: 8, ...options });
  const stuck = warnings.map(({ code }) => code).filter((code) => /clipped|unsteady|feedback/.test(code));
  return { stuck, points: curves[0].points };
}

it.each([
  ['clipped under a chirp', CHIRP, clippedAt(900), 'clipped-output', 5],
  ['clipped under noise', whiteNoise(1), clippedAt(250), 'clipped-output', 0],
  ['clipped under a square wave', square, clippedAt(1500), 'clipped-output', 0],
  ['frozen halfway through a chirp', CHIRP, frozen(4, 9), 'unsteady', 10],
  ['dead at the start of PRBS', bits(1, 0.04), frozen(-1, 2), 'unsteady', 10],
])(
  'an output that is %s is flagged, and its sound points are right',
  async (_, command, options, code, fewest) => {
    const { stuck, points } = await trialOf(command, options);
    expect(stuck).toEqual([code]);
    expect(points.length).toBeGreaterThanOrEqual(fewest);
    const errors = points.map((point) => judge(point, motorTruth(point.frequencyHz, options)).error);
    expect(Math.max(0, ...errors)).toBeLessThan(0.05);
  },
);

it.each([
  ['friction under a multisine', tones([0.5, 1, 2.5], 40), { friction: 30 }],
  ['friction under noise', whiteNoise(1), { friction: 60, output: 'speed' }],
  ['motion that fades below a count', CHIRP, { sensor: (value) => value / 12 }],
  ['a settled step', square, { output: 'speed', sensor: (value) => Math.round(value / 20) }],
])('%s is no stuck sensor', async (_, command, options) => {
  expect((await trialOf(command, { wander: 0, ...options })).stuck).toEqual([]);
});
