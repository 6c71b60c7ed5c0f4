import type { BoardRig } from '../../shared/common/board-rig';
import { InputError } from '../../shared/common/errors';
import { marginsRequest, tryRequest, whyNotOn } from '../../shared/control/move/requests';
import { inSeries, measure } from './measure';
import { pickedTry } from './move';
import { changeView, studyTask } from './study';

const REQUESTS = { try: tryRequest, loop: marginsRequest };
export type TrialKind = keyof typeof REQUESTS;

/** Runs the design for the move as it is now, which the view may not have caught up with. A stop meanwhile calls it off. */
export function runOnRig(rig: BoardRig, kind: TrialKind): Promise<void> {
  return inSeries(async (series) => {
    pickedTry.value = undefined;
    // A field that was being typed in has only now sent its value. This waits for that to land.
    await changeView({});
    const { move, moveProblem } = await studyTask({ move: true })();
    const refusal = move && whyNotOn(rig, move.design, move.model);
    if (!move || refusal) throw new InputError(refusal ?? moveProblem ?? 'There is no model to design for.');
    await measure(REQUESTS[kind](rig, move.design, move.model), series);
  });
}
