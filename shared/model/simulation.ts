import { type Run, runLabel, type Trial } from '../common/run';
import type { FitResult } from './fit-runs';
import { type Simulated, simulateTrial } from './predict';
import type { Samples } from './samples';

/** One trial's outputs beside their models'. */
export interface Simulation {
  label: string;
  timeS: Float64Array;
  input: Float64Array;
  inputUnit: string | null;
  outputs: (Simulated & { name: string; index: number; unit: string | null })[];
}

/** Null if none of the run's outputs has a model. */
export function simulationOf(fit: FitResult, run: Run, trial: Trial, samples: Samples): Simulation | null {
  const outputs = fit.outputs.flatMap((model) => {
    const index = run.outputNames.indexOf(model.name);
    if (index < 0 || model.magnitudeUnit !== run.magnitudeUnit) return [];
    const simulated = simulateTrial(model, fit.nominalVolts, trial, samples, index);
    return { ...simulated, name: model.name, index, unit: run.outputUnits?.[index] ?? null };
  });
  if (outputs.length === 0) return null;
  return {
    label: `${runLabel(run)} ${trial.name}`,
    timeS: outputs[0].timeS,
    input: samples.input,
    inputUnit: run.inputUnit ?? null,
    outputs,
  };
}
