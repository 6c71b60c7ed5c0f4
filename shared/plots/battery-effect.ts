import { runLabel } from '../common/run';
import type { BatteryEffect, Spread } from '../model/battery-effect';
import { type BodeUnits, frequencyAxis, frequencyIn } from './bode-axes';
import { axis, baseLayout, colourAt, type Figure, panel, plotText, stackedAxes, type Theme } from './figure';
import type { ShownRun } from './paint';

/** How far the runs differ as measured, and once each is divided by what the model expects of it. */
export function explainedFigure(
  { spreads }: BatteryEffect,
  label: string,
  units: BodeUnits,
  theme: Theme,
): Figure {
  const x = spreads.map(({ frequencyHz }) => frequencyIn(units, frequencyHz));
  const parts = [
    (spread: Spread): number => 100 * spread.magnitude,
    (spread: Spread): number => spread.lagDeg,
  ];
  const data = parts.flatMap((part, at) =>
    (['measured', 'left'] as const).map((kind) => ({
      ...panel(at),
      mode: 'lines+markers',
      name: kind === 'left' ? 'left over' : 'as measured',
      legendgroup: kind,
      showlegend: at === 0,
      line: {
        color: kind === 'left' ? theme.text : theme.muted,
        dash: kind === 'left' ? 'solid' : 'dash',
        width: 1.4,
      },
      marker: { color: kind === 'left' ? theme.text : theme.muted, size: 4 },
      x,
      y: spreads.map((spread) => part(spread[kind])),
    })),
  );
  const yAxes = ['Magnitude spread (±%)', 'Phase spread (±degrees)'].map((text) =>
    axis(theme, text, { rangemode: 'tozero' }),
  );
  return {
    title: `Spread between runs: ${label}`,
    data,
    layout: { ...baseLayout(theme, units.frequency), ...stackedAxes(frequencyAxis(theme, units), yAxes) },
  };
}

/** Each trial's gain against its voltage, over the model's straight line through zero. */
export function gainFigure(
  { gains }: BatteryEffect,
  gainPerVolt: number,
  label: string,
  runs: ShownRun[],
  theme: Theme,
): Figure {
  const ends = [Math.min, Math.max].map((pick) =>
    gains.flatMap(({ volts }) => volts).reduce((a, b) => pick(a, b)),
  );
  const points = gains.map(({ run, volts, gains: y }) => ({
    mode: 'markers',
    name: plotText(runLabel(run)),
    meta: 'run',
    marker: {
      color: colourAt(theme, runs.find((shown) => shown.run.name === run.name)?.colour ?? 0),
      size: 6,
    },
    x: volts,
    y,
  }));
  const line = {
    mode: 'lines',
    name: 'in proportion to volts',
    line: { color: theme.text, width: 1.2 },
    x: ends,
    y: ends.map((volts) => volts * gainPerVolt),
  };
  return {
    title: `Gain against voltage: ${label}`,
    data: [line, ...points],
    layout: { ...baseLayout(theme, label), xaxis: axis(theme, 'Battery (V)'), yaxis: axis(theme, 'Gain') },
  };
}
