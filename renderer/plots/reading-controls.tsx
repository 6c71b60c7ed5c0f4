import type { JSX } from 'preact';
import type { ShownRun } from '../../shared/plots/bode';
import { Choice } from '../controls/fields';
import { analyseSet, columnPrompts, fileSets } from '../state/files';
import { openRuns } from '../state/runs';

/** Lets the user overrule how a file was read: an fff table's angles, or another table's columns. */
export function ReadingControls({ shown }: { shown: ShownRun }): JSX.Element | null {
  const set = fileSets.get(openRuns.value.find(({ id }) => id === shown.id)?.source ?? '');
  const lag = shown.run.lagReading;
  if (set && lag) {
    return (
      <>
        <Choice
          label="Its angles are in"
          value={lag.unit}
          options={{ deg: 'degrees', rad: 'radians' }}
          onChange={(unit) => analyseSet({ ...set, lag: { ...lag, unit } })}
        />
        <Choice
          label="and behind is"
          value={lag.sign}
          options={{ lag: 'positive (lag)', phase: 'negative (phase)' }}
          onChange={(sign) => analyseSet({ ...set, lag: { ...lag, sign } })}
        />
      </>
    );
  }
  const question = set?.question;
  if (!set || !question) return null;
  return (
    <button type="button" onClick={() => (columnPrompts.value = [{ set, question }])}>
      Choose columns…
    </button>
  );
}
