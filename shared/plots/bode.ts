import {
  markedPoints,
  type OutputResponse,
  type Run,
  runLabel,
  type SinusoidTrial,
  sinusoidTrials,
  withoutTrials,
  Z_95,
} from '../run';
import { significant } from '../text';
import { isFlag } from '../warnings';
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
  markerOf,
  panel,
  plotText,
  stackedAxes,
  type Theme,
} from './figure';
import { spreadTraces } from './spread';

/** A run as it is drawn. */
export interface ShownRun {
  id: string;
  run: Run;
  colour: number;
  /** Trials that are drawn greyed, and used for nothing else. */
  excluded: string[];
}

/** What a clicked point says about itself. */
export type PointId = [runId: string, trialName: string];

/** Drawing slows with every point, so of a longer run only the latest trials are drawn. */
export const MOST_TRIALS_DRAWN = 600;

function hoverText(shown: ShownRun, trial: SinusoidTrial, output: OutputResponse): string {
  const interval = (sigma: number | null): string =>
    sigma === null ? '' : ` ± ${significant(Z_95 * sigma, 2)}`;
  const lines = [
    `${runLabel(shown.run)}, ${output.name}, ${trial.frequencyHz} Hz`,
    `ratio ${significant(output.magnitude)}${interval(output.magnitudeSigma)}`,
    `lag ${output.phaseLagDeg.toFixed(2)}${interval(output.phaseSigmaDeg)} degrees`,
    ...(shown.excluded.includes(trial.name) ? ['Excluded'] : []),
    ...trial.warnings.filter(isFlag).map((warning) => `Flagged: ${warning.message}`),
  ];
  return lines
    .flatMap((line) => line.match(/.{1,60}(?:\s|$)|.{60}/g) ?? [])
    .map(plotText)
    .join('<br>');
}

function pointTraces(shown: ShownRun, index: number, units: BodeUnits, theme: Theme): Figure['data'] {
  const trials = sinusoidTrials(shown.run).slice(-MOST_TRIALS_DRAWN);
  if (trials.length === 0) return [];
  const colour = colourAt(theme, shown.colour);
  const excluded = trials.map((trial) => shown.excluded.includes(trial.name));
  const outputs = trials.map((trial) => trial.outputs[index]);
  const magnitudeAt = (k: number, sigmas: number): number => {
    const { magnitude, magnitudeSigma } = outputs[k];
    // An interval that reaches zero has no end on a logarithmic axis, so it is cut two decades down.
    const ratio = Math.max(magnitude / 100, magnitude + sigmas * (magnitudeSigma ?? 0));
    return magnitudeIn(units, trials[k].frequencyHz, ratio);
  };
  const magnitudes = trials.map((_, k) => magnitudeAt(k, 0));
  const bars = { visible: outputs[0].magnitudeSigma !== null, color: colour, thickness: 1, width: 0 };
  const key = `${shown.id}-${index}`;
  const name = plotText(`${runLabel(shown.run)} ${outputs[0].name}`);
  const common = {
    mode: 'markers',
    name,
    legendgroup: key,
    showlegend: false,
    x: trials.map((trial) => frequencyIn(units, trial.frequencyHz)),
    customdata: trials.map((trial): PointId => [shown.id, trial.name]),
    text: trials.map((trial, k) => hoverText(shown, trial, outputs[k])),
    hoverinfo: 'text',
    marker: {
      size: trials.length > 60 ? 6 : 8,
      color: excluded.includes(true) ? excluded.map((out) => (out ? theme.muted : colour)) : colour,
      symbol: trials.map((trial, k) =>
        excluded[k] ? 'x-thin-open' : markerOf(index) + (trial.flagged ? '-open' : ''),
      ),
      line: { width: trials.map((trial, k) => (trial.flagged || excluded[k] ? 1.5 : 0)) },
    },
  };
  const above = magnitudes.map((value, k) => magnitudeAt(k, Z_95) - value);
  const below = magnitudes.map((value, k) => value - magnitudeAt(k, -Z_95));
  return [
    { ...common, ...panel(0), y: magnitudes, error_y: { ...bars, array: above, arrayminus: below } },
    {
      ...common,
      ...panel(1),
      y: outputs.map((output) => phaseIn(units, output.phaseLagDeg)),
      error_y: { ...bars, array: outputs.map((output) => Z_95 * (output.phaseSigmaDeg ?? 0)) },
    },
    { ...legendEntry(name, markerOf(index), colour), legendgroup: key },
  ];
}

