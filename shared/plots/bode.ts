import { pooledInto } from '../analysis/compare/refined';
import { hasResponse, type Run, runLabel, sinusoidTrials, withoutTrials } from '../common/run';
import {
  type BodeUnits,
  frequencyAxis,
  frequencyIn,
  magnitudeAxis,
  magnitudeIn,
  phaseAxis,
  phaseIn,
} from './bode-axes';
import { curveTraces, REFINED } from './bode-curves';
import { pointTraces } from './bode-points';
import {
  type Attributes,
  type Axis,
  axis,
  baseLayout,
  colourAt,
  type Figure,
  keyEntry,
  markerOf,
  stackedAxes,
  type Theme,
} from './figure';
import { colourIsRun, paintOf, type ShownRun } from './paint';
import { spreadTraces } from './spread';

export interface BodeOptions {
  units: BodeUnits;
  spread: boolean;
  /** The band of a sweep that is under way. The axes leave room for all of it, and so hold still. */
  sweepBandHz?: [number, number] | null;
  /** Drawn under the points. */
  curves?: Figure['data'];
}

/** How the runs, the outputs and the doubtful points are marked. */
function keyEntries(runs: ShownRun[], theme: Theme): Figure['data'] {
  const byRun = colourIsRun(runs);
  const marker = (symbol: string, color: string): Attributes => ({
    mode: 'markers',
    marker: { symbol, color, size: 8, line: { width: symbol.endsWith('open') ? 1.5 : 0 } },
  });
  const outputs = new Map(runs.flatMap(({ run }) => run.outputNames.map((name, index) => [name, index])));
  return [
    ...(byRun ? runs : []).map(({ run, colour }) =>
      keyEntry(runLabel(run), { ...marker('square', colourAt(theme, colour)), meta: 'run' }),
    ),
    ...[...outputs].map(([name, index]) =>
      keyEntry(name, {
        ...marker(markerOf(index), byRun ? theme.muted : colourAt(theme, index)),
        legendgroup: name,
      }),
    ),
  ];
}

function doubtEntries(runs: ShownRun[], theme: Theme): Figure['data'] {
  const used = runs.flatMap(({ run, excluded }) => withoutTrials(run, excluded).trials);
  const marker = (symbol: string, color: string): Attributes => ({
    mode: 'markers',
    marker: { symbol, color, size: 9, line: { width: 1.5 } },
  });
  const refined = {
    color: theme.muted,
    size: REFINED.size,
    line: { color: theme.text, width: REFINED.outline },
  };
  return [
    runs.some(({ run }) => run.trials.some((trial) => pooledInto(run, trial) && used.includes(trial))) &&
      keyEntry('refined', { mode: 'markers', marker: { symbol: 'circle', ...refined } }),
    used.some((trial) => trial.flagged && trial.outputs.length > 0) &&
      keyEntry('flagged', marker('circle-open', theme.muted)),
    used.some((trial) => trial.curves?.some((curve) => curve.unsoundPoints.length > 0)) &&
      keyEntry('not sound', { mode: 'lines', line: { color: theme.text }, opacity: 0.3 }),
    runs.some(({ excluded }) => excluded.length > 0) &&
      keyEntry('excluded', marker('x-thin-open', theme.muted)),
  ].filter((entry) => entry !== false);
}

export function runsTitle(what: string, runs: ShownRun[]): string {
  const names = runs.length > 3 ? `${runs.length} runs` : runs.map(({ run }) => runLabel(run)).join(', ');
  return `${what}: ${names}`;
}

/** Where a motor's points can come to lie over the band, going by the sweep's first: a fall of up to 40 dB a decade. */
function roomForSweep(
  run: Run | undefined,
  { units, sweepBandHz }: BodeOptions,
): Record<'x' | 'magnitude' | 'phase', number[]> {
  const first = run && sinusoidTrials(run).find(({ experiment }) => !experiment);
  if (!first || !sweepBandHz) return { x: [], magnitude: [], phase: [] };
  const { frequencyHz, outputs } = first;
  const { magnitude, phaseLagDeg } = outputs[0];
  return {
    x: sweepBandHz.map((hz) => frequencyIn(units, hz)),
    magnitude: sweepBandHz.map((hz, end) =>
      magnitudeIn(units, hz, (end ? 0.8 : 1.25) * magnitude * (frequencyHz / hz) ** 2),
    ),
    phase: [95, 190].map((lagDeg) => phaseIn(units, lagDeg + 180 * Math.round((phaseLagDeg - 140) / 180))),
  };
}

/** Magnitude above phase, with 95% intervals. Below them: coherence if there is a curve, and the spread if asked. */
export function bodeFigure(all: ShownRun[], options: BodeOptions, theme: Theme): Figure | null {
  const runs = all.filter(({ run }) => hasResponse(run));
  if (runs.length === 0) return null;
  const { units } = options;
  const points = (['sound', 'excluded', 'flagged'] as const).flatMap((standing) =>
    runs.flatMap((shown) => {
      const isGrowing = !!options.sweepBandHz && shown === runs.at(-1);
      return pointTraces(shown, standing, paintOf(shown, all), { units, isGrowing }, theme);
    }),
  );
  const curves = runs.flatMap((shown) => curveTraces(shown, paintOf(shown, all), units, theme));
  const used = runs.map(({ run, excluded }) => withoutTrials(run, excluded));
  const spread = options.spread ? spreadTraces(used, units, theme, curves.length ? 3 : 2) : [];
  const room = roomForSweep(runs.at(-1)?.run, options);
  const magnitudeUnits = runs.flatMap(({ run }) => run.magnitudeUnit || []);
  const yAxes: Axis[] = [
    magnitudeAxis(theme, units, magnitudeUnits, room.magnitude),
    phaseAxis(theme, room.phase),
  ];
  if (curves.length) yAxes.push(axis(theme, 'Coherence', { range: [0, 1.1], tickvals: [0, 0.5, 1] }));
  if (spread.length) yAxes.push(axis(theme, 'Spread (%)', { rangemode: 'tozero', nticks: 3 }));
  return {
    title: runsTitle('Frequency response', runs),
    data: [
      ...keyEntries(runs, theme),
      ...spread,
      ...(options.curves ?? []),
      ...curves,
      ...points,
      ...doubtEntries(runs, theme),
    ],
    layout: {
      ...baseLayout(theme, [...Object.values(units), ...new Set(magnitudeUnits)].join()),
      ...stackedAxes(frequencyAxis(theme, units, room.x), yAxes, [5, 4, 1.5, 1.5].slice(0, yAxes.length)),
    },
  };
}
