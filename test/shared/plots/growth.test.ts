import { expect, it } from 'vitest';
import { growthOf } from '../../../shared/plots/growth';

const points = (y, more = {}) => ({
  mode: 'markers',
  x: y.map((_, i) => i),
  y,
  marker: { size: 7 },
  ...more,
});
const entry = { x: [null], y: [null] };

it('finds the traces that have only gained markers', () => {
  expect(growthOf([entry, points([5])], [entry, points([5, 6, 7])])).toEqual([{ traceIndex: 1, from: 1 }]);
  expect(growthOf([points([Number.NaN])], [points([Number.NaN])])).toEqual([]);
});

it.each([
  ['a point that moved', [points([5, 6])], [points([5, 366, 7])]],
  ['a point that went', [points([5, 6])], [points([5])]],
  ['a further trace', [points([5])], [points([5]), points([6])]],
  ['other markers', [points([5])], [points([5, 6], { marker: { size: 5 } })]],
  ['a further setting', [points([5])], [points([5, 6], { opacity: 0.5 })]],
  ['a longer line', [points([5], { mode: 'lines' })], [points([5, 6], { mode: 'lines' })]],
  [
    'a colour each',
    [points([5], { marker: { color: [1] } })],
    [points([5, 6], { marker: { color: [1, 2] } })],
  ],
])('takes %s for more than growth', (_, before, after) => {
  expect(growthOf(before, after)).toBe(null);
});
