import { useSignal } from '@preact/signals';
import { Pencil, TriangleAlert, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { hasResponse, runLabel } from '../../shared/common/run';
import { plural, printable } from '../../shared/common/text';
import { colourAt } from '../../shared/plots/figure';
import { colourIsRun } from '../../shared/plots/paint';
import { Button, IconButton } from '../controls/buttons';
import { focusAtOnce } from '../controls/fields';
import { theme } from '../state/app';
import { cancelReading, closeRun, readings } from '../state/files';
import { liveEntryId } from '../state/live';
import { setTurnedRound, turnedRound } from '../state/reading';
import { changeLook, type ListedRun, listedRuns, selectedRun, selectRun, shownRuns } from '../state/runs';
import { tab } from '../state/view';

function remove(entry: ListedRun): void {
  if (listedRuns.value.filter(({ whole }) => whole === entry.whole).length > 1)
    changeLook(entry, { closed: true });
  else closeRun(entry.whole.id);
}

function NameField({ entry, onDone }: { entry: ListedRun; onDone(): void }): JSX.Element {
  const cancelled = useRef(false);
  return (
    <input
      aria-label={`New name for ${entry.run.name}`}
      defaultValue={entry.run.name}
      size={14}
      ref={focusAtOnce}
      onBlur={({ currentTarget }) => {
        if (!cancelled.current)
          changeLook(entry, { name: printable(currentTarget.value.trim(), 60) || null });
        onDone();
      }}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' && event.key !== 'Escape') return;
        event.preventDefault();
        cancelled.current = event.key === 'Escape';
        event.currentTarget.closest('li')?.querySelector<HTMLElement>('[aria-label^="Rename"]')?.focus();
      }}
    />
  );
}

function RunItem({ entry }: { entry: ListedRun }): JSX.Element {
  const renaming = useSignal(false);
  const { id, run, hidden, whole } = entry;
  const flagged = run.trials.filter((trial) => trial.flagged && !whole.excluded.includes(trial.name)).length;
  const turned = turnedRound(id);
  const showTable = (): void => {
    changeLook(entry, { hidden: false });
    selectRun(id);
    tab.value = 'table';
  };
  const isSelected = selectedRun.value?.id === id && shownRuns.value.length > 1;
  return (
    <li class={isSelected ? 'selected' : undefined}>
      <input
        type="checkbox"
        aria-label={`Show ${run.name}`}
        checked={!hidden}
        style={{
          accentColor:
            colourIsRun(shownRuns.value) && hasResponse(run)
              ? colourAt(theme.value, entry.colour)
              : theme.value.muted,
        }}
        onChange={(event) => changeLook(entry, { hidden: !event.currentTarget.checked })}
      />
      {renaming.value ? (
        <NameField entry={entry} onDone={() => (renaming.value = false)} />
      ) : (
        <Button
          label={runLabel(run)}
          kind="quiet name"
          title="Show this run in Trial and Table"
          disabled={hidden}
          onClick={() => selectRun(id)}
        />
      )}
      <span class="muted">
        {plural(run.trials.length, 'trial')}
        {liveEntryId.value === id ? ', live' : !hasResponse(run) && ', no points'}
      </span>
      {flagged > 0 && (
        <Button label={`${flagged} flagged`} icon={TriangleAlert} kind="quiet doubt" onClick={showTable} />
      )}
      {turned.length > 0 && (
        <span class="muted">
          ·{'\u00a0'}
          {turned.map((index) => run.outputNames[index]).join(' and ')} turned round{' '}
          <Button label="Undo" kind="link" onClick={() => setTurnedRound(id, turned, false)} />
        </span>
      )}
      <IconButton label={`Rename ${run.name}`} icon={Pencil} onClick={() => (renaming.value = true)} />
      <IconButton label={`Remove ${run.name}`} icon={X} onClick={() => remove(entry)} />
    </li>
  );
}

/** The runs are the plots' legend. */
export function RunList(): JSX.Element | null {
  if (listedRuns.value.length + readings.value.length === 0) return null;
  return (
    <ul class="runs" aria-label="Open runs">
      {listedRuns.value.map((entry) => (
        <RunItem key={entry.id} entry={entry} />
      ))}
      {readings.value.map(({ id, label, share }) => (
        <li key={id}>
          Reading {label}
          <progress aria-label={`Reading ${label}`} value={share} />
          <Button label="Cancel" kind="quiet" onClick={() => cancelReading(id)} />
        </li>
      ))}
    </ul>
  );
}
