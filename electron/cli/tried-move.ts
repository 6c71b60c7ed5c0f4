import { usualFirmware } from '../../shared/control/firmware';
import { supplyOf } from '../../shared/control/move/cases';
import { designMove } from '../../shared/control/move/design';
import { type MoveStudy, proofOf } from '../../shared/control/move/proof';
import { lastMove, type RigTrial, rigTrials, withSamples } from '../../shared/control/move/rig-trials';
import { moveTask } from '../../shared/control/move/task';
import type { FitResult } from '../../shared/model/fit-runs';
import { type Samples, samplesOf } from '../../shared/model/samples';
import type { OpenedRun } from '../../shared/reading/pipeline/run-builder';

export function readerOf(opened: OpenedRun[]): (own: RigTrial) => Promise<Samples | undefined> {
  return async ({ place, trial }) => {
    const source = opened[place].sources.get(trial.name);
    return source && samplesOf(source, trial.points);
  };
}

/** The tries that these runs hold, of the first output that has any. Undefined if there are none. */
export async function triedMove(
  opened: OpenedRun[],
  { outputs, nominalVolts }: FitResult,
): Promise<MoveStudy | undefined> {
  const runs = opened.map(({ run }) => run);
  const model = outputs.find((own) => rigTrials(runs, own).length > 0);
  if (!model) return undefined;
  const trials = rigTrials(runs, model);
  const design = designMove(
    model,
    moveTask(model, usualFirmware(model), lastMove(trials)),
    supplyOf(nominalVolts, runs),
  );
  const proof = proofOf(await withSamples(trials, readerOf(opened)), model, nominalVolts);
  return { model, design, picked: proof.tries.at(-1)?.label, ...proof };
}
