import { effect, signal, untracked } from '@preact/signals';
import { proxy } from 'comlink';
import type { ListedFile } from '../../shared/app/contract';
import type { Settings } from '../../shared/app/settings';
import { messageOf } from '../../shared/common/errors';
import type { LagReading } from '../../shared/common/run';
import type { ColumnChoice, ColumnQuestion } from '../../shared/reading/columns/column-roles';
import { request } from '../bridge';
import { worker } from '../worker/client';
import { analysisOptions } from './analysis-options';
import { showError } from './notices';
import { openRuns, putRun, removeRun } from './runs';
import { closeInScope, openInScope } from './scope-files';
import { turnBack } from './view';

/** Files that were opened together. Those dropped from somewhere other than a disk have no path. */
export interface FileSet {
  id: string;
  label: string;
  paths: string[];
  blobs: File[];
  /** As they were when they were read, which is what a report must vouch for. */
  files?: (ListedFile | File)[];
  lag?: LagReading;
  /** For a table that was made here, whose columns are known. */
  columns?: ColumnChoice;
  /** What was asked about its columns, so that the answer can be changed. */
  question?: ColumnQuestion;
}

type KeptRun = Settings['workspace'][number]['runs'][number];

export interface ColumnPrompt {
  /** The capture or set of files that it concerns. */
  source: string;
  label: string;
  question: ColumnQuestion;
  /** Files that wait for the answer to be opened. */
  waiting?: FileSet;
}

export interface Reading {
  id: number;
  label: string;
  share: number;
}

export const fileSets = new Map<string, FileSet>();
export const readings = signal<Reading[]>([]);
/** They are asked one after another. */
export const columnPrompts = signal<ColumnPrompt[]>([]);
const latestReading = new Map<string, number>();
let readingCount = 0;
let blobSetCount = 0;

export function cancelReading(id: number): void {
  void worker().cancel(id);
}

export function askAboutColumns(prompt: ColumnPrompt): void {
  columnPrompts.value = [...columnPrompts.peek().filter(({ source }) => source !== prompt.source), prompt];
}

function reversedByRun(set: FileSet, kept?: KeptRun[]): Map<string, number[]> {
  const open = openRuns.peek().filter(({ source }) => source === set.id);
  const runs = kept ?? open.map(({ run, reversed }) => ({ own: run.name, reversed }));
  return new Map(runs.map(({ own, reversed }) => [own, reversed ?? []]));
}

function wasRead(file: ListedFile | File): boolean {
  return file instanceof File || !file.tooDeep;
}

/** Without a time or an input in sight, it is a stream to look at, and a question would only be in the way. */
function mayBeRecording({ guess, traces }: ColumnQuestion): boolean {
  const rises = (trace: number[]): boolean =>
    trace[trace.length - 1] > trace[0] && trace.every((value, i) => !(value < trace[i - 1]));
  return !!(guess.time || guess.input) || traces.some(rises);
}

/** `kept` restores the runs that were open, with their choices. */
export async function analyseSet(set: FileSet, kept?: KeptRun[]): Promise<void> {
  const id = ++readingCount;
  cancelReading(latestReading.get(set.id) ?? 0);
  latestReading.set(set.id, id);
  const report = (share: number): void => {
    readings.value = readings.peek().map((reading) => (reading.id === id ? { ...reading, share } : reading));
  };
  readings.value = [...readings.peek(), { id, label: set.label, share: 0 }];
  // Numbers that the user has just opened, and that give no run, are still worth seeing.
  const isFresh = !kept && !set.columns && !fileSets.has(set.id);
  let files: (ListedFile | File)[] = [];
  try {
    files = set.blobs.length ? set.blobs : await request('listFiles', set.paths);
    const options = { ...analysisOptions.peek(), lag: set.lag, columns: set.columns };
    const result = await worker().open(id, set.id, files, options, reversedByRun(set, kept), proxy(report));
    if (latestReading.get(set.id) !== id || result.kind === 'cancelled') return;
    if (result.kind === 'question') {
      const { question } = result;
      const seen = isFresh ? await openInScope(set.id, files) : null;
      if (!seen || seen.hasClock || mayBeRecording(question))
        askAboutColumns({ source: set.id, label: set.label, question, waiting: set });
      return;
    }
    if (isFresh) turnBack();
    closeInScope(set.id);
    for (const open of openRuns.peek()) {
      if (open.source === set.id && !result.runs.some((run) => run.id === open.id)) removeRun(open.id);
    }
    const others = openRuns
      .peek()
      .filter((open) => open.source === set.id)
      .map(({ run }) => run.name);
    const wanted = kept?.map(({ own }) => own) ?? (fileSets.get(set.id) === set ? others : []);
    const known = result.runs.filter(({ run }) => wanted.includes(run.name));
    fileSets.set(set.id, { ...set, files: files.filter(wasRead), question: result.question ?? set.question });
    for (const { id: runId, run } of known.length ? known : result.runs) {
      putRun(
        runId,
        set.id,
        run,
        kept?.find(({ own }) => own === run.name),
      );
    }
  } catch (error) {
    const seen = isFresh ? await openInScope(set.id, files) : null;
    if (!seen || seen.hasClock || seen.hasHeader) showError(messageOf(error));
  } finally {
    readings.value = readings.peek().filter((reading) => reading.id !== id);
  }
}

function labelOf(names: string[]): string {
  return names.length === 1 ? (names[0].split(/[\\/]/).at(-1) ?? '') : `${names.length} files`;
}

/** Logs, workbooks and fff tables are runs by themselves, so one bad one need not keep the others shut. */
function intoSets(paths: string[]): string[][] {
  const standsAlone = (path: string): boolean => /\.(log|zip|xlsx?)$|(^|[\\/])fff[^\\/]*$/i.test(path);
  const others = paths.filter((path) => !standsAlone(path));
  return [...paths.filter(standsAlone).map((path) => [path]), ...(others.length ? [others] : [])];
}

export function setOf(paths: string[]): FileSet {
  return { id: `files:${paths.join('\n')}`, label: labelOf(paths), paths, blobs: [] };
}

export async function openPaths(all: string[]): Promise<void> {
  for (const paths of intoSets(all)) {
    await analyseSet(setOf(paths));
  }
}

export async function openDropped(blobs: File[]): Promise<void> {
  const paths = await window.bodeterm.pathsOf(blobs);
  if (paths.length) return openPaths(paths);
  return analyseSet({
    id: `dropped:${++blobSetCount}`,
    label: labelOf(blobs.map(({ name }) => name)),
    paths,
    blobs,
  });
}

export async function chooseAndOpen(kind: 'files' | 'folder'): Promise<void> {
  return openPaths(await request('choosePaths', kind));
}

export function closeRun(id: string): void {
  const source = openRuns.value.find((open) => open.id === id)?.source ?? '';
  removeRun(id);
  // A reloaded page reads every capture again, and must know which to leave closed.
  sessionStorage.setItem(id, 'closed');
  void worker().forget(id);
  if (!openRuns.value.some((open) => open.source === source)) fileSets.delete(source);
}

export function analyseAgainOnChange(): void {
  effect(() => {
    analysisOptions.value;
    untracked(() => {
      for (const set of fileSets.values()) void analyseSet(set);
    });
  });
}
