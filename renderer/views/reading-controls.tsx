import type { JSX } from 'preact';
import type { ShownRun } from '../../shared/plots/paint';
import { Check, Choice } from '../controls/fields';
import { analyseSet, askAboutColumns, fileSets } from '../state/files';
import { columnPromptFor, setTurnedRound, turnedRound } from '../state/reading';
import { openRuns, wholeId } from '../state/runs';

/** Lets the user overrule how a file was read: a finished response's angles, or the columns of samples. */
function LayoutControls({ shown }: { shown: ShownRun }): JSX.Element | null {
  const set = fileSets.get(openRuns.value.find(({ id }) => id === wholeId(shown.id))?.source ?? '');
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
  const prompt = columnPromptFor(shown.id);
  if (!prompt) return null;
  return (
    <button type="button" onClick={() => askAboutColumns(prompt)}>
      Choose columns…
    </button>
  );
}

export function ReadingControls({ shown }: { shown: ShownRun }): JSX.Element {
  return (
    <>
      <LayoutControls shown={shown} />
      {shown.run.outputNames.map((name, index) => (
        <Check
          key={name}
          label={`Turn ${name} round`}
          value={turnedRound(shown.id).includes(index)}
          onChange={(turned) => setTurnedRound(shown.id, [index], turned)}
        />
      ))}
    </>
  );
}
