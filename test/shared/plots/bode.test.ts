import { expect, it } from 'vitest';
import { bodeFigure } from '../../../shared/plots/bode';
import { PLAIN_UNITS } from '../../../shared/plots/bode-axes';
import { LIGHT } from '../../../shared/plots/figure';
import { fitToSize } from '../../../shared/plots/fit-to-size';
import { growthOf } from '../../../shared/plots/growth';
import { analyse } from '../../support/analysis';
import { sweepBytes } from '../../support/sweep';

it('lets a long sweep only add markers, and makes them smaller once it is over', async () => {
  const frequencies = Array.from({ length: 71 }, (_, k) => 1 + k / 5);
  const run = await analyse(sweepBytes(frequencies));
  const figureOf = (count, sweepBandHz) => {
    const shown = { id: 'a', run: { ...run, trials: run.trials.slice(0, count) }, colour: 0, excluded: [] };
    return bodeFigure([shown], { units: PLAIN_UNITS, spread: false, sweepBandHz }, LIGHT);
  };
  const [first, last, over] = [figureOf(1, [1, 15]), figureOf(71, [1, 15]), figureOf(71, null)];
  const size = { width: 800, height: 500 };
  expect(fitToSize(last, size)).toEqual(fitToSize(first, size));
  expect(growthOf(first.data, last.data)).toHaveLength(4);
  expect(over.data.at(-1).marker.size).toBeLessThan(last.data.at(-1).marker.size);
});
