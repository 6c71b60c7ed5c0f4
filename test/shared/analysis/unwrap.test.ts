import { describe, expect, it } from 'vitest';
import { unwrapLags } from '../../../shared/analysis/unwrap';
import { seededRandom } from '../../../shared/maths/random';
import { analyse, codesOf } from '../../support/analysis';
import { sweepBytes, truth, WHEELS } from '../../support/sweep';

const motor =
  (delay, tau = 0.06) =>
  (hz) =>
    truth({ gain: 1, tau, delay }, hz);
const resonance = (naturalHz, damping) => (hz) => {
  const [re, im] = [1 - (hz / naturalHz) ** 2, (2 * damping * hz) / naturalHz];
  return { magnitude: 1 / Math.hypot(re, im), lagDeg: (Math.atan2(im, re) * 180) / Math.PI };
};

/** The whole turns by which each lag comes out wrong, and the first that is flagged. */
function unwrapped(plant, frequencies, reversedDeg = 0) {
  const lagAt = (hz) => plant(hz).lagDeg + reversedDeg;
  const lags = frequencies.map((hz) => ({
    ...plant(hz),
    frequencyHz: hz,
    phaseLagDeg: lagAt(hz) % 360,
    phaseSigmaDeg: 0.3,
  }));
  const doubtful = unwrapLags(lags);
  return {
    doubtful,
    turns: lags.map((lag) => Math.abs(Math.round((lag.phaseLagDeg - lagAt(lag.frequencyHz)) / 360))),
  };
}

const SWEEPS = [
  [1, 2, 4, 8, 16],
  [1, 3, 10, 30],
  [1, 2, 5, 10, 20],
  [1, 2, 16],
  [1, 5, 10, 15],
  [2, 4, 8],
  [8, 10, 12, 16],
];

describe('a lag of more than a turn', () => {
  it('is right in a falling, sparse sweep, on the one wheel that has it', async () => {
    const wheels = [WHEELS[0], { gain: 0.2, tau: 0.06, delay: 0.081 }];
    const frequencies = [16, 8, 4, 2, 1];
    const run = await analyse(sweepBytes(frequencies, { wheels }));
    expect(run.trials.map((trial) => trial.outputs.map((output) => output.phaseLagDeg))).toEqual(
      frequencies.map((hz) => wheels.map((wheel) => expect.closeTo(truth(wheel, hz).lagDeg, -0.5))),
    );
    expect(codesOf(run)).not.toContain('lag-ambiguous');
  });

  it.each(SWEEPS.map((sweep) => [sweep]))(
    'is right or flagged for any delay up to 0.2 s, at %j Hz',
    (sweep) => {
      for (let delay = 0; delay <= 0.2; delay += 0.004) {
        const { turns, doubtful } = unwrapped(motor(delay), sweep);
        const calm = doubtful < 0 ? turns : turns.slice(0, doubtful);
        expect(calm, `delay ${delay}`).toEqual(calm.map(() => 0));
      }
    },
  );
});

describe('no turn is added, and none is doubted,', () => {
  it('for ordinary motors, wired either way', () => {
    for (const sweep of [...SWEEPS, [1, 10, 100], [1, 15]])
      for (const tau of [0.01, 0.06, 0.3])
        for (const reversedDeg of [0, -180]) {
          const found = unwrapped(motor(0.001, tau), sweep, reversedDeg);
          expect(found, `${sweep}, ${tau} s`).toEqual({ doubtful: -1, turns: sweep.map(() => 0) });
        }
  });

  it('past a resonance, unless the lag leaps', () => {
    const random = seededRandom(1);
    const bad = [];
    for (let round = 0; round < 3000; round++) {
      const [naturalHz, damping, count] = [1.5 + 15 * random(), 0.02 * 40 ** random(), 4 + (round % 21)];
      const plant = resonance(naturalHz, damping);
      const sweep = Array.from({ length: count }, (_, k) =>
        round % 2 ? 20 ** (k / (count - 1)) : 1 + (19 * k) / (count - 1),
      );
      const leap = sweep.findIndex((hz, k) => k > 0 && plant(hz).lagDeg - plant(sweep[k - 1]).lagDeg > 135);
      const { turns, doubtful } = unwrapped(plant, sweep);
      if (turns.some(Boolean) || ![-1, leap].includes(doubtful))
        bad.push([naturalHz, damping, count, round % 2, doubtful, ...turns].join());
    }
    expect(bad).toEqual([]);
  });
});

it('raises no doubt where a sharp peak accounts for the leap', () => {
  const frequencies = Array.from({ length: 18 }, (_, k) => 0.5 * 1.27 ** k);
  for (const naturalHz of [2.2, 4.8, 9.7])
    expect(unwrapped(resonance(naturalHz, 0.01), frequencies)).toEqual({
      doubtful: -1,
      turns: frequencies.map(() => 0),
    });
});
