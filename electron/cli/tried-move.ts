import { COURSE } from '../../shared/common/course';
import { InputError } from '../../shared/common/errors';
import { usualFirmware } from '../../shared/control/firmware';
import { designMove } from '../../shared/control/move/design';
import type { MoveDesign } from '../../shared/control/move/outcome';
import { type MoveStudy, proofsOf } from '../../shared/control/move/proof';
import { marginsRequest, tryRequest, whyNotOn } from '../../shared/control/move/requests';
import { lastMove, type RigTrial, rigTrials, withSamples } from '../../shared/control/move/rig-trials';
import { supplyOf } from '../../shared/control/move/supply';
import { type MoveChoice, moveTask } from '../../shared/control/move/task';
import { type FitResult, fitRuns, type OutputModel } from '../../shared/model/fit-runs';
import { AUTO_FORM } from '../../shared/model/forms';
import { loadSamples, type Samples, samplesOf } from '../../shared/model/samples';
import type { OpenedRun } from '../../shared/reading/pipeline/run-builder';
import { chosenOutput } from './design';
import type { RecordBench } from './record-bench';

const FIT = { ...AUTO_FORM, nominalVolts: COURSE.nominalVolts };

function designOn(
  opened: OpenedRun[],
  { nominalVolts }: FitResult,
  model: OutputModel,
  choice: MoveChoice,
): MoveDesign {
  const supply = supplyOf(
    nominalVolts,
    opened.map(({ run }) => run),
  );
  return designMove(model, moveTask(model, usualFirmware(model), choice), supply);
}

async function studyOf(
  opened: OpenedRun[],
  fit: FitResult,
  model: OutputModel,
  design: MoveDesign,
): Promise<MoveStudy> {
  const runs = opened.map(({ run }) => run);
  const read = async ({ place, trial }: RigTrial): Promise<Samples | undefined> => {
    const source = opened[place].sources.get(trial.name);
    return source && samplesOf(source, trial.points);
  };
  const proofs = proofsOf(
    await Promise.all(fit.outputs.map((own) => withSamples(rigTrials(runs, own), read))),
    fit,
  );
  const proof = proofs[fit.outputs.indexOf(model)];
  return { ...proof, model, design, picked: proof.tries.at(-1)?.label, proofs };
}

/** The tries that these runs hold, of the first output that has any. Undefined if there are none. */
export async function triedMove(opened: OpenedRun[], fit: FitResult): Promise<MoveStudy | undefined> {
  const runs = opened.map(({ run }) => run);
  const model = fit.outputs.find((own) => rigTrials(runs, own).length > 0);
  return model && studyOf(opened, fit, model, designOn(opened, fit, model, lastMove(rigTrials(runs, model))));
}

/** Measures, fits, designs and tries. The margins are measured only once the try has settled. Null if Quick was stopped. */
export async function proveOnRig(
  { rig, measure, opened }: RecordBench,
  choice: MoveChoice & { for?: string },
  withMargins: boolean,
): Promise<MoveStudy | null> {
  const soFar = (): OpenedRun[] => [opened() ?? []].flat();
  if (!(await measure('quick'))) return null;
  const fit = fitRuns(
    soFar().map(({ run }) => run),
    FIT,
    await loadSamples(soFar(), FIT.model),
  );
  if (fit.outputs.length === 0) throw new InputError(`Quick gave no model. ${fit.warnings.join(' ')}`);
  const model = chosenOutput(fit.outputs, choice.for);
  const design = designOn(soFar(), fit, model, choice);
  const refusal = whyNotOn(rig, design, model);
  if (refusal) throw new InputError(`${refusal} ${design.verdict.advice ?? ''}`);
  const isDone = await measure(tryRequest(rig, design, model));
  const tried = await studyOf(soFar(), fit, model, design);
  if (!withMargins || !isDone || tried.tries.at(-1)?.verdict.tone === 'bad') return tried;
  await measure(marginsRequest(rig, design, model));
  return studyOf(soFar(), fit, model, design);
}
