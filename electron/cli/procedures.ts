import { type Swing, swingFault, usualSwing } from '../../shared/board/measurement';
import { type Bench, PRECISION_PERCENT, refine } from '../../shared/board/refine';
import { InputError } from '../../shared/common/errors';
import type { OpenedRun } from '../../shared/reading/pipeline/run-builder';
import { say } from '../command/output';
import type { MeasureFlags, MeasureName } from './measure-flags';

export interface RecordBench extends Bench {
  /** The run so far, with the way back to its trials' samples. */
  opened(): OpenedRun | undefined;
}

/** What `record --measure` does with a board that has announced its rig. It resolves to whether all ran to its end. */
type Procedure = (bench: RecordBench, flags: MeasureFlags) => Promise<boolean>;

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
  if (hasOwnSwing && !(await swing('multi')(bench, flags))) return false;
  const { end, text } = await refine(bench, (flags.precision ?? PRECISION_PERCENT.usual) / 100);
  say(text);
  return end === 'reached' || end === 'bounded';
};

/** The stepped sine needs no rig, and so is not among these. */
export const PROCEDURES: Record<Exclude<MeasureName, 'sweep'>, Procedure> = {
  quick: ({ measure }) => measure('quick'),
  steps: swing('jump'),
  multisine: swing('multi'),
  refine: refining,
};
