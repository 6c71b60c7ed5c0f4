import { expect, it } from 'vitest';
import { secondSweepStart } from '../../../../shared/analysis/compare/sweeps';

it.each([
  ['one sweep', [1, 2, 4, 8], null],
  ['each frequency twice', [1, 1, 2, 2, 4, 4], null],
  ['two trials measured again', [1, 2, 4, 8, 2, 4], null],
  ['the same sweep again', [1, 2, 4, 8, 1, 2, 4], 4],
  ['up and then down', [1, 2, 4, 8, 8, 4, 2, 1], 4],
  ['down twice, with a trial that is no sinusoid', [null, 8, 4, 2, 8, 4, 2], 4],
])('finds where a second sweep begins: %s', (_, frequencies, start) => {
  expect(secondSweepStart(frequencies.map((frequencyHz) => ({ frequencyHz, file: 'a.log' })))).toBe(start);
});

it('takes no folder of files for sweeps', () => {
  expect(
    secondSweepStart([1, 11, 15, 2, 21, 28].map((hz) => ({ frequencyHz: hz, file: `${hz}.csv` }))),
  ).toBeNull();
});
