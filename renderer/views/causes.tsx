import type { JSX } from 'preact';
import type { Cause } from '../../shared/common/causes';
import type { ShownRun } from '../../shared/plots/paint';
import { Button } from '../controls/buttons';
import { setExcluded } from '../state/runs';

export function CauseList({
  causes,
}: {
  causes: Pick<Cause, 'title' | 'flags' | 'where' | 'advice'>[];
}): JSX.Element | null {
  if (causes.length === 0) return null;
  return (
    <ul class="causes">
      {causes.map(({ title, flags, where, advice }) => (
        <li key={title + where}>
          <b class={flags ? 'doubt' : undefined}>{title}</b>
          {where && `${where[0].toUpperCase()}${where.slice(1).replace(/\.$/, '')}. `}
          <span class="muted">{advice}</span>
        </li>
      ))}
    </ul>
  );
}

export function Cautions({ texts }: { texts: string[] }): JSX.Element | null {
  if (texts.length === 0) return null;
  return (
    <ul class="causes doubt">
      {texts.map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}

/** Offers to leave out every flagged trial, and then to take them back. */
export function ExcludeFlagged({ runs }: { runs: ShownRun[] }): JSX.Element | null {
  const flagged = runs.map(({ run }) => run.trials.flatMap((trial) => (trial.flagged ? trial.name : [])));
  if (flagged.every(({ length }) => length === 0)) return null;
  const anyUsed = runs.some(({ excluded }, k) => flagged[k].some((name) => !excluded.includes(name)));
  const change = (): void => {
    for (const [k, shown] of runs.entries()) setExcluded(shown, flagged[k], anyUsed);
  };
  return <Button label={anyUsed ? 'Exclude all flagged' : 'Use the flagged again'} onClick={change} />;
}
