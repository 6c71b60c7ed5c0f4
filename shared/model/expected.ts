import { normalise } from '../analysis/compare/normalise';
import { type Point, pointsOf } from '../analysis/compare/points';
import { isFrictionFree } from '../analysis/tones-of-multisine';
import type { Run, Trial } from '../common/run';
import { nearestTurn } from '../maths/complex';
import { thinned } from '../maths/statistics';
import type { OutputModel } from './output-model';
import { predictedResponse, wheelIn } from './predict';

/** A point as it was measured, at its trial's own voltage, beside what the model expects of that trial. */
export interface Expected extends Point {
  trial: Trial;
  expected: { magnitude: number; lagDeg: number };
}

const MOST_TRIALS = 300;

export function hasFriction(model: OutputModel): boolean {
  const wheel = wheelIn(model);
  return !!wheel && wheel.friction + wheel.deadBand > 0;
}

/** A run's usable points, in order of frequency. With friction, a curve can be foretold only if that has dropped out. */
export function expectedPoints(model: OutputModel, nominalVolts: number | null, run: Run): Expected[] {
  if (run.magnitudeUnit !== model.magnitudeUnit) return [];
  const kept = new Set(normalise(run, nominalVolts).trials.map(({ name }) => name));
  const trials = run.trials.filter(
    (trial) =>
      kept.has(trial.name) &&
      (!hasFriction(model) || isFrictionFree(trial) || (trial.frequencyHz && trial.inputAmplitude)),
  );
  const linear = { ...model, model: 'motor' as const };
  return thinned(trials, MOST_TRIALS)
    .flatMap((trial) =>
      thinned(pointsOf(run, model.name, [trial]), MOST_TRIALS).flatMap((point) => {
        const input = {
          frequencyHz: point.frequencyHz,
          amplitude: trial.inputAmplitude || 1,
          bias: trial.inputMean,
          volts: trial.voltage,
        };
        const { magnitude, lagDeg } = predictedResponse(
          isFrictionFree(trial) ? linear : model,
          nominalVolts,
          input,
        );
        return magnitude > 0
          ? { ...point, trial, expected: { magnitude, lagDeg: nearestTurn(lagDeg, point.lagDeg) } }
          : [];
      }),
    )
    .sort((a, b) => a.frequencyHz - b.frequencyHz);
}

/** Measured over expected. */
export function leftOver({ expected, trial: _, ...point }: Expected): Point {
  return {
    ...point,
    magnitude: point.magnitude / expected.magnitude,
    lagDeg: point.lagDeg - expected.lagDeg,
  };
}
