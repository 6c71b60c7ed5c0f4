import fc from 'fast-check';
import { expect, it } from 'vitest';
import { angleStep, linearTicks, logTicks } from '../../../shared/plots/ticks';

const between = (min, max) => fc.double({ min, max, noNaN: true });

it('labels a logarithmic axis legibly at any zoom', () => {
  fc.assert(
    fc.property(between(-9, 9), between(-4, 1.3), between(150, 1500), (low, spanPower, lengthPx) => {
      const span = 10 ** spanPower;
      const { values, labels } = logTicks([low, low + span], lengthPx, 22);
      const places = values.map((value) => (lengthPx * (Math.log10(value) - low)) / span);
      expect(places.length).toBeGreaterThanOrEqual(2);
      expect(new Set(labels).size).toBe(labels.length);
      expect(
        places.every((px, k) => px > -1 && px < lengthPx + 1 && (k === 0 || px - places[k - 1] > 21.9)),
      ).toBe(true);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it("has a textbook's ticks", () => {
  expect(logTicks([-0.1, 1.3], 700, 36)).toMatchObject({
    labels: ['1', '2', '5', '10'],
    minor: [0.8, 0.9, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
  });
  expect(logTicks([1, 7], 500, 36).labels).toEqual(['10', '100', '1000', '10k', '100k', '1M', '10M']);
  expect(linearTicks([-200, -80], 200, 22, angleStep).values).toEqual([
    -195, -180, -165, -150, -135, -120, -105, -90,
  ]);
  expect(linearTicks([-650, -90], 200, 22, angleStep).values).toEqual([
    -630, -540, -450, -360, -270, -180, -90,
  ]);
});
