import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../shared/common/errors';
import { portableName } from '../../shared/common/names';
import { plural } from '../../shared/common/text';
import { stemOf } from '../../shared/reading/files/source-file';
import type { OpenedRun } from '../../shared/reading/pipeline/run-builder';
import { runDirectoryFiles, scriptFiles } from '../../shared/writing/exports';
import { print, say } from '../command/output';
import { writeFiles } from '../files/write-files';
import { type InputFlags, openPaths, sayWarnings, withInputFlags } from './input-flags';

interface Flags extends InputFlags {
  force?: boolean;
}

const statsOf = (path: string): ReturnType<typeof statSync> => statSync(path, { throwIfNoEntry: false });

/** `run33`, `run33/` and `run33.log` all name the log `run33.log` and the folder `run33`. */
function placesOf(given: string): { log: string; parent: string; folder: string } {
  const path = resolve(given);
  const isFile = statsOf(path)?.isFile() || (!statsOf(path) && path.endsWith('.log'));
  const stem = isFile ? stemOf(basename(path)) : basename(path);
  const folder = statsOf(join(dirname(path), stem))?.isDirectory() ? stem : portableName(stem);
  return { log: isFile ? path : `${path}.log`, parent: dirname(path), folder };
}

async function openOne(path: string, flags: Flags): Promise<OpenedRun> {
  const opened = await openPaths([path], flags);
  if (opened.length > 1) throw new InputError(`${path} holds ${opened.length} runs. Give one at a time.`);
  return opened[0];
}

async function parse(given: string, flags: Flags): Promise<void> {
  const { log, parent, folder } = placesOf(given);
  const opened = await openOne(log, flags);
  sayWarnings(opened.run);
  await writeFiles(parent, () => runDirectoryFiles(opened, folder), flags.force ?? false);
  print(`Wrote ${plural(opened.run.trials.length, 'trial')} and files.txt to ${join(parent, folder)}`);
}

async function createCommands(given: string, flags: Flags): Promise<void> {
  const { log, parent, folder } = placesOf(given);
  const isParsed = statsOf(join(parent, folder))?.isDirectory();
  if (!isParsed) await parse(given, flags);
  const [logTime, listingTime] = [log, join(parent, folder, 'files.txt')].map((path) =>
    Number(statsOf(path)?.mtimeMs),
  );
  if (logTime > listingTime)
    say(`warning: ${log} is newer than its trial files. Run parse again to bring them up to date.`);
  const opened = await openOne(join(parent, folder), { ...flags, method: 'fft' });
  // The script repeats how the files were read, and cannot say so itself.
  const doubts = opened.run.warnings.filter(({ code }) => /^(reversed-output|assumed-columns)$/.test(code));
  if (isParsed) sayWarnings({ ...opened.run, warnings: doubts, trials: [] });
  const fileOf = (name: string): string =>
    opened.run.trials.find((trial) => trial.name === name)?.file ?? name;
  const files = scriptFiles(opened, folder, fileOf);
  if (files.length === 0)
    throw new InputError(`${folder} has no sinusoid trial, so there is no fff to compute.`);
  // The script loads whole files, so it cannot repeat repairs that `parse` has not already made.
  const unloadable = opened.run.trials.find(({ warnings }) =>
    warnings.some(({ code }) =>
      /^(damaged-rows|bad-timestamps|corrupt-values|text-in-trial|trial-split)$/.test(code),
    ),
  );
  if (unloadable) sayWarnings({ ...opened.run, warnings: [], trials: [unloadable] });
  if (unloadable)
    say('warning: the script reads the trial files as they are. Run parse on the log again to mend them.');
  print(`Wrote ${(await writeFiles(parent, () => files, flags.force ?? false)).join(', ')}`);
}

export function addRunDirectoryCommands(program: Command): void {
  const add = (name: string, description: string): Command =>
    withInputFlags(
      program
        .command(name)
        .description(description)
        .argument('<run>', 'such as run33')
        .option('--force', 'replace files that exist'),
    );
  add('parse', 'split run33.log into run33/, one file a trial, and run33/files.txt').action(parse);
  add('create-commands', 'write run33.m, which computes fff in MATLAB or Octave').action(createCommands);
}
