import { expect, it } from 'vitest';
import { seededRandom } from '../../../shared/maths/random';
import { fitForm } from '../../../shared/model/fit';
import { formOf } from '../../../shared/model/forms';

const SEEDS = Number(process.env.BODETERM_SEEDS ?? 25);
const MOTOR = formOf({ model: 'motor', poles: 3, zeros: 0 });

/** A motor's points with 2% of noise, which `shared` neighbours have in common. `zeroS` adds a zero. */
function pointsFor(seed, { count, stated = true, shared = 1 }, zeroS) {
  const random = seededRandom(seed);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const [sizes, angles] = [0, 1].map(() => Array.from({ length: count + shared }, normal));
  const noise = (all, k) => (0.02 * all.slice(k, k + shared).reduce((a, b) => a + b)) / Math.sqrt(shared);
  return Array.from({ length: count }, (_, k) => {
    const frequencyHz = 0.5 * 30 ** (k / (count - 1));
    const w = 2 * Math.PI * frequencyHz;
    const lag = Math.PI / 2 + Math.atan(0.06 * w) - Math.atan(zeroS * w) + 0.002 * w + noise(angles, k);
    return {
      frequencyHz,
      magnitude: ((0.09 * Math.hypot(1, zeroS * w)) / (w * Math.hypot(1, 0.06 * w))) * (1 + noise(sizes, k)),
      lagDeg: (lag * 180) / Math.PI,
      relativeSigma: stated ? 0.02 : 0,
    };
  });
}

function alarms(kind, seeds, zeroS) {
  return Array.from({ length: seeds }, (_, k) =>
    fitForm(MOTOR, pointsFor(7919 * (k + 1), kind, zeroS)),
  ).filter((fit) => fit.misfits).length;
}

it.each([
  ['few points', { count: 5 }],
  ['many points', { count: 60 }],
  ['a table with no standard errors', { count: 24, stated: false }],
  ['a curve whose neighbours share their noise', { count: 60, shared: 8 }],
])('seldom doubts a right model, and doubts a wrong one, with %s', (name, kind) => {
  const [wronged, caught] = [alarms(kind, SEEDS, 0), alarms(kind, 5, 0.02)];
  if (process.env.BODETERM_SEEDS) console.info(`${name}: ${wronged} false alarms in ${SEEDS}`);
  expect(wronged).toBeLessThanOrEqual(Math.ceil(0.01 * SEEDS));
  expect(caught).toBe(5);
});
