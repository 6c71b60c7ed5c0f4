import { markedPoints, runLabel, withoutTrials } from '../common/run';
import { significant } from '../common/text';
import { type BodeUnits, frequencyIn, magnitudeIn, phaseIn } from './bode-axes';
import { type Figure, markerOf, panel, plotText, type Theme } from './figure';
import type { Paint, PointId, ShownRun } from './paint';

/** A run's responses to chirps, noise and periodic inputs, with their coherence in the third panel. */
export function curveTraces(shown: ShownRun, paint: Paint, units: BodeUnits, theme: Theme): Figure['data'] {
  return withoutTrials(shown.run, shown.excluded).trials.flatMap((trial) =>
    (trial.curves ?? []).flatMap((curve, index) => {
      const points = markedPoints(curve);
      const line = { ...paint(theme, index), width: 1.3 };
      const common = {
        legendgroup: curve.name,
        showlegend: false,
        mode: 'lines',
        line,
        x: points.map((point) => frequencyIn(units, point.frequencyHz)),
        customdata: points.map((): PointId => [shown.id, trial.name]),
        hoverinfo: 'text',
        text: points.map(({ frequencyHz, magnitude, phaseLagDeg, coherence, sound }) =>
          [
            plotText(`${runLabel(shown.run)}, ${curve.name}, ${significant(frequencyHz)} Hz`),
            `ratio ${significant(magnitude)}, lag ${phaseLagDeg.toFixed(1)} degrees`,
            `coherence ${coherence.toFixed(3)}${sound ? '' : ', not sound'}`,
          ].join('<br>'),
        ),
      };
      const magnitudes = points.map((point) => magnitudeIn(units, point.frequencyHz, point.magnitude));
      const phases = points.map((point) => phaseIn(units, point.phaseLagDeg));
      // The whole curve is faint. Only its sound points are drawn over in full, each with a marker,
      // as one between two unsound points has no line.
      const layers = [magnitudes, phases].flatMap((y, at) => [
        { ...common, ...panel(at), y, opacity: 0.3 },
        {
          ...common,
          ...panel(at),
          mode: 'lines+markers',
          marker: { symbol: markerOf(index), size: 5 },
          y: y.map((value, k) => (points[k].sound ? value : null)),
        },
      ]);
      return [...layers, { ...common, ...panel(2), y: points.map((point) => point.coherence) }];
    }),
  );
}
