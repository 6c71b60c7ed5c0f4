import { normalise } from '../analysis/compare/normalise';
import { type Point, pointsOf } from '../analysis/compare/points';
import { type Run, runLabel, withoutTrials, Z_95 } from '../common/run';
import { DEG_PER_RAD, nearestTurn } from '../maths/complex';
import { thinned } from '../maths/statistics';
import { expectedPoints, hasFriction, leftOver } from '../model/expected';
import type { FitResult, OutputModel } from '../model/fit-runs';
import { strengthOf } from '../model/stretches';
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

function modelLine(fit: FitResult, model: OutputModel, runs: ShownRun[], theme: Theme): Style {
  const dash = dashOf(colourIsRun(runs) && !hasFriction(model) ? fit.outputs.indexOf(model) : 0);
  return { color: modelColour(runs, model.index, theme), dash, width: 1.3 };
}

/** The model without friction, over its band, and moved by whole turns to lie on its points. */
function linearSamples({ points: [first], bandHz, transferFunction }: OutputModel): Sample[] {
  const bode = bodeOf(transferFunction);
  const firstLagDeg = bode(first?.frequencyHz ?? bandHz[0]).lagDeg;
  const turnsDeg = first ? nearestTurn(firstLagDeg, first.lagDeg) - firstLagDeg : 0;
  return curveOf(bode, bandHz[0] / 1.2, bandHz[1] * 1.2).map((sample) => ({
    ...sample,
    lagDeg: sample.lagDeg + turnsDeg,
  }));
}

/** What a model with friction expects of each trial, scaled as the points are: a line for each run and amplitude. */
function expectedSamples(model: OutputModel, { nominalVolts }: FitResult, runs: ShownRun[]): Sample[][] {
  return runs.flatMap(({ run, excluded }) => {
    const lines = new Map<string | undefined, Sample[]>();
    for (const { trial, frequencyHz, expected } of expectedPoints(
      model,
      nominalVolts,
      withoutTrials(run, excluded),
    )) {
      const amplitude = trial.inputAmplitude?.toPrecision(2);
      const magnitude = expected.magnitude / strengthOf(trial.voltage, nominalVolts);
      lines.set(amplitude, [...(lines.get(amplitude) ?? []), { ...expected, frequencyHz, magnitude }]);
    }
    return [...lines.values()];
  });
}

/** Each output's model. One with friction is drawn as it answers the trials that were run, and dotted without it. */
export function modelCurves(
  fit: FitResult,
  runs: ShownRun[],
  units: BodeUnits,
  theme: Theme,
): Figure['data'] {
  const entries = new Map<string, Figure['data'][number]>();
  const curves = fit.outputs.flatMap((model) => {
    const line = modelLine(fit, model, runs, theme);
    const draw = (kind: string, samples: Sample[], own: Style): Figure['data'] => {
      const name = colourIsRun(runs) ? `${model.name} ${kind}` : kind;
      entries.set(
        name,
        keyEntry(name, { mode: 'lines', line: colourIsRun(runs) ? own : { ...own, color: theme.muted } }),
      );
      return bodeTraces(model.name, samples, units, {
        mode: 'lines',
        line: own,
        showlegend: false,
        hoverinfo: 'skip',
      });
    };
    if (!hasFriction(model)) return draw('model', linearSamples(model), line);
    return [
      ...expectedSamples(model, fit, runs).flatMap((samples) => draw('model', samples, line)),
      ...draw('without friction', linearSamples(model), { ...line, dash: 'dot' }),
    ];
  });
  return [...curves, ...entries.values()];
}

/** The runs that measure a model's output: one by one where colours stand for runs, and else together. */
function paintedSeries(
  model: OutputModel,
  runs: ShownRun[],
  theme: Theme,
): { own: Run[]; color: string; meta?: string; label: string }[] {
  const alike = runs.filter(({ run }) => run.magnitudeUnit === model.magnitudeUnit);
  const used = ({ run, excluded }: ShownRun): Run => withoutTrials(run, excluded);
  if (!colourIsRun(runs))
    return [{ own: alike.map(used), color: colourAt(theme, model.index), label: model.name }];
  return alike.map((shown) => ({
    own: [used(shown)],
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
  const points = fit.outputs.flatMap((model) =>
    paintedSeries(model, runs, theme).flatMap(({ own, color, meta, label }) => {
      const all = own.flatMap((run) => pointsOf(normalise(run, fit.nominalVolts), model.name));
      const marker = { color, size: all.length > 100 ? 3 : 6, symbol: markerOf(model.index) };
      return all.length
        ? bodeTraces(label, thinned(all, MOST_POINTS), units, { mode: 'markers', marker, meta })
        : [];
    }),
  );
  const data = [...points, ...modelCurves(fit, runs, units, theme)];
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
    paintedSeries(model, runs, theme).map((one) => ({ model, ...one })),
  );
  const data = series.flatMap(({ model, own, label: name, color, meta }) => {
    const { index } = model;
    const points = own.flatMap((run) => expectedPoints(model, fit.nominalVolts, run).map(leftOver));
    if (points.length === 0) return [];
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
      trace(0, 100, (point) => 100 * (point.magnitude - 1)),
      trace(1, DEG_PER_RAD, (point) => -point.lagDeg),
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
