import { condensed } from '../analysis/compare/condense';
import { normalise } from '../analysis/compare/normalise';
import { type Point, pointsOf } from '../analysis/compare/points';
import { runLabel, withoutTrials, Z_95 } from '../common/run';
import { DEG_PER_RAD, nearestTurn } from '../maths/complex';
import { thinned } from '../maths/statistics';
import type { FitResult, OutputModel } from '../model/fit-runs';
import { type Bode, bodeOf, logSpaced, type TransferFunction } from '../model/transfer-function';
import {
  type BodeUnits,
  frequencyAxis,
  frequencyIn,
  magnitudeAxis,
  magnitudeIn,
  phaseAxis,
  phaseIn,
} from './bode-axes';
import {
  axis,
  baseLayout,
  colourAt,
  dashOf,
  type Figure,
  keyEntry,
  markerOf,
  panel,
  plotText,
  stackedAxes,
  type Theme,
} from './figure';
import { colourIsRun, paintOf, type ShownRun } from './paint';

type Sample = Pick<Point, 'frequencyHz' | 'magnitude' | 'lagDeg'>;
type Style = Record<string, unknown>;

const CURVE_POINTS = 300;
const MOST_POINTS = 1200;

export function curveOf(bode: Bode, lowHz: number, highHz: number): Sample[] {
  return logSpaced(lowHz, highHz, CURVE_POINTS).map((frequencyHz) => ({ frequencyHz, ...bode(frequencyHz) }));
}

/** The points, thinned if they are many, with each lag moved by whole turns to lie nearest the curve. */
export function besideCurve(points: Point[], bode: Bode): Point[] {
  return thinned(points, MOST_POINTS).map((point) => ({
    ...point,
    lagDeg: nearestTurn(point.lagDeg, bode(point.frequencyHz).lagDeg),
  }));
}

/** A trace for the magnitude panel and one for the phase panel, with one legend entry. */
export function bodeTraces(name: string, samples: Sample[], units: BodeUnits, style: Style): Figure['data'] {
  const common = {
    ...style,
    name: plotText(name),
    legendgroup: name,
    x: samples.map((s) => frequencyIn(units, s.frequencyHz)),
  };
  return [
    { ...common, ...panel(0), y: samples.map((s) => magnitudeIn(units, s.frequencyHz, s.magnitude)) },
    { ...common, ...panel(1), y: samples.map((s) => phaseIn(units, s.lagDeg)), showlegend: false },
  ];
}

export function fitTitle(what: string, { nominalVolts, simulated }: FitResult): string {
  return `${what}${nominalVolts === null ? '' : ` at ${nominalVolts} V`}${simulated ? ' (simulated data)' : ''}`;
}

/** A model of several runs belongs to none of them, so where colours stand for runs it is drawn plain. */
export function modelColour(runs: ShownRun[], outputIndex: number, theme: Theme): string {
  if (!colourIsRun(runs)) return colourAt(theme, outputIndex);
  return outputIndex % 2 ? theme.muted : theme.text;
}

/** Each output's model over its points' band, moved by whole turns to lie on them. */
export function modelCurves(
  fit: FitResult,
  runs: ShownRun[],
  units: BodeUnits,
  theme: Theme,
): Figure['data'] {
  const curves = fit.outputs.flatMap(({ name, index, points: [first], bandHz, transferFunction }) => {
    const bode = bodeOf(transferFunction);
    const firstLagDeg = bode(first?.frequencyHz ?? bandHz[0]).lagDeg;
    const turnsDeg = first ? nearestTurn(firstLagDeg, first.lagDeg) - firstLagDeg : 0;
    const samples = curveOf(bode, bandHz[0] / 1.2, bandHz[1] * 1.2).map((sample) => ({
      ...sample,
      lagDeg: sample.lagDeg + turnsDeg,
    }));
    // A model of several runs belongs to none of them.
    const line = colourIsRun(runs)
      ? { color: theme.text, dash: dashOf(index), width: 1 }
      : { color: colourAt(theme, index), width: 1.3 };
    return bodeTraces(name, samples, units, {
      mode: 'lines',
      line,
      showlegend: false,
      hoverinfo: 'skip',
      meta: 'backdrop',
    });
  });
  return curves.length ? [...curves, keyEntry('model', { mode: 'lines', line: { color: theme.muted } })] : [];
}

