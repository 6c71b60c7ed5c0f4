import type { BoardRig } from './board-rig';
import { COUNTS_PER_COMMAND } from './course';
import type { Experiment } from './experiment';
import { isFlag, type LineRange, type Warning, type WarningCode } from './warnings';

export type Method = 'fit' | 'fft';

/** How one output answers the input at one frequency. */
export interface OutputResponse {
  name: string;
  /** Output amplitude over input amplitude, in the run's `magnitudeUnit`. */
  magnitude: number;
  /** Positive when the output is behind the input; unwrapped along frequency within a run. */
  phaseLagDeg: number;
  /** Standard errors. Null for a point read from an fff table, which holds none. */
  magnitudeSigma: number | null;
  phaseSigmaDeg: number | null;
}

export interface CurvePoint extends Omit<OutputResponse, 'name'> {
  frequencyHz: number;
  /** The share of the output's power near this frequency that the input explains, 0 to 1. */
  coherence: number;
}

/** The response of one output to a chirp, noise or a periodic input. */
export interface ResponseCurve {
  name: string;
  /** The sound points: those that can be relied on to within 5%. */
  points: CurvePoint[];
  /** The other driven frequencies. They are shown as such, and nothing is built on them. */
  unsoundPoints: CurvePoint[];
}

/** All of a curve's points, in order of frequency. */
export function markedPoints({ points, unsoundPoints }: ResponseCurve): (CurvePoint & { sound: boolean })[] {
  return [
    ...points.map((point) => ({ ...point, sound: true })),
    ...unsoundPoints.map((point) => ({ ...point, sound: false })),
  ].sort((a, b) => a.frequencyHz - b.frequencyHz);
}

export interface Trial {
  /** Unique within its run, and a valid MATLAB name. */
  name: string;
  /** Measured from the input. Null when the input is no sinusoid. */
  frequencyHz: number | null;
  /** A sinusoid's amplitude, a single step's size, or else half the input's range. A table of points states none. */
  inputAmplitude?: number;
  /** The level that a sinusoid swings about. */
  inputMean?: number;
  /** The number of rows. */
  points: number;
  voltage: number | null;
  voltageRaw: number | null;
  /** When it began, on the board's clock, counted from the run's first trial. */
  startS: number | null;
  lostRows: number;
  /** The file and lines that hold its rows. */
  file: string;
  lines: LineRange | null;
  /** True when one of its warnings casts doubt on the result. */
  flagged: boolean;
  warnings: Warning[];
  outputs: OutputResponse[];
  curves?: ResponseCurve[];
  /** What the board said that it ran, if that was not its stepped sine. */
  experiment?: Experiment;
  /** Why the board ended that early, in its own words. */
  cutOff?: string;
  /** How many of its ticks began late, if the board said. */
  lateCycles?: number;
}

/** These say nothing of a trial's other outputs. Their messages begin with the output's name, also in exported tables. */
const OF_ONE_OUTPUT: WarningCode[] = ['small-motion', 'harmonics', 'uncertain'];

/** The flags that cast doubt on one output's point. */
export function flagsOn({ warnings, outputs }: Trial, outputName: string): Warning[] {
  const longestFirst = (): string[] => outputs.map(({ name }) => name).sort((a, b) => b.length - a.length);
  const subjectOf = ({ code, message }: Warning): string | undefined =>
    OF_ONE_OUTPUT.includes(code) ? longestFirst().find((name) => message.startsWith(`${name} `)) : undefined;
  return warnings.filter((warning) => isFlag(warning) && (subjectOf(warning) ?? outputName) === outputName);
}

export type SinusoidTrial = Trial & { frequencyHz: number };

/** How the lag columns of an fff table were understood. */
export interface LagReading {
  unit: 'deg' | 'rad';
  /** `lag`: positive is behind. `phase`: negative is behind. */
  sign: 'lag' | 'phase';
}

export interface Run {
  name: string;
  simulated: boolean;
  /** Null for an fff table, which does not say how it was made. */
  method: Method | null;
  magnitudeUnit: string;
  outputNames: string[];
  /** The units on either side of the ratio, each null if the file states none. A finished response may lack them. */
  inputUnit?: string | null;
  outputUnits?: (string | null)[];
  /** What its counts were turned into radians with. Null if they were not. */
  countsPerTurn?: number | null;
  /** The outputs whose sign was changed. */
  turnedRound?: string[];
  /** What its board said of itself. */
  rig?: BoardRig;
  /** The battery voltage that its ratios have been scaled to, if they have. */
  scaledToVolts?: number;
  /** In words: which columns, units and signs were taken. */
  reading: string;
  lagReading?: LagReading;
  trials: Trial[];
  warnings: Warning[];
}

export const RADIANS_PER_COMMAND = 'rad per command unit';

/** Such as `rpm per V`. Outputs whose units differ are listed in their order. */
export function ratioUnit(outputUnits: (string | null)[], inputUnit: string | null): string {
  const distinct = new Set(outputUnits.map((unit) => unit ?? 'output units'));
  return `${[...distinct].join(' or ')} per ${inputUnit ?? 'input unit'}`;
}

/** One step of an output's sensor, in the run's units, if that is known. */
export function countOf(run: Run, outputName: string): number | undefined {
  if (run.countsPerTurn) return (2 * Math.PI) / run.countsPerTurn;
  if (run.magnitudeUnit === COUNTS_PER_COMMAND) return 1;
  const output = run.rig?.outputs[run.outputNames.indexOf(outputName)];
  return output?.countsPerTurn ? (2 * Math.PI) / output.countsPerTurn : output?.countSize;
}

/** Half the width of a 95% interval, in standard errors. */
export const Z_95 = 1.96;

export function sinusoidTrials(run: Run): SinusoidTrial[] {
  return run.trials.filter((trial): trial is SinusoidTrial => trial.frequencyHz !== null);
}

/** Whether it has anything to draw on a Bode plot. */
export function hasResponse(run: Run): boolean {
  return run.trials.some(({ outputs, curves }) => outputs.length > 0 || !!curves?.length);
}

export function hasVolts(run: Run): boolean {
  return run.trials.some((trial) => trial.voltage !== null);
}

export function withoutTrials(run: Run, names: readonly string[]): Run {
  return names.length ? { ...run, trials: run.trials.filter((trial) => !names.includes(trial.name)) } : run;
}

export function runLabel(run: Pick<Run, 'name' | 'simulated'>): string {
  return run.simulated ? `${run.name} (simulated)` : run.name;
}
