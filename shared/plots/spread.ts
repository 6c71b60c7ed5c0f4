import { outputGroups } from '../analysis/compare/points';
import { type SpreadPoint, spreadBetweenRuns } from '../analysis/compare/spread';
import type { Run } from '../common/run';
import { type BodeUnits, frequencyIn, magnitudeIn, phaseIn } from './bode-axes';
import { dashOf, type Figure, panel, plotText, type Theme } from './figure';

/** A band from the lowest run to the highest in the first two panels, and its relative size in another. */
export function spreadTraces(
  runs: Run[],
  units: BodeUnits,
  theme: Theme,
  panelIndex: number,
): Figure['data'] {
  return outputGroups(runs).flatMap((group) => {
    const spread = spreadBetweenRuns(group);
    if (spread.length === 0) return [];
    const x = spread.map((point) => frequencyIn(units, point.frequencyHz));
    const common = {
      mode: 'lines',
      name: plotText(`spread, ${group.name}`),
      legendgroup: group.name,
      showlegend: false,
    };
    const band = (
      at: number,
      edge: (point: SpreadPoint, side: number) => number,
    ): Figure['data'][number] => ({
      ...common,
      ...panel(at),
      x: [...x, ...x.toReversed()],
      y: [...spread.map((point) => edge(point, 0)), ...spread.map((point) => edge(point, 1)).reverse()],
      fill: 'toself',
      fillcolor: `${theme.muted}30`,
      line: { width: 0 },
      hoverinfo: 'skip',
    });
    return [
      band(0, (point, side) => magnitudeIn(units, point.frequencyHz, point.magnitude[side])),
      band(1, (point, side) => phaseIn(units, point.lagDeg[side])),
      {
        ...common,
        ...panel(panelIndex),
        x,
        y: spread.map((point) => 100 * point.relativeUncertainty),
        line: { color: theme.muted, dash: dashOf(group.index), width: 1.5 },
      },
    ];
  });
}
