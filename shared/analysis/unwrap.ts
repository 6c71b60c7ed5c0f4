import { type Run, sinusoidTrials } from '../run';
import { nearestTurn } from './complex';

/** A lag this uncertain would lead all later ones astray, so none is unwrapped against it. */
const UNRELIABLE_SIGMA_DEG = 30;
/** A step this large between neighbouring frequencies could as well have gone the other way round. */
const AMBIGUOUS_STEP_DEG = 135;

interface Lag {
  phaseLagDeg: number;
  phaseSigmaDeg: number | null;
}

/**
 * Unwraps in place lags given in order of frequency, with the first in [-90, 270). Returns the
 * index of the first one whose number of turns is in doubt, or -1.
 */
export function unwrapLags(lags: Lag[]): number {
  let anchor: number | null = null;
  let doubtful = -1;
  lags.forEach((lag, index) => {
    lag.phaseLagDeg = nearestTurn(lag.phaseLagDeg, anchor ?? 90);
    if ((lag.phaseSigmaDeg ?? 0) > UNRELIABLE_SIGMA_DEG) return;
    if (doubtful < 0 && anchor !== null && Math.abs(lag.phaseLagDeg - anchor) > AMBIGUOUS_STEP_DEG)
      doubtful = index;
    anchor = lag.phaseLagDeg;
  });
  return doubtful;
}

/** A copy of the run with each output's lags unwrapped along frequency. */
export function unwrapRun(run: Run): Run {
  const trials = run.trials.map((trial) => ({
    ...trial,
    outputs: trial.outputs.map((output) => ({ ...output })),
  }));
  const ordered = sinusoidTrials({ ...run, trials }).sort((a, b) => a.frequencyHz - b.frequencyHz);
  run.outputNames.forEach((name, index) => {
    const first = unwrapLags(ordered.map((trial) => trial.outputs[index]));
    if (first < 0) return;
    const message =
      `The lag of ${name} may be off by whole turns, as it leaps just below ${ordered[first].frequencyHz} Hz. ` +
      'Measure at closer frequencies.';
    for (const trial of ordered.slice(first)) {
      trial.warnings = [...trial.warnings, { code: 'lag-ambiguous', message }];
      trial.flagged = true;
    }
  });
  return { ...run, trials };
}