/** A model's points, run by run where colours stand for runs. */
function paintedPoints(
  model: OutputModel,
  fit: FitResult,
  runs: ShownRun[],
  theme: Theme,
): { points: Point[]; color: string; meta?: string; label: string }[] {
  if (!colourIsRun(runs))
    return [{ points: model.points, color: colourAt(theme, model.index), label: model.name }];
  return runs
    .filter(({ run }) => run.magnitudeUnit === model.magnitudeUnit)
    .map((shown) => ({
      points: condensed(
        pointsOf(normalise(withoutTrials(shown.run, shown.excluded), fit.nominalVolts), model.name),
      ),
      color: paintOf(shown, runs)(theme, model.index).color,
      meta: 'run',
      label: `${runLabel(shown.run)} ${model.name}`,
    }));
}

/** Each output's model over its points, and a typed transfer function if there is one. */
export function modelFigure(
  fit: FitResult,
  runs: ShownRun[],
  typed: TransferFunction | null,
  units: BodeUnits,
  theme: Theme,
): Figure {
  const frequencies = fit.outputs.flatMap(({ bandHz }) => bandHz);
  const band = [Math.min(...frequencies) / 1.3, Math.max(...frequencies) * 1.3] as const;
  const data = fit.outputs.flatMap((model) => {
    const { name, index } = model;
    const bode = bodeOf(model.transferFunction);
    return [
      ...paintedPoints(model, fit, runs, theme).flatMap(({ points, color, meta, label }) =>
        bodeTraces(label, besideCurve(points, bode), units, {
          mode: 'markers',
          marker: { color, size: points.length > 100 ? 3 : 6, symbol: markerOf(index) },
          meta,
        }),
      ),
      ...bodeTraces(`${name} model`, curveOf(bode, ...band), units, {
        mode: 'lines',
        // With one run its colour says whose it is.
        showlegend: colourIsRun(runs),
        line: {
          color: modelColour(runs, index, theme),
          dash: dashOf(colourIsRun(runs) ? fit.outputs.indexOf(model) : 0),
          width: 1.3,
        },
      }),
    ];
  });
  const typedLine = { mode: 'lines', line: { color: theme.text, width: 1.5, dash: 'dash' } };
  if (typed) data.push(...bodeTraces('typed', curveOf(bodeOf(typed), ...band), units, typedLine));
  const yAxes = [
    magnitudeAxis(
      theme,
      units,
      fit.outputs.map((output) => output.magnitudeUnit),
    ),
    phaseAxis(theme),
  ];
  return {
    title: fitTitle('Model', fit),
    data,
    layout: {
      ...baseLayout(theme, Object.values(units).join()),
      ...stackedAxes(frequencyAxis(theme, units), yAxes, [5, 4]),
    },
  };
}

/** Measured less modelled, with each point's 95% interval. */
export function residualFigure(fit: FitResult, runs: ShownRun[], units: BodeUnits, theme: Theme): Figure {
  const series = fit.outputs.flatMap((model) =>
    paintedPoints(model, fit, runs, theme).map((own) => ({ ...model, ...own })),
  );
  const data = series.flatMap(({ label: name, index, points: all, transferFunction, color, meta }) => {
    const bode = bodeOf(transferFunction);
    const points = besideCurve(all, bode);
    const trace = (
      at: number,
      scale: number,
      residual: (point: Point) => number,
    ): Figure['data'][number] => ({
      ...panel(at),
      mode: 'markers',
      name: plotText(name),
      legendgroup: name,
      showlegend: at === 0,
      meta,
      marker: { color, size: points.length > 100 ? 3 : 6, symbol: markerOf(index) },
      x: points.map((point) => frequencyIn(units, point.frequencyHz)),
      y: points.map(residual),
      error_y: {
        array: points.map((point) => scale * Z_95 * point.relativeSigma),
        color,
        thickness: 0.7,
        width: 0,
      },
    });
    return [
      trace(0, 100, (point) => 100 * (point.magnitude / bode(point.frequencyHz).magnitude - 1)),
      trace(1, DEG_PER_RAD, (point) => bode(point.frequencyHz).lagDeg - point.lagDeg),
    ];
  });
  const zero = { zeroline: true, zerolinecolor: theme.muted };
  const yAxes = [axis(theme, 'Magnitude residual (%)', zero), axis(theme, 'Phase residual (degrees)', zero)];
  return {
    title: fitTitle('Residuals', fit),
    data,
    layout: {
      ...baseLayout(theme, units.frequency),
      ...stackedAxes(frequencyAxis(theme, units), yAxes),
    },
  };
}
