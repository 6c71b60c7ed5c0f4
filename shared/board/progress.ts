import { COURSE_RIG } from '../common/board-rig';
import { experimentDurationS, quickExperiments } from './experiments';
import { planFrequenciesHz, trialDurationS } from './plan';
import type { BoardState } from './watcher';

/** How long each trial of what the board is running takes, with its rest. Null if the board has not said enough. */
export function trialDurationsS({
  progress,
  plan,
  experiment,
  frequencyHz,
  ...board
}: BoardState): number[] | null {
  const rig = board.rig ?? COURSE_RIG;
  if (progress && experiment) {
    const experiments = progress.of > 1 ? quickExperiments(rig) : [experiment];
    return experiments.map((one) => experimentDurationS(one, rig));
  }
  if (!progress || !plan) return null;
  // A sweep of one, where the plan has more, is a single frequency being measured again.
  const frequenciesHz = progress.of === plan.count ? planFrequenciesHz(plan) : [frequencyHz ?? plan.lowHz];
  return frequenciesHz.map((hz) => trialDurationS(plan, hz, rig));
}
