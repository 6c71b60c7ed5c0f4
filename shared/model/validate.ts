import { runLabel } from '../common/run';
import { percent } from '../common/text';
import { dot, medianStep, spread } from '../maths/statistics';
import type { OutputModel } from './output-model';
import { type Simulated, simulateTrial } from './predict';
import type { SampledRun } from './stretches';

export interface Validation {
  run: string;
  /** The rms error over its trials, each as a share of its own output and weighted by its rows. */
  error: number;
  /** Set if it misses these rows by far more than its own, and by more than their noise explains. */
  warning?: string;
}

/** An error beyond the noise is remarked on from this size, and from this many times the fit's own. */
const [HARMLESS, TIMES_THE_FIT] = [0.02, 2];

const beyond = (error: number, noise: number): number => Math.sqrt(Math.max(0, error ** 2 - noise ** 2));

/** What the sensor's noise alone would leave, as a share like `error`. Smaller motion than the fit's has more of it. */
function noiseOf({ timeS, measured, simulated, speed }: Simulated, binS = 0): number {
  const left = measured.map((value, i) => value - simulated[i]);
  const thirds = left.subarray(3).map((value, i) => value - 3 * left[i + 2] + 3 * left[i + 1] - left[i]);
  const variance = dot(thirds, thirds) / (20 * thirds.length);
  const tickS = medianStep(timeS);
  if (!speed) return Math.sqrt(variance / Math.max(1, binS / tickS)) / spread(measured);
  const widthS = medianStep(speed.timeS);
  const power = dot(speed.measured, speed.measured) / speed.measured.length;
  return Math.sqrt((2 * variance * tickS) / widthS / power) / widthS;
}

function judged({ rmsError, inTime }: OutputModel, run: string, error: number, noise: number): Validation {
  const own = beyond(rmsError, inTime?.noise ?? 0);
  if (beyond(error, noise) <= Math.max(HARMLESS, TIMES_THE_FIT * own, noise)) return { run, error };
  const warning =
    `The model does not hold for ${run}: it misses by ${percent(error)} there, and by ${percent(rmsError)} on the data ` +
    'that it was fitted to. Its intervals do not cover that. Check that the rig, load and supply are the same, or fit both together.';
  return { run, error, warning };
}

/** How a model predicts other runs. One that has no rows of the same output is passed over. */
export function validate(model: OutputModel, nominalVolts: number | null, runs: SampledRun[]): Validation[] {
  return runs.flatMap(({ run, samples }) => {
    const output = run.magnitudeUnit === model.magnitudeUnit ? run.outputNames.indexOf(model.name) : -1;
    let [squares, noise, rows] = [0, 0, 0];
    for (const trial of output < 0 ? [] : run.trials) {
      const own = samples.get(trial.name);
      const simulated = typeof own === 'object' && simulateTrial(model, nominalVolts, trial, own, output);
      if (!simulated || !Number.isFinite(simulated.error)) continue;
      squares += trial.points * simulated.error ** 2;
      noise += trial.points * (noiseOf(simulated, model.inTime?.binS) || 0) ** 2;
      rows += trial.points;
    }
    return rows > 0 ? judged(model, runLabel(run), Math.sqrt(squares / rows), Math.sqrt(noise / rows)) : [];
  });
}
