import { type CurvePoint, flagsOn, hasResponse, type Run, type Trial } from '../../common/run';
import type { WarningCode } from '../../common/warnings';
import { isFrictionFree } from '../tones-of-multisine';
import { pooledInto, standingPoints } from './refined';

/** One measurement of one output, from a sinusoid or from a curve. */
export interface Point {
  frequencyHz: number;
  magnitude: number;
  lagDeg: number;
  /** The standard error as a share of the magnitude; 0 if unknown. */
  relativeSigma: number;
  /** Set if it was measured about an offset that took friction out of it. */
  frictionFree?: true;
}

/** With these flags a point may be wrong by more than its interval says, so nothing is built on it. */
const UNFIT: WarningCode[] = [
  'near-nyquist',
  'small-motion',
  'distorted-command',
  'clipped-output',
  'unsteady',
];

/** Of one output, or else of any. */
export function isUnfit(trial: Trial, outputName?: string): boolean {
  const flags = outputName === undefined ? trial.warnings : flagsOn(trial, outputName);
  return flags.some(({ code }) => UNFIT.includes(code));
}

/** Such a trial shows the controller, and gives no point of the plant. */
export function followsOutput(trial: Trial): boolean {
  return trial.warnings.some(({ code }) => code === 'feedback');
}

function responsesOf(run: Run, trial: Trial, outputName: string): Omit<CurvePoint, 'coherence'>[] {
  const { frequencyHz } = trial;
  const output = trial.outputs.find(({ name }) => name === outputName);
  if (frequencyHz !== null && output)
    return isUnfit(trial, outputName) || pooledInto(run, trial) ? [] : [{ ...output, frequencyHz }];
  const index = trial.curves?.findIndex(({ name }) => name === outputName) ?? -1;
  return standingPoints(run, trial, index).filter(({ sound }) => sound);
}

/** A run's usable points for one output, in order of frequency: all, or those of some of its trials. */
export function pointsOf(run: Run, outputName: string, trials = run.trials): Point[] {
  return trials
    .flatMap((trial) =>
      responsesOf(run, trial, outputName)
        .filter(({ magnitude }) => magnitude > 0)
        .map(
          ({ frequencyHz, magnitude, phaseLagDeg, magnitudeSigma }): Point => ({
            frequencyHz,
            magnitude,
            lagDeg: phaseLagDeg,
            relativeSigma: (magnitudeSigma ?? 0) / magnitude,
            ...(isFrictionFree(trial) && { frictionFree: true }),
          }),
        ),
    )
    .sort((a, b) => a.frequencyHz - b.frequencyHz);
}

/** The runs that measure one output in one unit, which alone can be compared or pooled. */
export interface OutputGroup {
  name: string;
  magnitudeUnit: string;
  /** Its place among the first run's outputs. */
  index: number;
  runs: Run[];
}

export function outputGroups(runs: Run[], isWanted = hasResponse): OutputGroup[] {
  const groups: OutputGroup[] = [];
  for (const run of runs.filter(isWanted)) {
    const { magnitudeUnit } = run;
    run.outputNames.forEach((name, index) => {
      const group = groups.find((other) => other.name === name && other.magnitudeUnit === magnitudeUnit);
      if (group) group.runs.push(run);
      else groups.push({ name, magnitudeUnit, index, runs: [run] });
    });
  }
  return groups;
}

/** Straight lines on a Bode plot between ordered points. Null outside their band. */
export function interpolate(
  points: Point[],
  frequencyHz: number,
): { magnitude: number; lagDeg: number } | null {
  const same = points.filter((point) => point.frequencyHz === frequencyHz);
  if (same.length > 0) {
    const mean = (key: 'magnitude' | 'lagDeg'): number =>
      same.reduce((sum, point) => sum + point[key], 0) / same.length;
    return { magnitude: mean('magnitude'), lagDeg: mean('lagDeg') };
  }
  const next = points.findIndex((point) => point.frequencyHz > frequencyHz);
  if (next <= 0) return null;
  const [a, b] = [points[next - 1], points[next]];
  const share = Math.log(frequencyHz / a.frequencyHz) / Math.log(b.frequencyHz / a.frequencyHz);
  return {
    magnitude: a.magnitude * (b.magnitude / a.magnitude) ** share,
    lagDeg: a.lagDeg + share * (b.lagDeg - a.lagDeg),
  };
}
