import { pooledInto } from '../analysis/compare/refined';
import {
  flagsOn,
  type OutputResponse,
  runLabel,
  type SinusoidTrial,
  sinusoidTrials,
  withoutTrials,
  Z_95,
} from '../common/run';
import { significant } from '../common/text';
import { extreme, thinned } from '../maths/statistics';
import { type BodeUnits, frequencyIn, magnitudeIn, phaseIn } from './bode-axes';
import { type Attributes, type Figure, markerOf, panel, plotText, type Theme } from './figure';
import type { Paint, PointId, ShownRun } from './paint';

/** Drawing slows with every point, so of a longer run only the latest trials are drawn, and of a table an even share. */
export const MOST_TRIALS_DRAWN = 600;

type Standing = 'sound' | 'flagged' | 'excluded';

/** Half are taken evenly by row and half by decade, so that even steps leave no gap at the low end. */
function spreadOverBand(trials: SinusoidTrial[]): SinusoidTrial[] {
  if (trials.length <= MOST_TRIALS_DRAWN) return trials;
  const half = MOST_TRIALS_DRAWN / 2;
  const logs = Float64Array.from(trials, ({ frequencyHz }) => Math.log(frequencyHz));
  const [low, high] = [extreme(logs, -1), extreme(logs, 1)];
  const byPlace = new Map(
    trials.map((trial, i) => [Math.round(((half - 1) * (logs[i] - low)) / (high - low)), trial]),
  );
  return [...new Set([...thinned(trials, half), ...byPlace.values()])];
}

function standingOf({ excluded }: ShownRun, trial: SinusoidTrial, outputName: string): Standing {
  if (excluded.includes(trial.name)) return 'excluded';
  return flagsOn(trial, outputName).length > 0 ? 'flagged' : 'sound';
}

function hoverText(shown: ShownRun, trial: SinusoidTrial, output: OutputResponse): string {
  const interval = (sigma: number | null): string =>
    sigma === null ? '' : ` ± ${significant(Z_95 * sigma, 2)}`;
  const lines = [
    `${runLabel(shown.run)}, ${output.name}, ${trial.frequencyHz} Hz`,
    `ratio ${significant(output.magnitude)}${interval(output.magnitudeSigma)}`,
    `lag ${output.phaseLagDeg.toFixed(2)}${interval(output.phaseSigmaDeg)} degrees`,
    ...(shown.excluded.includes(trial.name) ? ['Excluded'] : []),
    ...flagsOn(trial, output.name).map((warning) => `Flagged: ${warning.message}`),
  ];
  return lines
    .flatMap((line) => line.match(/.{1,60}(?:\s|$)|.{60}/g) ?? [])
    .map(plotText)
    .join('<br>');
}

function markerFor(standing: Standing, index: number, color: string, size: number, theme: Theme): Attributes {
  if (standing === 'excluded')
    return { symbol: 'x-thin-open', color: theme.muted, size, line: { width: 1.3 } };
  if (standing === 'flagged')
    return { symbol: `${markerOf(index)}-open`, color, size: size + 2, line: { width: 1.6 } };
  return { symbol: markerOf(index), color, size };
}

/**
 * A run's points of one standing, so that the doubtful ones of every run can be drawn last, on top. Many points get
 * small markers, but not while the run `isGrowing`: a change of size means drawing the whole figure again.
 */
export function pointTraces(
  shown: ShownRun,
  standing: Standing,
  paint: Paint,
  { units, isGrowing }: { units: BodeUnits; isGrowing: boolean },
  theme: Theme,
): Figure['data'] {
  const all = sinusoidTrials(shown.run);
  const drawn = shown.run.method ? all.slice(-MOST_TRIALS_DRAWN) : spreadOverBand(all);
  const used = withoutTrials(shown.run, shown.excluded);
  // A tone that has refined a multisine is drawn as part of that one's point.
  const separate = drawn.filter((trial) => !pooledInto(used, trial));
  return shown.run.outputNames.flatMap((name, index) => {
    const trials = separate.filter((trial) => standingOf(shown, trial, name) === standing);
    if (trials.length === 0) return [];
    const { color } = paint(theme, index);
    const outputs = trials.map((trial) => trial.outputs[index]);
    const magnitudeAt = (k: number, sigmas: number): number => {
      const { magnitude, magnitudeSigma } = outputs[k];
      // An interval that reaches zero has no end on a logarithmic axis, so it is cut two decades down.
      const ratio = Math.max(magnitude / 100, magnitude + sigmas * (magnitudeSigma ?? 0));
      return magnitudeIn(units, trials[k].frequencyHz, ratio);
    };
    const magnitudes = trials.map((_, k) => magnitudeAt(k, 0));
    const bars = {
      visible: outputs[0].magnitudeSigma !== null && standing !== 'excluded',
      color,
      thickness: 1,
      width: 0,
    };
    const common = {
      mode: 'markers',
      legendgroup: name,
      showlegend: false,
      x: trials.map((trial) => frequencyIn(units, trial.frequencyHz)),
      customdata: trials.map((trial): PointId => [shown.id, trial.name]),
      text: trials.map((trial, k) => hoverText(shown, trial, outputs[k])),
      hoverinfo: 'text',
      marker: markerFor(standing, index, color, drawn.length > 60 && !isGrowing ? 5 : 7, theme),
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
    ];
  });
}
