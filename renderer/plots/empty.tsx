import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { linkState, status } from '../state/app';
import { openRuns, shownRuns } from '../state/runs';
import { tab } from '../state/view';

const inTrial = computed(() => status.value.board.inTrial);

function advice(): JSX.Element | string {
  if (shownRuns.value.length > 0) {
    return (
      <>
        No trial here is a sinusoid, so there is no Bode point to draw.{' '}
        <button type="button" class="link" onClick={() => (tab.value = 'trial')}>
          See the trials against time.
        </button>
      </>
    );
  }
  if (openRuns.value.length > 0) return 'All runs are hidden. Tick one below.';
  if (inTrial.value) return 'The first trial is running. Its point appears when it ends.';
  if (linkState.value !== 'open')
    return 'Connect and type g to measure, or drop a log on this window to analyse it.';
  return 'Lift the wheels off the ground. Then type g in the terminal, or click Go.';
}

/** What to do next, for a view that has nothing to show. */
export function Empty(): JSX.Element {
  return <p class="empty">{advice()}</p>;
}
