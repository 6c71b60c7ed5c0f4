import { rigKey } from '../../common/course-rig';
import { InputError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { safeName } from '../../common/names';
import type { Run } from '../../common/run';
import { plural, printable, unusedName } from '../../common/text';
import type { Warning } from '../../common/warnings';
import { ColumnsNeeded } from '../columns/column-roles';
import { LISTING_NAME, type Listed, readListing } from '../files/listing';
import { isOfficeFile, isZip } from '../files/signatures';
import { baseName, folderOf, readWhole, type SourceFile, stemOf } from '../files/source-file';
import { isTrialFileName, statedInName } from '../files/stated-in-name';
import { isSteps } from '../pipeline/found-trial';
import type { AnalysisOptions } from '../pipeline/pipeline';
import { type OpenedRun, RunBuilder } from '../pipeline/run-builder';
import { readStream } from '../readers/read-stream';
import type { ReadOptions } from '../readers/reader';
import { readFile, type SampleText } from '../readers/readers';
import { detectEncoding } from '../text/lines';
import { type FoundRun, withExportsJoined } from './exported-runs';
import { type FolderMember, folderRun } from './folder-run';

export type OpenOptions = AnalysisOptions & ReadOptions;

/** Told the share done, 0 to 1. It cancels the reading by throwing. */
export type Progress = (share: number) => void;

const SIGNATURE_BYTES = 64;
const LISTING_BYTES = 4 * 2 ** 20;

function inFile(file: SourceFile, error: unknown): InputError {
  if (!(error instanceof InputError)) throw error;
  error.message = `${printable(baseName(file.path))}: ${error.message}`;
  return error;
}

/** Of several failures, a question about columns is the one that the user can answer. */
function likeliestCause(errors: InputError[]): InputError {
  const nothing = new InputError('No data files found. A files.txt needs its trial files beside it.');
  return errors.find((error) => error instanceof ColumnsNeeded) ?? errors[0] ?? nothing;
}

function tooDeepText(folders: SourceFile[]): string {
  const names = folders.map(({ path }) =>
    path
      .split('/')
      .slice(-LIMITS.folderDepth - 1)
      .join('/'),
  );
  const what = `${plural(folders.length, 'folder')} more than ${LIMITS.folderDepth} deep`;
  return `Skipped ${what}: ${printable(names.join(', '), 300)}. Open each by itself.`;
}

async function withZipsUnpacked(files: SourceFile[]): Promise<SourceFile[]> {
  const unpacked: SourceFile[][] = [];
  for (const file of files) {
    try {
      const head = file.incidental ? null : await file.read(0, Math.min(SIGNATURE_BYTES, file.size));
      const opens = head && isZip(head) && !isOfficeFile(head);
      unpacked.push(
        opens
          ? (await import('../files/zip')).unzip(
              file.path,
              await readWhole(file, LIMITS.unpackedBytes, 'a zip'),
            )
          : [file],
      );
    } catch (error) {
      throw inFile(file, error);
    }
  }
  return unpacked.flat();
}

/** Sorts files into runs: one for each log or finished response, and one for each folder of single trials. */
class Opening {
  /** Why each file or sheet that came along could not be read. */
  readonly failures: InputError[] = [];
  private readonly runs: FoundRun[] = [];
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
    const before = this.failures.length;
    let count = 0;
    try {
      const contents = await readFile(file, this.options);
      count = contents.length;
      for (const content of contents) {
        if ('run' in content) this.runs.push({ ...content, files: [file], sources: new Map() });
        else if ('error' in content) this.fail(content.file, content.error);
        else await this.addStream(content, file).catch((error) => this.fail(content.file, error));
      }
    } catch (error) {
      this.fail(file, error);
    }
    const own = this.failures.slice(before);
    if (!file.incidental && own.length >= count) throw likeliestCause(own);
  }

  private fail(file: SourceFile, error: unknown): void {
    this.failures.push(inFile(file, error));
  }

  private async addStream({ file, head, warnings: notes }: SampleText, origin: SourceFile): Promise<void> {
    const folder = folderOf(file.path);
    const listed = this.listings.get(folder)?.listed.find(({ name }) => name === baseName(file.path));
    const isTrialFile = listed !== undefined || isTrialFileName(file.path);
    const facts = {
      encoding: detectEncoding(head),
      stated: { ...statedInName(file.path), ...listed?.stated },
      isTrialFile,
    };
    // Text that was made from a file counts for as much as that file.
    const onBytes = (count: number): void => this.onBytes((count * origin.size) / file.size);
    const { found, pipeline } = await readStream(file, head, this.options, facts, onBytes);
    const { simulated } = pipeline;
    const warnings = [...notes, ...pipeline.warnings];
    const oneFrequency =
      new Set(found.flatMap(({ trial }) => trial.frequencyHz?.toPrecision(3) ?? [])).size === 1;
    if (
      isTrialFile ||
      (!pipeline.sawFrames &&
        !pipeline.isCapture &&
        (oneFrequency || isSteps(found) || facts.stated.frequencyHz))
    ) {
      const key = `${folder}\n${isTrialFile ? '' : found[0].origin.layout.signature}`;
      this.folders.set(key, [...(this.folders.get(key) ?? []), { file, found, simulated, warnings }]);
      return;
    }
    // A board may be given another rig's sketch in the middle of a log.
    const keys = found.map(({ origin }) => rigKey(origin.layout.rig));
    for (const key of new Set(keys)) {
      const builder = new RunBuilder(this.options.method ?? 'fit');
      for (const trial of found.filter((_, k) => keys[k] === key)) builder.add(trial, file);
      const suffix = key === keys[0] ? '' : `-${safeName(builder.layout?.rig?.name ?? 'robot')}`;
      const run = builder.build(printable(stemOf(file.path)) + suffix, simulated, warnings);
      this.runs.push({ run, files: [file], sources: builder.sources });
    }
  }

  finish(): OpenedRun[] {
    const fromFolders = [...this.folders.values()].map((members) =>
      folderRun(members, this.listings.get(folderOf(members[0].file.path)), this.options.method ?? 'fit'),
    );
    return withExportsJoined([...this.runs, ...fromFolders]);
  }
}

