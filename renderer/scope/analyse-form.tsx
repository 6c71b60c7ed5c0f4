import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Frame } from '../../shared/scope/frame';
import { likelyRoles } from '../../shared/scope/roles';
import { Button } from '../controls/buttons';
import { Check, Choice } from '../controls/fields';
import { analyseSelection, saveRecording } from './outputs';
import type { Screen } from './screen';

export function AnalyseForm({
  screen,
  frame,
  onDone,
}: {
  screen: Screen;
  frame: Frame;
  onDone(): void;
}): JSX.Element {
  const { channels } = frame.overview;
  const roles = useSignal(likelyRoles(channels, frame.picture.traces));
  const isBusy = useSignal(false);
  const input = channels.find(({ id }) => id === roles.value.input) ?? channels[0];
  const others = channels.filter((channel) => channel !== input);
  const outputs = others.filter(({ id }) => roles.value.outputs.includes(id));
  const [timing] = frame.timings;
  const lacksSeconds = timing.kind === 'rows' || (timing.kind === 'device' && timing.assumed);
  const tick = (id: number, isOutput: boolean): void => {
    const rest = roles.value.outputs.filter((other) => other !== id);
    roles.value = { ...roles.value, outputs: isOutput ? [...rest, id] : rest };
  };
  const analyse = (): Promise<void> => {
    isBusy.value = true;
    return analyseSelection(screen, input, outputs).finally(() => (isBusy.value = false));
  };
  return (
    <div class="analyse-form">
      <Choice<number>
        label="Input"
        value={input.id}
        options={Object.fromEntries(channels.map(({ id, name }) => [id, name]))}
        onChange={(id) => (roles.value = { ...roles.value, input: id })}
      />
      <fieldset>
        <legend>Outputs</legend>
        {others.map(({ id, name }) => (
          <Check
            key={id}
            label={name}
            value={roles.value.outputs.includes(id)}
            onChange={(on) => tick(id, on)}
          />
        ))}
      </fieldset>
      {lacksSeconds && (
        <p class="remark doubt">Frequencies need seconds. Choose a rate or the clock's unit above.</p>
      )}
      <div class="row">
        <Button
          label="Make a run"
          kind="primary grow"
          disabled={lacksSeconds || outputs.length === 0 || isBusy.value}
          onClick={analyse}
        />
        <Button
          label="Save"
          title="Save the input and outputs as a CSV that opens as this run"
          disabled={lacksSeconds || outputs.length === 0}
          onClick={() => saveRecording(screen, input, outputs)}
        />
        <Button label="Cancel" onClick={onDone} />
      </div>
    </div>
  );
}
