import { ChevronLeft, ChevronRight } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Trial } from '../../shared/common/run';
import type { ShownRun } from '../../shared/plots/paint';
import { IconButton } from '../controls/buttons';
import { shownRuns } from '../state/runs';
import { pickTrial } from '../state/trial';

export function TrialPicker({ shown, trial }: { shown: ShownRun; trial?: Trial }): JSX.Element {
  const { trials } = shown.run;
  const index = trial ? trials.findIndex(({ name }) => name === trial.name) : trials.length;
  const [before, after] = [trials[index - 1], trials[index + 1]];
  return (
    <div class="row">
      <IconButton
        label="Previous"
        icon={ChevronLeft}
        disabled={!before}
        onClick={() => pickTrial(shown.id, before.name)}
      />
      <select
        aria-label="Trial"
        value={trial?.name ?? ''}
        onChange={(event) => pickTrial(shown.id, event.currentTarget.value)}
      >
        {!trial && <option value="">running</option>}
        {trials.map(({ name }) => (
          <option key={name} value={name}>
            {shownRuns.value.length > 1 ? `${name} of ${shown.run.name}` : name}
          </option>
        ))}
      </select>
      <IconButton
        label="Next"
        icon={ChevronRight}
        disabled={!after}
        onClick={() => pickTrial(shown.id, after.name)}
      />
    </div>
  );
}