function withUniqueNames(runs: Run[]): void {
  const names = new Set<string>();
  for (const run of runs) {
    run.name = unusedName(run.name, (name) => names.has(name));
    names.add(run.name);
  }
}

/** Opens whatever the user has: logs, run directories, whatever a reader reads, and zips of them. */
export async function openSources(
  given: SourceFile[],
  options: OpenOptions,
  onProgress?: Progress,
): Promise<OpenedRun[]> {
  const files = await withZipsUnpacked(given.filter(({ tooDeep }) => !tooDeep));
  const tooDeep = given.filter((file) => file.tooDeep);
  const totalBytes = files.reduce((sum, file) => sum + file.size, 0);
  let bytes = 0;
  const opening = new Opening(options, (count) => {
    bytes += count;
    onProgress?.(Math.min(1, bytes / totalBytes));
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
  for (const file of files.filter((other) => !isListing(other))) await opening.add(file);
  const runs = opening.finish();
  if (runs.length === 0) {
    const cause = likeliestCause(opening.failures);
    if (tooDeep.length > 0)
      cause.message = `${opening.failures.length ? cause.message : 'No data files found.'} ${tooDeepText(tooDeep)}`;
    throw cause;
  }
  const skipped = opening.failures.map((error) => `Skipped ${error.message}`);
  if (tooDeep.length > 0) skipped.push(tooDeepText(tooDeep));
  runs[0].run.warnings.push(...skipped.map((message): Warning => ({ code: 'skipped-file', message })));
  withUniqueNames(runs.map(({ run }) => run));
  return runs;
}
