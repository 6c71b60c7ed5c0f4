import { expect, it } from 'vitest';
import { seededRandom } from '../../../shared/maths/random';
import { analyse } from '../../support/analysis';
import { gaussian, judge, shareTrue } from '../../support/rig';
import { bytesOf } from '../../support/sweep';

/** Trials whose output is exactly a sinusoid, rounded, each with its own amplitude, lag and offset. */
async function coverage(frequencyAt, { unit = 1, noise = 0, driftCounts = 0 }) {
  const [random, normal] = [seededRandom(1), gaussian(2)];
  const held = [];
  for (let trial = 0; trial < 120; trial++) {
    const [hz, counts, lagDeg, offset] = [
      frequencyAt(trial, random),
      3 * 30 ** random(),
      90 + 90 * random(),
      random(),
    ];
    const rows = Array.from({ length: 1000 }, (_, i) => {
      const phase = (2 * Math.PI * hz * i) / 500;
      const exact = offset + (driftCounts * i) / 1000 + counts * Math.sin(phase - (lagDeg * Math.PI) / 180);
      return [
        i / 500,
        (100 * Math.sin(phase)).toFixed(4),
        (unit * Math.round(exact + noise * normal())).toFixed(5),
      ].join();
    });
    const [output] = (await analyse(bytesOf(['time_s,u,y', ...rows]))).trials[0].outputs;
    held.push(judge(output, { magnitude: (unit * counts) / 100, lagDeg }).holds);
  }
  return [0, 1].map((part) => shareTrue(held.map((holds) => holds[part])));
}

const wholeRows = (trial) => [5, 10, 12.5, 15, 20, 25][trial % 6];

it.each([
  ['a cycle is a whole number of rows', wholeRows, {}],
  ['it is not', (_, random) => 4 + 20 * random(), {}],
  ['counts are given in radians', wholeRows, { unit: (2 * Math.PI) / 1560 }],
  ['the wheel creeps by a count', wholeRows, { driftCounts: 1 }],
  ['a little noise blurs the steps', wholeRows, { noise: 0.15 }],
  ['noise hides the steps', wholeRows, { noise: 0.6 }],
])(
  'about 19 intervals in 20 hold when rounding repeats each cycle and %s',
  async (_, frequencyAt, options) => {
    const shares = await coverage(frequencyAt, options);

    for (const share of shares) expect(share).toBeGreaterThan(0.89);
    expect(shares[0] + shares[1]).toBeLessThan(1.99);
  },
);
