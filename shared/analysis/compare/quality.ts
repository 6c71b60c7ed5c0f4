import { type Run, Z_95 } from '../../common/run';
import { plural } from '../../common/text';
import type { Verdict } from '../../common/verdict';
import { median } from '../../maths/statistics';
import { outputGroups, pointsOf } from './points';
import { pooledInto, standingPoints } from './refined';
import { spreadBetweenRuns } from './spread';

/** Whether these runs' points can be used as they are. */
export function measurementVerdict(runs: Run[]): Verdict {
  const trials = runs.flatMap((run) => run.trials);
  const flagged = trials.filter((trial) => trial.flagged).length;
  const curvePoints = runs.flatMap((run) =>
    run.trials.flatMap((trial) => (trial.curves ?? []).flatMap((_, k) => standingPoints(run, trial, k))),
  );
  const sound = curvePoints.filter((point) => point.sound).length;
  const unsound = curvePoints.length - sound;
  const sinusoids = runs.flatMap((run) =>
    run.trials.filter((trial) => trial.outputs.length > 0 && !pooledInto(run, trial)),
  ).length;
  const warnings = runs.flatMap((run) => run.warnings);
  const conflict = warnings.find(({ code }) => code === 'header-conflict');
  if (warnings.some(({ code }) => code === 'reversed-output'))
    return {
      tone: 'bad',
      headline: 'An output counts backwards',
      advice: 'Its phase is 180° off until it is turned round.',
    };
  if (conflict) return { tone: 'doubt', headline: 'The header is in doubt', advice: conflict.message };
  if (flagged > 0)
    return { tone: 'doubt', headline: `${flagged} of ${plural(trials.length, 'trial')} flagged` };
  if (sinusoids + sound === 0)
    return { tone: unsound ? 'bad' : 'plain', headline: unsound ? 'No point is sound' : 'No points' };
  if (unsound > 0) {
    const advice = 'The faint ones are too uncertain, and models leave them out.';
    return {
      tone: unsound > sound ? 'doubt' : 'good',
      headline: `${sound} of ${plural(sound + unsound, 'point')} sound`,
      advice,
    };
  }
  if (runs.every((run) => run.method === null))
    return {
      tone: 'plain',
      headline: `${plural(sinusoids + sound, 'point')} from a table`,
      advice: runs.length === 1 ? `Read as ${runs[0].reading}. The Table view can change that.` : undefined,
    };
  return {
    tone: 'good',
    headline: sinusoids ? plural(sinusoids, 'clean trial') : plural(sound, 'sound point'),
  };
}

export interface Reach {
  lowHz: number;
  highHz: number;
  /** Half the median 95% interval, as a share of the ratio. Null if the points have none. */
  precision: number | null;
  /** The largest relative spread between the runs. Null unless several measure one output. */
  spread: number | null;
}

/** What the usable points cover. Null if there are none. */
export function reachOf(runs: Run[]): Reach | null {
  const points = runs.flatMap((run) => run.outputNames.flatMap((name) => pointsOf(run, name)));
  if (points.length === 0) return null;
  const hz = points.map((point) => point.frequencyHz).sort((a, b) => a - b);
  const sigmas = points.map((point) => point.relativeSigma).filter((sigma) => sigma > 0);
  const spreads = outputGroups(runs).flatMap((group) =>
    spreadBetweenRuns(group).map((point) => point.relativeUncertainty),
  );
  return {
    lowHz: hz[0],
    highHz: hz[hz.length - 1],
    precision: sigmas.length ? Z_95 * median(Float64Array.from(sigmas)) : null,
    spread: spreads.length ? spreads.reduce((a, b) => Math.max(a, b)) : null,
  };
}
