import type { JSX } from 'preact';
import type { OutputModel } from '../../shared/model/fit-runs';
import { Segments } from '../controls/buttons';
import { Choice } from '../controls/fields';
import { changeView, outputKey } from '../state/study';

/** The letters that fit side by side in the panel. */
const MOST_LETTERS = 26;

/** Which output's model the Model and Design views speak of. */
export function OutputChoice({
  model,
  outputs,
}: {
  model: OutputModel;
  outputs: OutputModel[];
}): JSX.Element | null {
  if (outputs.length < 2) return null;
  const keys = outputs.map((output) => outputKey(output, outputs));
  const props = {
    label: 'Output',
    value: outputKey(model, outputs),
    options: Object.fromEntries(keys.map((key) => [key, key])),
    onChange: (designOutput: string) => changeView({ designOutput }),
  };
  if (keys.join('   ').length <= MOST_LETTERS) return <Segments {...props} />;
  return (
    <div class="stacked-fields">
      <Choice {...props} />
    </div>
  );
}
