import { Play } from 'lucide-preact';
import type { JSX } from 'preact';
import { type MoveStudy, shownTry } from '../../shared/control/move/proof';
import { whyNotOn } from '../../shared/control/move/requests';
import { settledText, tryRow } from '../../shared/control/move/text';
import { Button } from '../controls/buttons';
import { Details, ToneIcon } from '../controls/panel';
import { boardRig } from '../state/board';
import { canMeasure } from '../state/measure';
import { pickedTry } from '../state/move';
import { runOnRig, type TrialKind } from '../state/try';
import { areFieldsValid } from './design-parts';

const NO_BOARD =
  'To try it, connect a board that runs the sketch from Help > Save the Arduino Sketch. If it does, type :who.';

export function TryButtons({
  study: { design, model, tries },
  onBegin,
}: {
  study: MoveStudy;
  onBegin(kind: TrialKind): void;
}): JSX.Element | null {
  const rig = boardRig.value;
  if (!rig) return tries.length > 0 ? null : <p class="remark">{NO_BOARD}</p>;
  const refusal = whyNotOn(rig, design, model);
  const run = (kind: TrialKind): Promise<void> | undefined => {
    if (!areFieldsValid()) return;
    onBegin(kind);
    // A later Space or Enter must not start the motors again.
    (document.activeElement as HTMLElement | null)?.blur();
    return runOnRig(rig, kind);
  };
  const disabled = !!refusal || !canMeasure.value;
  return (
    <>
      <div class="row fills">
        <Button
          label="Try it"
          icon={Play}
          kind="primary"
          title="Sends these gains, and runs the move on the board"
          disabled={disabled}
          onClick={() => run('try')}
        />
        <Button
          label="Measure margins"
          title="Adds the multisine to the command, with this loop closed"
          disabled={disabled}
          onClick={() => run('loop')}
        />
      </div>
      {refusal && design.verdict.tone !== 'bad' && <p class="remark">{refusal}</p>}
    </>
  );
}

/** The latest first. A click shows that try over its own band. */
export function TryList({ study }: { study: MoveStudy }): JSX.Element | null {
  const shown = shownTry(study);
  if (study.tries.every((tried) => tried === shown)) return null;
  return (
    <Details title={`Tries (${study.tries.length})`} open>
      <div class="tries">
        {study.tries
          .map((tried, k) => (
            <button
              key={tried.label}
              type="button"
              class="quiet"
              title={tryRow(tried).join('\n')}
              aria-pressed={tried === shown}
              onClick={() => (pickedTry.value = tried.label === study.picked ? undefined : tried.label)}
            >
              <ToneIcon tone={tried.verdict.tone} label={tried.verdict.headline} />
              <span class="grow">
                {k + 1}: {tried.task.move} ± {tried.task.within}
              </span>
              <span>{settledText(tried)}</span>
            </button>
          ))
          .reverse()}
      </div>
    </Details>
  );
}
