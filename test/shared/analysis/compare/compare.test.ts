import { expect, it } from 'vitest';
import { outputGroups } from '../../../../shared/analysis/compare/points';
import { spreadBetweenRuns } from '../../../../shared/analysis/compare/spread';
import { LIGHT } from '../../../../shared/plots/figure';
import { studyFigure } from '../../../../shared/plots/study-figures';
import { analyse } from '../../../support/analysis';

const table = (text) => analyse(text, { lag: { unit: 'deg', sign: 'lag' } }, 'fff1.txt');

it('gives the spread where runs overlap, between their points too', async () => {
  const runs = await Promise.all([table('1 0.9 100 8\n4 0.1 140 8\n'), table('2 0.5 120 8\n8 0.1 150 8\n')]);
  const spread = spreadBetweenRuns(outputGroups(runs)[0]);
  expect(spread.map(({ frequencyHz }) => frequencyHz)).toEqual([2, 4]);
  const close = (value) => expect.closeTo(value, 9);
  expect(spread[0]).toMatchObject({
    magnitude: [close(0.3), 0.5],
    lagDeg: [120, 120],
    relativeUncertainty: close(0.25),
  });
});

it('draws normalised velocity in dB against rad/s', async () => {
  const runs = [
    { id: 'a', colour: 0, excluded: [], run: await table('1 0.7 100 7\n1.5 0.2 110 6.3\n2 0.1 120 4\n') },
  ];
  const study = {
    runs,
    units: { magnitude: 'dB', frequency: 'rad/s', quantity: 'velocity' },
    nominalVolts: 8,
    spread: false,
  };
  const { data, title } = studyFigure(study, 'bode', LIGHT);
  expect(title).toContain('normalised to 8 V');
  const [magnitude, phase] = data.filter((trace) => trace.customdata);
  expect([magnitude.x, magnitude.y, phase.y]).toEqual([
    [2 * Math.PI],
    [expect.closeTo(20 * Math.log10(0.8 * 2 * Math.PI), 9)],
    [-10],
  ]);
});
