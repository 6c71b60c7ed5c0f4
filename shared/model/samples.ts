import { followsOutput } from '../analysis/compare/points';
import { InputError } from '../common/errors';
import { isClosedLoop } from '../common/experiment';
import type { Run, Trial } from '../common/run';
import type { WarningCode } from '../common/warnings';
import { reloadTrial } from '../reading/pipeline/reload';
import type { TrialSource } from '../reading/pipeline/run-builder';
import type { FormChoice } from './forms';
import { FEWEST_ROWS, meansOf, rowsOfFirstSwings } from './time/stretch';

/** A trial's rows as a fit in time takes them. Outputs are in the run's units, and turned round if they were. */
export interface Samples {
  timeS: Float64Array;
  input: Float64Array;
  outputs: Float64Array[];
  /** How a trial with too many rows was made smaller, if it was. */
  reduced?: 'averaged' | 'cut';
}

/** A run's samples by the names of its trials, or why one could not be read again. */
export type RunSamples = Map<string, Samples | string>;

/** The rows that are fitted at most, and those that are enough to see whether there is friction. */
const MOST_ROWS = { fit: 150_000, glance: 2000 };

/** With these flags the rows are not what the plant was given, or not what it did. */
const MISLEADING: WarningCode[] = ['near-nyquist', 'clipped-output'];
/** These come from what a sinusoid leaves of the signals. If the command is none, they doubt only the Bode point. */
const MISLEADING_IN_A_SINUSOID: WarningCode[] = ['output-jump', 'unsteady'];
/** However long the trials, this many are read, so that the fit can be tried on one that it did not see. */
const FEWEST_TRIALS = 4;

function isDistorted({ warnings }: Trial): boolean {
  return warnings.some(({ code }) => code === 'distorted-command');
}

/** The frequency of a trial's command, or null if a fit in time is not to take it for one sinusoid. */
export function toneHzOf(trial: Trial): number | null {
  return isDistorted(trial) ? null : trial.frequencyHz;
}

export function isMisleading(trial: Trial): boolean {
  const codes = isDistorted(trial) ? MISLEADING : [...MISLEADING, ...MISLEADING_IN_A_SINUSOID];
  return trial.warnings.some(({ code }) => codes.includes(code));
}

/** Whether it has rows that show the plant. */
export function isFitInTime(trial: Trial): boolean {
  return (
    trial.lines !== null &&
    trial.points >= FEWEST_ROWS &&
    trial.inputAmplitude !== 0 &&
    !isClosedLoop(trial.experiment) &&
    !followsOutput(trial) &&
    !isMisleading(trial)
  );
}

/** Whether a model might be fitted to it, even if it has no Bode points. */
export function hasSamples(run: Run): boolean {
  return run.trials.some((trial) => isFitInTime(trial) && toneHzOf(trial) === null);
}

/** For each run, the trials to read: all that are fit, or if they are too many, some from all over the runs. */
function chosenTrials(runs: Run[], mostRows: number): Set<Trial> {
  const all = runs.flatMap(({ trials }) => trials.filter(isFitInTime));
  // Steps of the golden ratio spread any number of trials evenly, and fall in with no pattern among them.
  const spread = all
    .map((trial, k) => ({ trial, place: (k * 0.6180339887) % 1 }))
    .sort((a, b) => a.place - b.place);
  const chosen = new Set<Trial>();
  let rows = 0;
  for (const { trial } of spread) {
    rows += trial.points;
    if (rows > mostRows && chosen.size >= FEWEST_TRIALS) break;
    chosen.add(trial);
  }
  return chosen;
}

/** Averages the rows of a slow input. A fast one would be lost that way, and its first rows do as well. */
function within(samples: Samples, mostRows: number): Samples {
  const { timeS, input, outputs } = samples;
  if (timeS.length <= mostRows) return samples;
  const kept = Math.max(mostRows, rowsOfFirstSwings(input));
  const rows = Math.ceil(kept / mostRows);
  const shrink = (signal: Float64Array): Float64Array => meansOf(signal.subarray(0, kept), rows);
  return {
    timeS: shrink(timeS),
    input: shrink(input),
    outputs: outputs.map(shrink),
    reduced: kept < timeS.length ? 'cut' : 'averaged',
  };
}

/** Reads one trial's rows again. */
export async function samplesOf(
  source: TrialSource,
  points: number,
  mostRows = MOST_ROWS.fit,
): Promise<Samples> {
  const { timeS, input, outputs } = (await reloadTrial(source, points)).recording;
  const { scale } = source.layout;
  return within(
    { timeS, input, outputs: outputs.map((signal) => signal.map((value) => value * scale)) },
    mostRows,
  );
}

/** The trials that were last read, so that a sweep which grows by one trial reads only that one. */
export type SampleCache = Map<TrialSource, { mostRows: number; samples: Samples }>;

/** The samples that `fitRuns` needs to fit a form to these runs. They are bounded, and it says what that leaves out. */
export async function loadSamples(
  opened: { run: Run; sources: Map<string, TrialSource> }[],
  model: FormChoice['model'],
  cache: SampleCache = new Map(),
): Promise<RunSamples[]> {
  const runs = opened.map(({ run }) => run);
  const mayBeInTime = model === 'auto' || model === 'motor-friction' || runs.some(hasSamples);
  const mostRows = mayBeInTime ? MOST_ROWS.fit : MOST_ROWS.glance;
  const chosen = chosenTrials(runs, mostRows);
  const isTooMany = [...chosen].reduce((sum, { points }) => sum + points, 0) > mostRows;
  const mostEach = isTooMany ? Math.floor(mostRows / chosen.size) : mostRows;
  const earlier = new Map(cache);
  cache.clear();
  const all: RunSamples[] = [];
  for (const { run, sources } of opened) {
    const own: RunSamples = new Map();
    for (const { name, points } of run.trials.filter((trial) => chosen.has(trial))) {
      const source = sources.get(name);
      if (!source) continue;
      const [known, most] = [earlier.get(source), Math.min(mostEach, 2 * points)];
      try {
        const samples = known?.mostRows === most ? known.samples : await samplesOf(source, points, most);
        cache.set(source, { mostRows: most, samples });
        own.set(name, samples);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        own.set(name, error.message);
      }
    }
    all.push(own);
  }
  return all;
}
