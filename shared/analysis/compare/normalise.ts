import { COURSE } from '../../common/course';
import { batteryLimits, isCourseRobot } from '../../common/course-rig';
import { hasVolts, type Run, type Trial } from '../../common/run';
import { plural } from '../../common/text';
import { median } from '../../maths/statistics';

/**
 * The voltage is read before a trial, so the collapse may have come during the one before the first
 * low reading. A log shows whether it did, by that trial's flags. An fff table cannot, so there it goes too.
 */
function isCollapsed({ trials, rig }: Run, index: number): boolean {
  const trial = trials[index];
  const isLow = (other?: Trial): boolean =>
    (other?.voltage ?? Number.POSITIVE_INFINITY) < batteryLimits(rig).collapseVolts;
  return isLow(trial) || (trial.lines === null && isLow(trials[index + 1]));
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
    .filter((_, index) => !isCollapsed(run, index))
    .map((trial) => {
      const factor = nominalVolts / (trial.voltage ?? nominalVolts);
      const curves = trial.curves?.map((curve) => ({
        ...curve,
        points: curve.points.map((point) => scaled(point, factor)),
        unsoundPoints: curve.unsoundPoints.map((point) => scaled(point, factor)),
      }));
      return { ...trial, outputs: trial.outputs.map((output) => scaled(output, factor)), curves };
    });
  return { ...run, trials, scaledToVolts: nominalVolts };
}

/** The usual nominal voltage is the course's battery's. Another rig's ratios are given at about its own. */
export function nominalFor(runs: Run[], wanted: number | null): number | null {
  if (wanted !== COURSE.nominalVolts || runs.some((run) => hasVolts(run) && isCourseRobot(run.rig)))
    return wanted;
  const volts = runs.flatMap(({ trials }) => trials.flatMap(({ voltage }) => voltage || []));
  return volts.length > 0 ? Number(median(volts).toPrecision(2)) : wanted;
}

/** What normalising these runs leaves out or leaves undone. */
export function normalisingNotes(runs: Run[]): string[] {
  const trials = runs.flatMap((run) => run.trials);
  const collapsed = runs.flatMap((run) => run.trials.filter((_, index) => isCollapsed(run, index))).length;
  const unknown = trials.filter((trial) => trial.voltage === null).length;
  return [
    ...(collapsed ? [`${plural(collapsed, 'trial')} after the battery's collapse left out.`] : []),
    ...(unknown ? [`${plural(unknown, 'trial')} with no voltage not scaled.`] : []),
  ];
}
