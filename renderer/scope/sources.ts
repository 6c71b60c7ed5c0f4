import { computed } from '@preact/signals';
import type { Take } from '../../shared/link/capture-status';
import type { ColumnQuestion } from '../../shared/reading/columns/column-question';
import { baseName } from '../../shared/reading/files/source-file';
import type { TimeChoice } from '../../shared/scope/timing';
import { analysisOptions } from '../state/analysis-options';
import { linkState, status } from '../state/app';
import { computedByValue } from '../state/by-value';
import { fileSets } from '../state/files';
import { openRuns } from '../state/runs';
import { type OpenedFile, scopeChoice, scopeFiles } from '../state/scope-files';

interface FileFacts {
  /** For a file that nothing else has open. */
  ownSet?: string;
  /** What was asked about its columns when it was opened as a run. */
  question?: ColumnQuestion;
}

/** Something that the Scope can show. */
export type Source = { id: string; name: string } & ({ take: Take } | ({ file: OpenedFile } & FileFacts));

const takes = computedByValue(() => status.value.takes);
const runSources = computedByValue(() => [...new Set(openRuns.value.map(({ source }) => source))]);

/** A file that is opened again may have changed, and is another source. */
const fileIds = new WeakMap<OpenedFile, string>();
let fileCount = 0;

function fileSource(file: OpenedFile, facts: FileFacts): Source {
  const id = fileIds.get(file) ?? `file:${++fileCount}`;
  fileIds.set(file, id);
  return { id, name: baseName(file instanceof File ? file.name : file.path), file, ...facts };
}

/** The likeliest to be wanted comes last. */
export const sources = computed((): Source[] => {
  const files = [
    ...runSources.value.flatMap((id) => {
      const set = fileSets.get(id);
      // A stretch that was analysed from here is on show already.
      return set?.files && !set.columns
        ? set.files.map((file) => fileSource(file, { question: set.question }))
        : [];
    }),
    ...Object.entries(scopeFiles.value).flatMap(([id, own]) =>
      own.map((file) => fileSource(file, { ownSet: id })),
    ),
  ];
  const captured = takes.value
    .filter(({ start, end }) => end !== start)
    .map((take) => ({ id: `take:${take.id}`, name: take.name, take }));
  return linkState.value === 'closed' ? [...captured, ...files] : [...files, ...captured];
});

/** Time as the user gave it for a file's run, so that its traces and its Bode plot agree. */
export function answeredTime(question?: ColumnQuestion): TimeChoice {
  const answer = question && analysisOptions.value.remembered?.[question.signature];
  if (!answer) return 'auto';
  if (answer.rateHz) return { rateHz: answer.rateHz };
  const index = Number(answer.time) - 1;
  const [column, unit] = [question.names[index], answer.timeUnit];
  return column && unit && !question.isWallClock[index] ? { column, unit } : 'auto';
}

export function choiceFor(source: Source): number | OpenedFile {
  return 'take' in source ? source.take.id : source.file;
}

export const currentSource = computed(
  () => sources.value.find((source) => choiceFor(source) === scopeChoice.value) ?? sources.value.at(-1),
);

// A new capture takes the stage, and keeps it when it ends.
computed(() => takes.value.at(-1)?.id).subscribe((id) => id && (scopeChoice.value = id));
