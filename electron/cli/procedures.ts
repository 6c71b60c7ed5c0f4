import { type Swing, swingFault, usualSwing } from '../../shared/board/measurement';
import { PRECISION_PERCENT, refine } from '../../shared/board/refine';
import { InputError } from '../../shared/common/errors';
import { figuresText } from '../../shared/control/design-text';
import { type MoveStudy, moveVerdict } from '../../shared/control/move/proof';
import { lawText, loopText, moveText, provenFigures } from '../../shared/control/move/text';
import { print, say } from '../command/output';
import type { MeasureFlags, MeasureName } from './measure-flags';
import type { RecordBench } from './record-bench';
import { proveOnRig } from './tried-move';

/** What `record --measure` does with a board that has announced its rig. It resolves to whether all ran to its end. */
type Procedure = (bench: RecordBench, flags: MeasureFlags & { json?: boolean }) => Promise<boolean>;

function swing(kind: Swing['kind']): Procedure {
  return ({ rig, measure }, { offset, amplitude }) => {
    const wanted = usualSwing(kind, rig, offset, amplitude);
    const fault = swingFault(wanted, rig);
    if (fault) throw new InputError(fault);
    return measure(wanted);
  };
}

const refining: Procedure = async (bench, flags) => {
  const hasOwnSwing = flags.offset !== undefined || flags.amplitude !== undefined;
  if (flags.offset === 0)
    throw new InputError('Refining needs an offset other than 0, so that friction drops out.');
  if (hasOwnSwing && !(await swing('multi')(bench, flags))) return false;
  const { end, text } = await refine(bench, (flags.precision ?? PRECISION_PERCENT.usual) / 100);
  say(text);
  return end === 'reached' || end === 'bounded';
};

function printProof(study: MoveStudy, json: boolean | undefined): void {
  const { model, design, tries, loops } = study;
  const [tried, loop, verdict] = [tries.at(-1), loops.at(-1), moveVerdict(study)];
  const texts = [
    `${model.name}: ${moveText(design.task)}, with ${lawText(design.law)}`,
    `${verdict.headline}. ${verdict.advice ?? ''}`.trim(),
    ...figuresText(provenFigures(study)),
    ...loops.map(loopText),
  ];
  const result = {
    output: model.name,
    ...design.task,
    law: design.law,
    settleS: tried?.settleS ?? null,
    predictedSettleS: tried?.prediction.settleS ?? null,
    outsideBand: tried?.outside ?? null,
    margins: loop && {
      measured: loop.margins,
      predicted: loop.predicted,
      phaseHalfDeg: loop.phaseHalfDeg,
      gainHalfDb: loop.gainHalfDb,
      leastGainDb: loop.leastGainDb,
    },
    verdict,
  };
  print(json ? JSON.stringify({ tried: result }) : texts.map((text) => `% ${text}`).join('\n'));
}

function proving(withMargins: boolean): Procedure {
  return async (bench, flags) => {
    const study = await proveOnRig(bench, flags, withMargins);
    if (!study?.tries.length) return false;
    printProof(study, flags.json);
    const { tone, headline, advice } = moveVerdict(study);
    if (tone === 'bad') throw new InputError(`${headline}. ${advice}`);
    return !bench.opened()?.run.trials.at(-1)?.cutOff && (!withMargins || study.loops.length > 0);
  };
}

/** The stepped sine needs no rig, and so is not among these. */
export const PROCEDURES: Record<Exclude<MeasureName, 'sweep'>, Procedure> = {
  quick: ({ measure }) => measure('quick'),
  steps: swing('jump'),
  multisine: swing('multi'),
  refine: refining,
  try: proving(false),
  margins: proving(true),
};
