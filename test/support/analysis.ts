import { expect } from 'vitest';
import { truth, WHEELS } from './sweep';

export { analyse, openFiles } from './open';

export function warningsOf(run) {
  return [...run.warnings, ...run.trials.flatMap((trial) => trial.warnings)];
}

export function codesOf(run) {
  return warningsOf(run).map(({ code }) => code);
}

/** The run has just these trials, each within 1% and 0.7 degrees of the closed form. */
export function expectTruth(run, frequencies, { scale = 1, tolerance = 1 } = {}) {
  expect(run.trials.map((trial) => trial.frequencyHz)).toEqual(
    frequencies.map((hz) => expect.closeTo(hz, 2)),
  );
  run.trials.forEach((trial, index) => {
    expect(trial.outputs.length).toBeGreaterThan(0);
    trial.outputs.forEach((output, k) => {
      const { magnitude, lagDeg } = truth(WHEELS[k], frequencies[index]);
      expect(Math.abs(output.magnitude / (scale * magnitude) - 1)).toBeLessThan(0.01 * tolerance);
      expect(Math.abs(output.phaseLagDeg - lagDeg)).toBeLessThan(0.7 * tolerance);
    });
  });
}
