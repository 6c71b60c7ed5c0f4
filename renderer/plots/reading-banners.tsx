import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { backwardsText } from '../../shared/analysis/reversal';
import type { ShownRun } from '../../shared/plots/bode';
import { askAboutColumns } from '../state/files';
import { countingBackwards, pressingColumnPrompt, setTurnedRound, turnedRound } from '../state/reading';
import { shownRuns } from '../state/runs';

function BackwardsBanner({ shown: { id, run } }: { shown: ShownRun }): JSX.Element | null {
  const backwards = countingBackwards(id);
  if (backwards.length === 0) return null;
  const isOwnDoing = backwards.every((index) => turnedRound(id).includes(index));
  return (
    <div class="banner error" role="alert">
      <p>
        <b>
          ⚠ In {run.name}, {backwardsText(backwards.map((index) => run.outputNames[index]))}.
        </b>{' '}
        Lags are 180° off, and a model would be wrong.
      </p>
      <button type="button" onClick={() => setTurnedRound(id, backwards, !isOwnDoing)}>
        {isOwnDoing ? 'Turn back' : 'Turn round'}
      </button>
    </div>
  );
}

/** A dialog that opened by itself would take the keys from the terminal while motors run, so this only offers it. */
function ColumnsBanner(): JSX.Element | null {
  const dismissed = useSignal('');
  const prompt = pressingColumnPrompt();
  if (!prompt || prompt.source === dismissed.value) return null;
  return (
    <div class="banner" role="status">
      <p>
        <b>Which column is which in {prompt.label}?</b> Its rows are not plotted until you say.
      </p>
      <button type="button" onClick={() => askAboutColumns(prompt)}>
        Choose columns…
      </button>
      <button type="button" class="quiet" onClick={() => (dismissed.value = prompt.source)}>
        Dismiss
      </button>
    </div>
  );
}

/** Doubts about how the runs are read, each with its remedy. They stand under every view. */
export function ReadingBanners(): JSX.Element {
  return (
    <>
      <ColumnsBanner />
      {shownRuns.value.map((shown) => (
        <BackwardsBanner key={shown.id} shown={shown} />
      ))}
    </>
  );
}
