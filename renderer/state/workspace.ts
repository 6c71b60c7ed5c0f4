import { computed } from '@preact/signals';
import type { Settings } from '../../shared/app/settings';
import { request } from '../bridge';
import { settings, status } from './app';
import { analyseSet, fileSets, setOf } from './files';
import { runIdOf } from './live';
import { openRuns } from './runs';

/** A file on a stick that is not plugged in keeps its run's choices for this many starts. */
const STARTS_TRIED = 3;

/** The files that a run's source can be opened from again: its own, or a capture's log. */
export function pathsOf(source: string): string[] {
  const logPath = status.peek().takes.find((take) => runIdOf(take) === source)?.logPath;
  return fileSets.get(source)?.paths ?? (logPath ? [logPath] : []);
}

function workspace(): Settings['workspace'] {
  return [...new Set(openRuns.value.map(({ source }) => source))]
    .map((source) => ({
      paths: pathsOf(source),
      lag: fileSets.get(source)?.lag,
      runs: openRuns.value
        .filter((open) => open.source === source)
        .map(({ run, colour, hidden, excluded, reversed, parts, name }) => ({
          own: run.name,
          colour,
          hidden,
          excluded,
          reversed,
          parts,
          name,
        })),
    }))
    .filter(({ paths }) => paths.length > 0);
}

/** Opens the runs that were open last time, and from then on keeps that list up to date. */
export async function restoreWorkspace(): Promise<void> {
  const ownLogs = status.peek().takes.map((take) => take.logPath);
  const absent: Settings['workspace'] = [];
  for (const entry of settings.peek().workspace) {
    const { paths, lag, runs, missed = 0 } = entry;
    // After a reload, this session's captures come back from the tape.
    if (ownLogs.includes(paths[0])) continue;
    await analyseSet({ ...setOf(paths), lag }, runs);
    if (!fileSets.has(setOf(paths).id) && missed + 1 < STARTS_TRIED)
      absent.push({ ...entry, missed: missed + 1 });
  }
  const stillAbsent = (): Settings['workspace'] =>
    absent.filter(({ paths }) => !fileSets.has(setOf(paths).id));
  let kept = JSON.stringify(settings.peek().workspace);
  computed(() => JSON.stringify([...workspace(), ...stillAbsent()])).subscribe((text) => {
    if (text !== kept) void request('keepWorkspace', JSON.parse(text));
    kept = text;
  });
}
