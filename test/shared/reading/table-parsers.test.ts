import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../shared/common/errors';
import { passMidnight, spreadEvenly } from '../../../shared/reading/columns/coarse-clock';
import { findWrap } from '../../../shared/reading/columns/wraps';
import { readNumber } from '../../../shared/reading/text/numbers';
import { unitOfName, withoutUnit } from '../../../shared/reading/text/units';
import { readWallTime } from '../../../shared/reading/text/wall-clock';
import { openFiles } from '../../support/analysis';
import { clock, german, table } from '../../support/tables';

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 20_260_305, numRuns: 200 });
const series = (length, value) => Float64Array.from({ length }, (_, i) => value(i));

it('reads a number as any of these countries prints it', () => {
  const countries = ['en', 'de', 'fr', 'de-CH'].map(
    (own) => new Intl.NumberFormat(own, { minimumFractionDigits: 2 }),
  );
  check(fc.integer(), fc.constantFrom(...countries), (cents, format) => {
    expect(readNumber(format.format(cents / 100)).value).toBe(cents / 100);
  });
});

it('gives the time between two moments, whatever the form and across midnight', () => {
  const utc = { timeZone: 'UTC', dateStyle: 'short', timeStyle: 'medium' };
  const forms = [
    (ms) => new Date(ms).toISOString(),
    (ms) => new Date(ms + 19_800_000).toISOString().replace('Z', '+05:30'),
    clock,
    ...['en-US', 'en-GB', 'de'].map((own) => {
      const format = new Intl.DateTimeFormat(own, utc);
      return (ms) => format.format(ms).replace('\u202f', ' ');
    }),
  ];
  const seconds = fc.integer({ min: -3000, max: 3000 });
  check(fc.nat(4000), seconds, fc.nat(3000), fc.constantFrom(...forms), (day, from, apart, form) => {
    const startS = (18_000 + day) * 86_400 + from;
    const times = series(2, (i) => readWallTime(form(1000 * (startS + i * apart))).seconds);
    passMidnight(times);
    expect(times[1] - times[0]).toBe(apart);
  });
});

it('finds the rate under a coarse clock', () => {
  check(fc.integer({ min: 13, max: 900 }), fc.nat(99), (tenthsPerTick, phase) => {
    const rows = 20 * tenthsPerTick;
    const times = series(rows, (i) => Math.floor((10 * i) / tenthsPerTick + phase / 100));
    spreadEvenly(times);
    expect(((times[rows - 1] - times[0]) * tenthsPerTick) / 10 / (rows - 1)).toBeCloseTo(1, 3);
  });
});

it('finds where a turning shaft wraps, and no wrap in a signal that switches', () => {
  const input = series(600, (i) => Math.sin(i / 9));
  check(
    fc.constantFrom(360, 1000, 1024, 1560, 4096, 16_384),
    fc.integer({ min: 10, max: 60 }),
    (wrap, rows) => {
      const turning = series(600, (i) => Math.round(wrap * (1 + i / rows + 0.2 * input[i])) % wrap);
      expect(findWrap(turning, input, false)).toBe(wrap);
      const square = series(600, (i) => (Math.floor(i / rows) % 2) * (wrap - 3) + (i % 3));
      expect([findWrap(square, input, false), findWrap(square, square, true)]).toEqual([null, null]);
      expect(
        findWrap(
          series(600, (i) => Math.round((wrap / 2) * (1 + Math.sin((i * rows) / 20)))),
          input,
          true,
        ),
      ).toBe(null);
    },
  );
});

it.each([
  ['Speed (steps/s)', 'steps/s', 'Speed'],
  ['Input Voltage(V)', 'V', 'Input Voltage'],
  ['U / mV', 'mV', 'U'],
  ['angle in degrees', 'deg', 'angle'],
  ['motor_speed_rad_s', 'rad/s', 'motor_speed'],
  ['position_counts', 'counts', 'position'],
  ['rpm', 'rpm', 'rpm'],
  ['Channel A', undefined, 'Channel A'],
  ['Speed (left)', undefined, 'Speed (left)'],
])('finds the unit in %s', (name, symbol, bare) => {
  expect([unitOfName(name)?.symbol, withoutUnit(name)]).toEqual([symbol, bare]);
});

it('gives finite numbers or a message for a damaged table', async () => {
  const texts = [
    table(
      ['Zeit;u;angle', 's;V;°'],
      ({ ms, u, y }) => `${clock(ms).slice(0, 10)};${german(u)};${german((y + 360) % 360)}`,
    ),
    table(['dt = 0.01'], ({ ms, u, y }) => `${clock(ms)} -> pwm:${u} speed:${y}`),
    table(['% bodeterm columns {"rateHz":100,"input":"1"}'], ({ u, y }) => `${u} ${y}`),
  ].map((text) => text.slice(0, 4000));
  const edit = fc.tuple(
    fc.oneof(fc.nat(60), fc.nat(4000)),
    fc.nat(30),
    fc.stringMatching(/^[-0-9 ,.:;"a\0\n]{0,6}$/),
  );
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...texts), fc.array(edit, { maxLength: 6 }), async (text, edits) => {
      const damaged = edits.reduce(
        (own, [at, cut, put]) => own.slice(0, at) + put + own.slice(at + cut),
        text,
      );
      const opened = await openFiles({ 'a.csv': damaged }).catch((error) => {
        expect(error).toBeInstanceOf(InputError);
        return [];
      });
      const outputs = opened.flatMap(({ run }) => run.trials.flatMap((trial) => trial.outputs));
      expect(outputs.every(({ magnitude, phaseLagDeg }) => Number.isFinite(magnitude + phaseLagDeg))).toBe(
        true,
      );
    }),
    { seed: 20_260_305, numRuns: 150 },
  );
});
