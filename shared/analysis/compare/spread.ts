import { abs, fromLag, nearestTurn, subtract } from '../../maths/complex';
import { mean, thinned } from '../../maths/statistics';
import { interpolate, type OutputGroup, pointsOf } from './points';

/** How far runs differ at one frequency. */
export interface SpreadPoint {
  frequencyHz: number;
  /** Lowest and highest over the runs. */
  magnitude: [number, number];
  lagDeg: [number, number];
  /** The largest |H - mean| / |mean| over the runs' complex responses H. */
  relativeUncertainty: number;
}

const MOST_FREQUENCIES = 300;

/** At each measured frequency that two or more runs cover. */
export function spreadBetweenRuns({ name, runs }: OutputGroup): SpreadPoint[] {
  const series = runs.map((run) => pointsOf(run, name));
  const all = [...new Set(series.flat().map((point) => point.frequencyHz))].sort((a, b) => a - b);
  return thinned(all, MOST_FREQUENCIES).flatMap((frequencyHz): SpreadPoint[] => {
    const values = series.flatMap((points) => interpolate(points, frequencyHz) ?? []);
    if (values.length < 2) return [];
    const magnitudes = values.map((value) => value.magnitude);
    const lags = values.map((value) => nearestTurn(value.lagDeg, values[0].lagDeg));
    const responses = values.map((value) => fromLag(value.magnitude, value.lagDeg));
    const centre = { re: mean(responses.map(({ re }) => re)), im: mean(responses.map(({ im }) => im)) };
    return [
      {
        frequencyHz,
        magnitude: [Math.min(...magnitudes), Math.max(...magnitudes)],
        lagDeg: [Math.min(...lags), Math.max(...lags)],
        relativeUncertainty:
          Math.max(...responses.map((response) => abs(subtract(response, centre)))) / abs(centre),
      },
    ];
  });
}
