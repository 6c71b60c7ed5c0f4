import { runLabel } from '../common/run';
import type { OutputModel } from './output-model';
import { simulateTrial } from './predict';
import type { SampledRun } from './stretches';

export interface Validation {
  run: string;
  /** The rms error over its trials, each as a share of its own output and weighted by its rows. */
  error: number;
}

/** How a model predicts other runs. One that has no rows of the same output is passed over. */
export function validate(model: OutputModel, nominalVolts: number | null, runs: SampledRun[]): Validation[] {
  return runs.flatMap(({ run, samples }) => {
    const output = run.magnitudeUnit === model.magnitudeUnit ? run.outputNames.indexOf(model.name) : -1;
    let [squares, rows] = [0, 0];
    for (const trial of output < 0 ? [] : run.trials) {
      const own = samples.get(trial.name);
      const error =
        typeof own === 'object' ? simulateTrial(model, nominalVolts, trial, own, output).error : Number.NaN;
      if (!Number.isFinite(error)) continue;
      squares += trial.points * error ** 2;
      rows += trial.points;
    }
    return rows > 0 ? { run: runLabel(run), error: Math.sqrt(squares / rows) } : [];
  });
}
