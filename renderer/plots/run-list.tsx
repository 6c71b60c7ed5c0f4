import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { colourAt } from '../../shared/plots/figure';
import { runLabel } from '../../shared/run';
import { plural, printable } from '../../shared/text';
import { theme } from '../state/app';
import { cancelReading, closeRun, readings } from '../state/files';
import { liveRun } from '../state/live';
import { setTurnedRound, turnedRound } from '../state/reading';
import { changeRun, type OpenRun, openRuns, selectedRun, selectRun, shownRuns } from '../state/runs';
import { tab } from '../state/view';
import { ReadingBanners } from './reading-banners';

function selectAll(input: HTMLInputElement | null): void {
  input?.focus();
  input?.select();
}

function RunItem({ open }: { open: OpenRun }): JSX.Element {
  const renaming = useSignal(false);
  const renameButton = useRef<HTMLButtonElement>(null);
  const { id, run } = open;
  const name = shownRuns.value.find((shown) => shown.id === id)?.run.name ?? open.name ?? run.name;
  const flagged = run.trials.filter((trial) => trial.flagged).length;
  const notes =
    run.warnings.length + run.trials.filter((trial) => !trial.flagged && trial.warnings.length).length;
  const turned = turnedRound(id);
  const rename = (text: string): void => {
    if (renaming.value) changeRun(id, { name: printable(text.trim(), 60) || null });
    renaming.value = false;
  };
  const showTable = (): void => {
    changeRun(id, { hidden: false });
    selectRun(id);
    tab.value = 'table';
  };
  return (
    <li class={selectedRun.value?.id === id ? 'selected' : undefined}>
      <input
        type="checkbox"
        aria-label={`Show ${name}`}
        checked={!open.hidden}
        style={{ accentColor: colourAt(theme.value, open.colour) }}
        onChange={(event) => changeRun(id, { hidden: !event.currentTarget.checked })}
      />
      {renaming.value ? (
        <input
          aria-label={`New name for ${name}`}
          defaultValue={name}
          ref={selectAll}
          onBlur={(event) => rename(event.currentTarget.value)}
          onKeyDown={(event) => {
            if (event.key === 'Enter') rename(event.currentTarget.value);
            if (event.key === 'Escape') renaming.value = false;
            if (!renaming.value) {
              event.preventDefault();
              renameButton.current?.focus();
            }
          }}
        />
      ) : (
        <button type="button" class="quiet name" disabled={open.hidden} onClick={() => selectRun(id)}>
          {runLabel({ name, simulated: run.simulated })}
        </button>
      )}
      <span class="muted">
        {plural(run.trials.length, 'trial')}
        {liveRun.value?.id === id && ', live'}
      </span>
      {flagged + notes > 0 && (
        <button type="button" class={flagged ? 'link flag' : 'link'} onClick={showTable}>
          {flagged ? `⚠ ${flagged} flagged` : plural(notes, 'note')}
        </button>
      )}
      {turned.length > 0 && (
        <span class="muted">
          {turned.map((index) => run.outputNames[index]).join(' and ')} turned round{' '}
          <button type="button" class="link" onClick={() => setTurnedRound(id, turned, false)}>
            Undo
          </button>
        </span>
      )}
      <span class="grow" />
      <button
        type="button"
        class="quiet"
        ref={renameButton}
        aria-label={`Rename ${name}`}
        onClick={() => (renaming.value = true)}
      >
        Rename
      </button>
      <button type="button" class="quiet" aria-label={`Remove ${name}`} onClick={() => closeRun(id)}>
        Remove
      </button>
    </li>
  );
}

function Runs(): JSX.Element | null {
  if (openRuns.value.length + readings.value.length === 0) return null;
  return (
    <ul class="runs" aria-label="Open runs">
      {readings.value.map(({ id, label, share }) => (
        <li key={id}>
          Reading {label}
          <progress class="grow" aria-label={`Reading ${label}`} value={share} />
          <button type="button" class="quiet" onClick={() => cancelReading(id)}>
            Cancel
          </button>
        </li>
      ))}
      {openRuns.value.map((open) => (
        <RunItem key={open.id} open={open} />
      ))}
    </ul>
  );
}

export function RunList(): JSX.Element {
  return (
    <>
      <ReadingBanners />
      <Runs />
    </>
  );
}
