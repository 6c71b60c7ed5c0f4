import type { BoardRig } from '../../shared/common/board-rig';
import { InputError } from '../../shared/common/errors';
import { headerText } from '../../shared/control/move/header';
import type { MoveStudy } from '../../shared/control/move/proof';
import { marginsRequest, tryRequest, whyNotOn } from '../../shared/control/move/requests';
import { textFile } from '../../shared/writing/exports';
import { inSeries, measure } from './measure';
import { pickedTry } from './move';
import { saveFile } from './save-file';
import { changeView, studyTask } from './study';

const REQUESTS = { try: tryRequest, loop: marginsRequest };
export type TrialKind = keyof typeof REQUESTS;

/** The design for the move as it is now, which the view may not have caught up with. */
async function latestMove(): Promise<MoveStudy & { simulated: boolean }> {
  // A field that was being typed in has only now sent its value. This waits for that to land.
  await changeView({});
  const { fit, move, moveProblem } = await studyTask({ move: true })();
  if (!move) throw new InputError(moveProblem ?? 'There is no model to design for.');
  return { ...move, simulated: !!fit?.simulated };
}

/** A stop while it is still being designed calls it off. */
export function runOnRig(rig: BoardRig, kind: TrialKind): Promise<void> {
  return inSeries(async (series) => {
    pickedTry.value = undefined;
    const { design, model } = await latestMove();
    const refusal = whyNotOn(rig, design, model);
    if (refusal) throw new InputError(refusal);
    await measure(REQUESTS[kind](rig, design, model), series);
  });
}

export async function saveHeader(): Promise<void> {
  const { design, model, simulated } = await latestMove();
  await saveFile(textFile('controller.h', headerText(design, model, simulated)));
}
