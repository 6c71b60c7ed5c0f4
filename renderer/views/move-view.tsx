import { useSignal } from '@preact/signals';
import { Download } from 'lucide-preact';
import type { JSX } from 'preact';
import { MOST } from '../../shared/control/move/limits';
import { moveVerdict } from '../../shared/control/move/proof';
import { knownCount, type MoveChoice, type MoveTask } from '../../shared/control/move/task';
import { loopText, moveNotes, provenFigures } from '../../shared/control/move/text';
import type { FitResult, OutputModel } from '../../shared/model/fit-runs';
import { Button } from '../controls/buttons';
import { Check, NumberField } from '../controls/fields';
import { Details, Group, VerdictLine, View } from '../controls/panel';
import { isStudyStale, StudyPlots, useModelledStudy } from '../plots/study-plots';
import { pickedTry, usesOwnGains } from '../state/move';
import { keepTask } from '../state/rig';
import { designedOutput } from '../state/study';
import { saveHeader } from '../state/try';
import { Cautions } from './causes';
import { FirmwareControls } from './design-controls';
import { areFieldsValid, DesignFigures, ModeChoice } from './design-parts';
import { Placeholder } from './empty';
import { NoModel } from './model-view';
import { OutputChoice } from './output-choice';
import { TryButtons, TryList } from './tries';

function choose(model: OutputModel, move: MoveChoice): Promise<void> {
  pickedTry.value = undefined;
  return keepTask(model, { move });
}

function MoveControls({
  fit,
  model,
  task,
}: {
  fit: FitResult;
  model: OutputModel;
  task: MoveTask;
}): JSX.Element {
  return (
    <>
      <div class="move-fields" aria-busy={isStudyStale.value}>
        <NumberField
          label="Move"
          value={task.move}
          whole
          range={[-MOST.move, MOST.move]}
          onChange={(move) => choose(model, { move })}
        />
        <NumberField
          label="±"
          value={task.within}
          whole
          range={[1, MOST.within]}
          onChange={(within) => choose(model, { within })}
        />
        <span>counts</span>
      </div>
      {knownCount(model) === null && (
        <div class="stacked-fields">
          <NumberField
            label="Size of a count"
            value={task.count}
            range={[1e-12, 1e12]}
            onChange={(count) => choose(model, { count })}
          />
        </div>
      )}
      <OutputChoice model={model} outputs={fit.outputs} />
    </>
  );
}

export function MoveView(): JSX.Element {
  const study = useModelledStudy({ move: true });
  const plot = useSignal('');
  const model = study?.fit && designedOutput(study.fit);
  if (!study?.fit || !study.moveTask || !model) return <NoModel fit={study?.fit} />;
  const { fit, move } = study;
  const verdict = move
    ? moveVerdict(move)
    : { tone: 'bad' as const, headline: 'No controller', advice: study.moveProblem };
  return (
    <View
      plots={
        move ? (
          <StudyPlots
            study={study}
            titles={{ move: 'Move', 'move-loop': 'Open loop' }}
            pairFromPx={900}
            turnedTo={plot}
          />
        ) : (
          <Placeholder title="There is no move to draw" />
        )
      }
    >
      <ModeChoice />
      <VerdictLine {...verdict} />
      {move && <DesignFigures figures={provenFigures(move)} />}
      <Group>
        <MoveControls fit={fit} model={move?.model ?? model} task={study.moveTask} />
        {move && (
          <TryButtons
            study={move}
            onBegin={(kind) => (plot.value = kind === 'loop' ? 'move-loop' : 'move')}
          />
        )}
        {move && (
          <Button
            label="Save the C header"
            icon={Download}
            onClick={() => areFieldsValid() && saveHeader()}
          />
        )}
      </Group>
      {move && <TryList study={move} />}
      <Details>
        <Cautions texts={move?.design.warnings.filter((text) => text !== verdict.advice) ?? []} />
        {move &&
          [...moveNotes(move.design), ...move.loops.map(loopText)].map((text) => (
            <p key={text} class="remark">
              {text}
            </p>
          ))}
        <Check
          label="Use the gains under Margins"
          value={usesOwnGains.value}
          onChange={(uses) => (usesOwnGains.value = uses)}
        />
        <div class="stacked-fields">
          <FirmwareControls model={model} />
        </div>
      </Details>
    </View>
  );
}
