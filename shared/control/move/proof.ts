import type { Law } from '../../common/experiment';
import type { Verdict } from '../../common/verdict';
import type { FitResult } from '../../model/fit-runs';
import type { OutputModel } from '../../model/output-model';
import { type MeasuredLoop, measureLoop } from './measured-loop';
import type { MoveDesign } from './outcome';
import type { LoadedTrial } from './rig-trials';
import { judgeTry, type Try } from './tries';

/** What the rig has shown of controllers for one output, the earliest first. */
interface Proof {
  tries: Try[];
  loops: MeasuredLoop[];
}

/** A design for a move, and the rig's word on it and on earlier ones. */
export interface MoveStudy extends Proof {
  model: OutputModel;
  design: MoveDesign;
  /** What the rig has shown for each output, this one among them. */
  proofs: (Proof & { name: string })[];
  /** The label of an earlier try that the user wants to see. */
  picked?: string;
}

function proofOf(trials: LoadedTrial[], model: OutputModel, nominalVolts: number | null): Proof {
  const ofKind = (kind: string): LoadedTrial[] => trials.filter(({ experiment }) => experiment.kind === kind);
  return {
    tries: ofKind('try').map((trial) => judgeTry(trial, model, nominalVolts)),
    loops: ofKind('loop').map((trial) => measureLoop(trial, model, nominalVolts)),
  };
}

/** `loaded` has each of the fit's outputs' trials. */
export function proofsOf(
  loaded: LoadedTrial[][],
  { outputs, nominalVolts }: Pick<FitResult, 'outputs' | 'nominalVolts'>,
): MoveStudy['proofs'] {
  return outputs.map((model, k) => ({ name: model.name, ...proofOf(loaded[k], model, nominalVolts) }));
}

function hasGainsOf(law: Law, other: Law): boolean {
  return (['kp', 'ki', 'kd', 'filter'] as const).every((key) => law[key] === other[key]);
}

/** The try that was picked, or else the latest of this very design. */
export function shownTry({ design, tries, picked }: MoveStudy): Try | undefined {
  const isOfDesign = ({ law, task }: Try): boolean =>
    hasGainsOf(law, design.law) && task.move === design.task.move && task.within === design.task.within;
  return tries.find(({ label }) => label === picked) ?? tries.findLast(isOfDesign);
}

/** The latest measurement of the gains on show. */
export function shownLoop(study: MoveStudy): MeasuredLoop | undefined {
  return study.loops.findLast(({ law }) => hasGainsOf(law, (shownTry(study) ?? study.design).law));
}

/** The rig has the last word: its verdict stands unless it is good and another is not. */
export function moveVerdict(study: MoveStudy): Verdict {
  const verdicts = [shownTry(study), shownLoop(study)].flatMap((shown) => shown?.verdict ?? []);
  return verdicts.find(({ tone }) => tone !== 'good') ?? verdicts[0] ?? study.design.verdict;
}
