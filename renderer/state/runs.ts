import { computed, signal } from '@preact/signals';
import { safeName } from '../../shared/formats/names';
import type { ShownRun } from '../../shared/plots/bode';
import { type Run, withoutTrials } from '../../shared/run';
import type { RunChoices } from '../../shared/settings';
import { unusedName } from '../../shared/text';

export interface OpenRun extends RunChoices {
  id: string;
  /** The capture or set of files that it came from. */
  source: string;
  run: Run;
}

export const openRuns = signal<OpenRun[]>([]);
const selectedId = signal<string | null>(null);

/** The runs that are not hidden, each under a name of its own. */
export const shownRuns = computed((): ShownRun[] => {
  const names = new Set<string>();
  return openRuns.value
    .filter(({ hidden }) => !hidden)
    .map(({ id, run, colour, excluded, name: own }) => {
      const name = unusedName(own ?? run.name, (candidate) => names.has(candidate));
      names.add(name);
      return { id, colour, excluded, run: { ...run, name } };
    });
});

/** The run whose table and trials are on show. */
export const selectedRun = computed(
  (): ShownRun | undefined =>
    shownRuns.value.find(({ id }) => id === selectedId.value) ?? shownRuns.value.at(-1),
);

export function usedPart({ run, excluded }: ShownRun): Run {
  return withoutTrials(run, excluded);
}

/** What the names of a plot's or report's files begin with. */
export function fileStem(runs: ShownRun[]): string {
  return runs.length === 1 ? `${safeName(runs[0].run.name)}-` : '';
}

export function selectRun(id: string): void {
  selectedId.value = id;
}

function freeColour(): number {
  let colour = 0;
  while (openRuns.peek().some((open) => open.colour === colour)) colour++;
  return colour;
}

/** Adds a run, or gives an open one its new numbers. */
export function putRun(id: string, source: string, run: Run, choices?: RunChoices): void {
  const all = openRuns.peek();
  if (all.some((open) => open.id === id))
    openRuns.value = all.map((open) => (open.id === id ? { ...open, run } : open));
  else {
    const fresh = { colour: freeColour(), hidden: false, excluded: [], name: null };
    openRuns.value = [...all, { id, source, run, ...(choices ?? fresh) }];
    selectRun(id);
  }
}

export function changeRun(id: string, change: Partial<RunChoices>): void {
  openRuns.value = openRuns.value.map((open) => (open.id === id ? { ...open, ...change } : open));
}

export function setExcluded({ id, excluded }: ShownRun, trialName: string, out: boolean): void {
  const others = excluded.filter((name) => name !== trialName);
  changeRun(id, { excluded: out ? [...others, trialName] : others });
}

export function removeRun(id: string): void {
  openRuns.value = openRuns.value.filter((open) => open.id !== id);
}
