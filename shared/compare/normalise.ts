import { COURSE } from '../course';
import type { Run, Trial } from '../run';
import { plural } from '../text';

function isCollapsed({ voltage }: Trial): boolean {
  return voltage !== null && voltage < COURSE.collapseVolts;
}

function scaled<T extends { magnitude: number; magnitudeSigma: number | null }>(
  response: T,
  factor: number,
): T {
  const { magnitude, magnitudeSigma } = response;
  return {
    ...response,
    magnitude: factor * magnitude,
    magnitudeSigma: magnitudeSigma && factor * magnitudeSigma,
  };
}

/**
 * The run as it would be at `nominalVolts`: each ratio is scaled by its own trial's voltage. After
 * the battery's collapse that no longer holds, so those trials are left out.
 */
export function normalise(run: Run, nominalVolts: number | null): Run {
  if (nominalVolts === null) return run;
  const trials = run.trials
    .filter((trial) => !isCollapsed(trial))
    .map((trial) => {
      const factor = nominalVolts / (trial.voltage ?? nominalVolts);
      const curves = trial.curves?.map((curve) => ({
        ...curve,
        points: curve.points.map((point) => scaled(point, factor)),
      }));
      return { ...trial, outputs: trial.outputs.map((output) => scaled(output, factor)), curves };
    });
  return { ...run, trials };
}

/** What normalising these runs leaves out or leaves undone. */
export function normalisingNotes(runs: Run[]): string[] {
  const trials = runs.flatMap((run) => run.trials);
  const collapsed = trials.filter(isCollapsed).length;
  const unknown = trials.filter((trial) => trial.voltage === null).length;
  return [
    ...(collapsed ? [`${plural(collapsed, 'trial')} after the battery's collapse left out.`] : []),
    ...(unknown ? [`${plural(unknown, 'trial')} with no voltage not scaled.`] : []),
  ];
}
