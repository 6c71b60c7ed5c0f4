import { computed, signal } from '@preact/signals';
import type { RunChoices, RunLook } from '../../shared/app/settings';
import { safeName } from '../../shared/common/names';
import { hasVolts, type Run, withoutTrials } from '../../shared/common/run';
import { unusedName } from '../../shared/common/text';
import type { ShownRun } from '../../shared/plots/paint';

export interface OpenRun extends RunChoices {
  id: string;
  /** The capture or set of files that it came from. */
  source: string;
  run: Run;
}

/** An entry in the list of runs: an open run, or one of its sweeps once it has been split. */
export interface ListedRun extends RunLook {
  id: string;
  run: Run;
  whole: OpenRun;
  /** Its place among the whole's parts. Null if it is the whole. */
  part: number | null;
}

export const openRuns = signal<OpenRun[]>([]);
const selectedId = signal<string | null>(null);

const PART_MARK = '\0';

/** The id of the open run that a listed one is, or is part of. */
export function wholeId(id: string): string {
  return id.split(PART_MARK)[0];
}

function listed(whole: OpenRun): ListedRun[] {
  const { id, run, parts } = whole;
  if (!parts) return [{ ...whole, whole, part: null }];
  return parts.flatMap(({ from, closed, ...look }, part) => {
    const trials = run.trials.slice(from, parts[part + 1]?.from);
    const name = part === 0 ? run.name : `${run.name}-${part + 1}`;
    const own = { id: part === 0 ? id : id + PART_MARK + part, run: { ...run, name, trials } };
    return closed ? [] : { ...look, ...own, whole, part };
  });
}

/** Each is under a name of its own. */
export const listedRuns = computed((): ListedRun[] => {
  const names = new Set<string>();
  return openRuns.value.flatMap(listed).map((entry) => {
    const name = unusedName(entry.name ?? entry.run.name, (candidate) => names.has(candidate));
    names.add(name);
    return { ...entry, run: { ...entry.run, name } };
  });
});

export const shownRuns = computed((): ShownRun[] =>
  listedRuns.value
    .filter(({ hidden }) => !hidden)
    .map(({ id, run, colour, whole }) => {
      const names = new Set(run.trials.map((trial) => trial.name));
      return { id, run, colour, excluded: whole.excluded.filter((name) => names.has(name)) };
    }),
);

export const showsVolts = computed(() => shownRuns.value.some(({ run }) => hasVolts(run)));

/** The last entry of an open run, which is the one that a capture adds to. */
export function latestPartOf(id: string | undefined): string | undefined {
  return listedRuns.value.findLast(({ whole }) => whole.id === id)?.id ?? id;
}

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
  while (listedRuns.peek().some((entry) => entry.colour === colour)) colour++;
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

export function changeLook({ whole, part }: ListedRun, change: Partial<RunLook> | { closed: true }): void {
  if (part === null) changeRun(whole.id, change as Partial<RunLook>);
  else changeRun(whole.id, { parts: whole.parts?.with(part, { ...whole.parts[part], ...change }) });
}

/** Lists the trials from this one on, counted within the entry, as a run of their own. */
export function splitRun({ whole, part, colour, hidden, name }: ListedRun, trialIndex: number): void {
  const parts = whole.parts ?? [{ from: 0, colour, hidden, name }];
  const fresh = { from: parts[part ?? 0].from + trialIndex, colour: freeColour(), hidden: false, name: null };
  changeRun(whole.id, { parts: parts.toSpliced((part ?? 0) + 1, 0, fresh) });
  selectRun(whole.id + PART_MARK + ((part ?? 0) + 1));
}

export function setExcluded({ id }: ShownRun, trialNames: string[], out: boolean): void {
  const all = openRuns.peek().find((open) => open.id === wholeId(id))?.excluded ?? [];
  changeRun(wholeId(id), {
    excluded: [...all.filter((name) => !trialNames.includes(name)), ...(out ? trialNames : [])],
  });
}

export function removeRun(id: string): void {
  openRuns.value = openRuns.value.filter((open) => open.id !== id);
}
