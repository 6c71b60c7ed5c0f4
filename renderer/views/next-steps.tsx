import type { JSX } from 'preact';
import { isRefinable } from '../../shared/analysis/tones-of-multisine';
import type { Run } from '../../shared/common/run';
import { Button } from '../controls/buttons';
import { Group } from '../controls/panel';
import { pickTab } from '../state/view';

/** After a sound multisine. Whoever only types g need never meet the further views. */
export function NextSteps({ runs }: { runs: Run[] }): JSX.Element | null {
  const isReady = runs.some(({ trials }) => trials.some((trial) => isRefinable(trial) && !trial.flagged));
  if (!isReady) return null;
  return (
    <Group title="Next">
      <div class="row">
        <Button label="See the model" onClick={() => pickTab('model')} />
        <Button label="Design gains" onClick={() => pickTab('design')} />
      </div>
    </Group>
  );
}
