import { InputError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Run } from '../../common/run';
import { formatBytes, printable, unusedName } from '../../common/text';
import type { Warning } from '../../common/warnings';
import { ColumnsNeeded } from '../columns/column-roles';
import { LISTING_NAME, type Listed, readListing } from '../files/listing';
import { isMat, isZip } from '../files/signatures';
import { baseName, folderOf, type SourceFile, stemOf } from '../files/source-file';
import { isTrialFileName, statedInName } from '../files/stated-in-name';
import type { AnalysisOptions } from '../pipeline/pipeline';
import { type OpenedRun, RunBuilder } from '../pipeline/run-builder';
import { type FffOptions, readFffMat, readFffText } from '../readers/fff-read';
import { readStream } from '../readers/read-stream';
import { detectEncoding } from '../text/lines';
import { type FolderMember, folderRun } from './folder-run';

export type OpenOptions = AnalysisOptions & FffOptions;

/** Told the share done, 0 to 1. It cancels the reading by throwing. */
export type Progress = (share: number) => void;

const HEAD_BYTES = 65_536;
const LISTING_BYTES = 4 * 2 ** 20;

function inFile(file: SourceFile, error: unknown): InputError {
  if (!(error instanceof InputError)) throw error;
  error.message = `${printable(baseName(file.path))}: ${error.message}`;
  return error;
}

async function readWhole(file: SourceFile, kind: string): Promise<Uint8Array> {
  if (file.size > LIMITS.unpackedBytes) {
    throw new InputError(`it is larger than the limit of ${formatBytes(LIMITS.unpackedBytes)} for ${kind}.`);
  }
  return file.read(0, file.size);
}

async function withZipsUnpacked(files: SourceFile[]): Promise<SourceFile[]> {
  const unpacked: SourceFile[][] = [];
  for (const file of files) {
    try {
      const opens = !file.incidental && isZip(await file.read(0, Math.min(4, file.size)));
      unpacked.push(
        opens ? (await import('../files/zip')).unzip(file.path, await readWhole(file, 'a zip')) : [file],
      );
    } catch (error) {
      throw inFile(file, error);
    }
  }
  return unpacked.flat();
}

/** Sorts files into runs: one for each log or fff table, and one for each folder of single trials. */
class Opening {
  private readonly runs: OpenedRun[] = [];
  private readonly folders = new Map<string, FolderMember[]>();
  private readonly listings = new Map<string, { listed: Listed[]; whole: boolean }>();

  constructor(
    private readonly options: OpenOptions,
    private readonly onBytes: (count: number) => void,
  ) {}

  async addListing(file: SourceFile, whole: boolean): Promise<void> {
    const listed = readListing(await file.read(0, Math.min(file.size, LISTING_BYTES)));
    this.listings.set(folderOf(file.path), { listed, whole });
  }

  async add(file: SourceFile): Promise<void> {
    if (file.size === 0) throw new InputError('it is empty. Check that this is the right file.');
    if (file.size > LIMITS.fileBytes) {
      throw new InputError(`it is larger than the limit of ${formatBytes(LIMITS.fileBytes)}. Split it.`);
    }
    const head = await file.read(0, Math.min(file.size, HEAD_BYTES));
    if (isZip(head)) throw new InputError('it is a zip inside a folder or zip. Open it by itself.');
    const tables = isMat(head)
      ? await readFffMat(await readWhole(file, 'a MAT file'), baseName(file.path), this.options)
      : await readFffText(file, head, this.options);
    if (tables) this.runs.push(...tables.map((run) => ({ run, files: [file], sources: new Map() })));
    else await this.addStream(file, head);
  }

  private async addStream(file: SourceFile, head: Uint8Array): Promise<void> {
    const folder = folderOf(file.path);
    const listed = this.listings.get(folder)?.listed.find(({ name }) => name === baseName(file.path));
    const isTrialFile = listed !== undefined || isTrialFileName(file.path);
    const facts = {
      encoding: detectEncoding(head),
      stated: { ...statedInName(file.path), ...listed?.stated },
      isTrialFile,
    };
    const { found, pipeline } = await readStream(file, head, this.options, facts, this.onBytes);
    const { simulated, warnings } = pipeline;
    const oneFrequency =
      new Set(found.flatMap(({ trial }) => trial.frequencyHz?.toPrecision(3) ?? [])).size === 1;
    if (
      isTrialFile ||
      (!pipeline.sawFrames && !pipeline.isCapture && (oneFrequency || facts.stated.frequencyHz))
    ) {
      const key = `${folder}\n${isTrialFile ? '' : found[0].origin.layout.signature}`;
      this.folders.set(key, [...(this.folders.get(key) ?? []), { file, found, simulated, warnings }]);
      return;
    }
    const builder = new RunBuilder(this.options.method ?? 'fit');
    for (const trial of found) builder.add(trial, file);
    const run = builder.build(printable(stemOf(file.path)), simulated, warnings);
    this.runs.push({ run, files: [file], sources: builder.sources });
  }

  finish(): OpenedRun[] {
    const fromFolders = [...this.folders.values()].map((members) =>
      folderRun(members, this.listings.get(folderOf(members[0].file.path)), this.options.method ?? 'fit'),
    );
    return [...this.runs, ...fromFolders];
  }
}

function withUniqueNames(runs: Run[]): void {
  const names = new Set<string>();
  for (const run of runs) {
    run.name = unusedName(run.name, (name) => names.has(name));
    names.add(run.name);
  }
}

/** Opens whatever the user has: logs, run directories, tables, fff files and zips of them. */
export async function openSources(
  given: SourceFile[],
  options: OpenOptions,
  onProgress?: Progress,
): Promise<OpenedRun[]> {
  const files = await withZipsUnpacked(given);
  const totalBytes = files.reduce((sum, file) => sum + file.size, 0);
  let bytes = 0;
  const opening = new Opening(options, (count) => {
    bytes += count;
    onProgress?.(bytes / totalBytes);
  });
  const isListing = (file: SourceFile): boolean => baseName(file.path).toLowerCase() === LISTING_NAME;
  for (const listing of files.filter(isListing)) {
    const siblings = files.filter(
      (file) => !isListing(file) && folderOf(file.path) === folderOf(listing.path),
    );
    await opening.addListing(
      listing,
      siblings.every((file) => file.incidental),
    );
  }
  const failures: InputError[] = [];
  for (const file of files.filter((other) => !isListing(other))) {
    try {
      await opening.add(file);
    } catch (error) {
      const failure = inFile(file, error);
      if (!file.incidental) throw failure;
      failures.push(failure);
    }
  }
  const runs = opening.finish();
  if (runs.length === 0) {
    const nothing = new InputError('No data files found. A files.txt needs its trial files beside it.');
    throw failures.find((failure) => failure instanceof ColumnsNeeded) ?? failures[0] ?? nothing;
  }
  const skipped = failures.map(
    (failure): Warning => ({ code: 'skipped-file', message: `Skipped ${failure.message}` }),
  );
  runs[0].run.warnings.push(...skipped);
  withUniqueNames(runs.map(({ run }) => run));
  return runs;
}
