import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTeleplot } from '../../../shared/reading/text/teleplot';

test('reads a value, with or without a time, a unit, a widget and flags', () => {
  expect(readTeleplot('>pwm:-17')).toEqual({ name: 'pwm', unit: '', points: [{ timeMs: null, value: -17 }] });
  expect(readTeleplot('>wheel speed,left:1200:3.5§rpm|np')).toEqual({
    name: 'wheel speed',
    unit: 'rpm',
    points: [{ timeMs: 1200, value: 3.5 }],
  });
  expect(readTeleplot('>a:5:ovf')?.points).toEqual([{ timeMs: 5, value: Number.NaN }]);
});

test.each(['a:1', '>:a message', '>state:on|t', '>state:1|t', '>path:1:2|xy', '>a:1,b:2', '>a:', '>a:1:2:3'])(
  '%s is no variable',
  (line) => expect(readTeleplot(line)).toBeNull(),
);

test('any list of points reads back', () => {
  const point = fc.record({ timeMs: fc.nat(), value: fc.integer().map((n) => n / 64) });
  fc.assert(
    fc.property(fc.array(point, { minLength: 1 }), (points) => {
      const line = `>v:${points.map(({ timeMs, value }) => `${timeMs}:${value}`).join(';')}`;
      expect(readTeleplot(line)?.points).toEqual(points);
    }),
    { seed: 1 },
  );
});
