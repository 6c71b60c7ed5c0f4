import { computed } from '@preact/signals';
import type { Take } from '../../shared/link/capture-status';
import { baseName } from '../../shared/reading/files/source-file';
import { linkState, status } from '../state/app';
import { computedByValue } from '../state/by-value';
import { fileSets } from '../state/files';
import { openRuns } from '../state/runs';
import { type OpenedFile, scopeChoice, scopeFiles } from '../state/scope-files';

/** Something that the Scope can show. `ownSet` is there for a file that nothing else has open. */
export type Source = { id: string; name: string } & ({ take: Take } | { file: OpenedFile; ownSet?: string });

const takes = computedByValue(() => status.value.takes);
const runSources = computedByValue(() => [...new Set(openRuns.value.map(({ source }) => source))]);

/** A file that is opened again may have changed, and is another source. */
const fileIds = new WeakMap<OpenedFile, string>();
let fileCount = 0;

function fileSource(file: OpenedFile, ownSet?: string): Source {
  const id = fileIds.get(file) ?? `file:${++fileCount}`;
  fileIds.set(file, id);
  return { id, name: baseName(file instanceof File ? file.name : file.path), file, ownSet };
}

/** The likeliest to be wanted comes last. */
export const sources = computed((): Source[] => {
  const files = [
    ...runSources.value.flatMap((id) => {
      const set = fileSets.get(id);
      // A stretch that was analysed from here is on show already.
      return set?.files && !set.columns ? set.files.map((file) => fileSource(file)) : [];
    }),
    ...Object.entries(scopeFiles.value).flatMap(([id, own]) => own.map((file) => fileSource(file, id))),
  ];
  const captured = takes.value
    .filter(({ start, end }) => end !== start)
    .map((take) => ({ id: `take:${take.id}`, name: take.name, take }));
  return linkState.value === 'closed' ? [...captured, ...files] : [...files, ...captured];
});

export function choiceFor(source: Source): number | OpenedFile {
  return 'take' in source ? source.take.id : source.file;
}

export const currentSource = computed(
  () => sources.value.find((source) => choiceFor(source) === scopeChoice.value) ?? sources.value.at(-1),
);

// A new capture takes the stage, and keeps it when it ends.
computed(() => takes.value.at(-1)?.id).subscribe((id) => id && (scopeChoice.value = id));