function legendEntry(name: string, symbol: string, color: string): Figure['data'][number] {
  return {
    name,
    mode: 'markers',
    x: [null],
    y: [null],
    marker: { symbol, color, size: 8 },
    hoverinfo: 'skip',
  };
}

function curveTraces(shown: ShownRun, units: BodeUnits, theme: Theme): Figure['data'] {
  const trials = shown.run.trials.filter((trial) => !shown.excluded.includes(trial.name));
  return trials.flatMap((trial) =>
    (trial.curves ?? []).flatMap((curve, index) => {
      const points = markedPoints(curve);
      const label = plotText(`${runLabel(shown.run)} ${curve.name} (${trial.name})`);
      const common = {
        name: label,
        legendgroup: `${shown.id}-${trial.name}-${index}`,
        x: points.map((point) => frequencyIn(units, point.frequencyHz)),
        customdata: points.map((): PointId => [shown.id, trial.name]),
        text: points.map(
          (point) => `coherence ${point.coherence.toFixed(3)}${point.sound ? '' : ', not sound'}`,
        ),
        mode: 'lines',
        showlegend: false,
      };
      const line = { color: colourAt(theme, shown.colour), dash: dashOf(index) };
      const magnitudes = points.map((point) => magnitudeIn(units, point.frequencyHz, point.magnitude));
      const phases = points.map((point) => phaseIn(units, point.phaseLagDeg));
      // The whole curve is faint. Only its sound points are drawn over in full, each with a marker,
      // as one between two unsound points has no line.
      const layers = [magnitudes, phases].flatMap((y, at) => [
        { ...common, ...panel(at), y, line, opacity: 0.25 },
        {
          ...common,
          ...panel(at),
          line,
          mode: 'lines+markers',
          marker: { symbol: markerOf(index), size: 5 },
          y: y.map((value, k) => (points[k].sound ? value : null)),
        },
      ]);
      return [
        ...layers,
        { ...common, ...panel(2), line, showlegend: true, y: points.map((point) => point.coherence) },
      ];
    }),
  );
}

function keyEntries(runs: ShownRun[], theme: Theme): Figure['data'] {
  const flagged = runs.some(({ run }) => sinusoidTrials(run).some((trial) => trial.flagged));
  const unsound = runs.some(({ run }) =>
    run.trials.some((trial) => trial.curves?.some((curve) => curve.unsoundPoints.length > 0)),
  );
  const faintLine = { mode: 'lines', line: { color: theme.text }, opacity: 0.25 };
  return [
    ...(unsound ? [{ ...legendEntry('not sound', 'circle', theme.text), ...faintLine }] : []),
    ...(flagged ? [legendEntry('flagged', 'circle-open', theme.text)] : []),
    ...(runs.some((shown) => shown.excluded.length)
      ? [legendEntry('excluded', 'x-thin-open', theme.muted)]
      : []),
  ];
}

export function runsTitle(what: string, runs: ShownRun[]): string {
  const names = runs.length > 3 ? `${runs.length} runs` : runs.map(({ run }) => runLabel(run)).join(', ');
  return `${what}: ${names}`;
}

/** Magnitude above phase, with 95% intervals. Below them: coherence if there is a curve, and the spread if asked. */
export function bodeFigure(runs: ShownRun[], units: BodeUnits, theme: Theme, withSpread: boolean): Figure {
  const points = runs.flatMap((shown) =>
    shown.run.outputNames.flatMap((_, k) => pointTraces(shown, k, units, theme)),
  );
  const curves = runs.flatMap((shown) => curveTraces(shown, units, theme));
  const used = runs.map(({ run, excluded }) => withoutTrials(run, excluded));
  const spread = withSpread ? spreadTraces(used, units, theme, curves.length ? 3 : 2) : [];
  const data = [...spread, ...points, ...curves, ...keyEntries(runs, theme)];
  const magnitudeUnits = runs.flatMap(({ run }) => run.magnitudeUnit || []);
  const yAxes = [magnitudeAxis(theme, units, magnitudeUnits, data), phaseAxis(theme)];
  if (curves.length) yAxes.push(axis(theme, 'Coherence', { range: [0, 1.05] }));
  if (spread.length) yAxes.push(axis(theme, 'Spread (%)', { rangemode: 'tozero' }));
  return {
    title: runsTitle('Frequency response', runs),
    data,
    layout: {
      ...baseLayout(theme, Object.values(units).join()),
      ...stackedAxes(frequencyAxis(theme, units, data), yAxes, [5, 4, 2, 2].slice(0, yAxes.length)),
    },
  };
}
