import { standingPoints } from '../analysis/compare/refined';
import { runLabel, withoutTrials } from '../common/run';
import { significant } from '../common/text';
import { type BodeUnits, frequencyIn, magnitudeIn, phaseIn } from './bode-axes';
import { type Figure, markerOf, panel, plotText, type Theme } from './figure';
import type { Paint, PointId, ShownRun } from './paint';

/** The marker of a point that tones have refined. */
export const REFINED = { size: 8, outline: 1.2 };

/** A run's responses to chirps, noise and periodic inputs, with their coherence in the third panel. */
export function curveTraces(shown: ShownRun, paint: Paint, units: BodeUnits, theme: Theme): Figure['data'] {
  const used = withoutTrials(shown.run, shown.excluded);
  return used.trials.flatMap((trial) =>
    (trial.curves ?? []).flatMap((curve, index) => {
      const points = standingPoints(used, trial, index);
      const line = { ...paint(theme, index), width: 1.3 };
      const common = {
        legendgroup: curve.name,
        showlegend: false,
        mode: 'lines',
        line,
        x: points.map((point) => frequencyIn(units, point.frequencyHz)),
        customdata: points.map((): PointId => [shown.id, trial.name]),
        hoverinfo: 'text',
        text: points.map(({ frequencyHz, magnitude, phaseLagDeg, coherence, sound, refinedBy }) =>
          [
            plotText(`${runLabel(shown.run)}, ${curve.name}, ${significant(frequencyHz)} Hz`),
            `ratio ${significant(magnitude)}, lag ${phaseLagDeg.toFixed(1)} degrees`,
            `coherence ${coherence.toFixed(3)}${sound ? '' : ', not sound'}`,
            ...(refinedBy.length ? [plotText(`refined by ${refinedBy.join(', ')}`)] : []),
          ].join('<br>'),
        ),
      };
      const magnitudes = points.map((point) => magnitudeIn(units, point.frequencyHz, point.magnitude));
      const phases = points.map((point) => phaseIn(units, point.phaseLagDeg));
      const isRefined = points.map(({ refinedBy }) => refinedBy.length > 0);
      const marker = {
        symbol: markerOf(index),
        opacity: 1,
        size: isRefined.map((refined) => (refined ? REFINED.size : 5)),
        line: { color: theme.text, width: isRefined.map((refined) => (refined ? REFINED.outline : 0)) },
      };
      // The whole curve is faint. Only its sound points are drawn over in full, each with a marker,
      // as one between two unsound points has no line.
      const layers = [magnitudes, phases].flatMap((y, at) => [
        { ...common, ...panel(at), y, opacity: 0.3 },
        {
          ...common,
          ...panel(at),
          mode: 'lines+markers',
          marker,
          y: y.map((value, k) => (points[k].sound ? value : null)),
        },
      ]);
      return [...layers, { ...common, ...panel(2), y: points.map((point) => point.coherence) }];
    }),
  );
}
