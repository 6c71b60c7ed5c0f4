import { expose } from 'comlink';
import type { ListedFile } from '../../shared/app/contract';
import { InputError } from '../../shared/common/errors';
import { safeName } from '../../shared/common/names';
import { type Run, type Trial, withoutTrials } from '../../shared/common/run';
import type { Take } from '../../shared/link/capture-status';
import type { FormChoice } from '../../shared/model/forms';
import {
  loadSamples,
  type RunSamples,
  type SampleCache,
  type Samples,
  samplesOf,
} from '../../shared/model/samples';
import { type ColumnQuestion, ColumnsNeeded } from '../../shared/reading/columns/column-roles';
import { openEachItsWay } from '../../shared/reading/open/open-each';
import type { OpenOptions } from '../../shared/reading/open/open-sources';
import { type LiveQuestion, LiveRun } from '../../shared/reading/pipeline/live-run';
import type { AnalysisOptions } from '../../shared/reading/pipeline/pipeline';
import { reloadTrial } from '../../shared/reading/pipeline/reload';
import type { OpenedRun } from '../../shared/reading/pipeline/run-builder';
import { type TrialDetail, trialDetail } from '../../shared/reading/pipeline/trial-detail';
import { type Fingerprint, fingerprints } from '../../shared/report/fingerprint';
import { type ExportFile, runDirectoryFiles, scriptFiles } from '../../shared/writing/exports';
import { type Host, sourceOf } from './host';

export type OpenResult =
  | { kind: 'runs'; runs: { id: string; run: Run }[]; question?: ColumnQuestion }
  | { kind: 'question'; question: ColumnQuestion }
  | { kind: 'cancelled' };

export interface LiveNews {
  /** The run with only its new trials, or null if there are none. */
  run: Run | null;
  asked: LiveQuestion | null;
}

/** A run as it is on show, less its excluded trials, with the id of the open run that holds its rows. */
export interface RunToFit {
  id: string;
  run: Run;
}

/** How the modeller gets samples from the workbench, without their passing through the page. */
export type SampleReader = (runs: RunToFit[], model: FormChoice['model']) => Promise<RunSamples[]>;

class Cancelled extends Error {}

/** Holds the open runs, and does all the work that would stall the page. */
export class Workbench {
  private host!: Host;
  private readonly runs = new Map<string, OpenedRun>();
  private readonly reading = new Set<number>();
  private live: { id: string; run: LiveRun } | null = null;

  attach(host: Host): void {
    this.host = host;
  }

  serveSamples(port: MessagePort): void {
    const cache: SampleCache = new Map();
    const read: SampleReader = (runs, model) =>
      loadSamples(
        runs.map(({ id, run }) => ({ run, sources: this.runs.get(id)?.sources ?? new Map() })),
        model,
        cache,
      );
    expose(read, port);
  }

  async open(
    readingId: number,
    setId: string,
    files: (ListedFile | File)[],
    options: OpenOptions,
    reversedByRun: Map<string, number[]>,
    onProgress: (share: number) => void,
  ): Promise<OpenResult> {
    this.reading.add(readingId);
    try {
      const sources = files.map((file) => sourceOf(file, this.host));
      const opened = await openEachItsWay(sources, options, reversedByRun, (share) => {
        if (!this.reading.has(readingId)) throw new Cancelled();
        onProgress(share);
      });
      const runs = opened.map((one) => ({ id: `${setId}\n${one.run.name}`, one }));
      for (const { id, one } of runs) this.runs.set(id, one);
      const layouts = opened.flatMap(({ sources: own }) => [...own.values()].slice(0, 1));
      const question = layouts.find(({ layout }) => layout.question)?.layout.question;
      return { kind: 'runs', runs: runs.map(({ id, one }) => ({ id, run: one.run })), question };
    } catch (error) {
      if (error instanceof Cancelled) return { kind: 'cancelled' };
      if (error instanceof ColumnsNeeded) return { kind: 'question', question: error.question };
      throw error;
    } finally {
      this.reading.delete(readingId);
    }
  }

  cancel(readingId: number): void {
    this.reading.delete(readingId);
  }

  forget(runId: string): void {
    this.runs.delete(runId);
  }

  /** The run's bytes begin at `start` on the tape. */
  beginLive(id: string, take: Take, start: number, options: AnalysisOptions): void {
    const read = async (from: number, to: number): Promise<Uint8Array> => {
      const piece = await this.host.readTape(start + from, start + to);
      if (piece.start === start + from) return piece.bytes;
      throw new InputError("This trial's rows were not logged, and are no longer in memory.");
    };
    this.live = { id, run: new LiveRun(take, options, read) };
  }

  feedLive(bytes: Uint8Array): LiveNews {
    this.live?.run.push(bytes);
    return this.liveNews();
  }

  endLive(): LiveNews {
    this.live?.run.end();
    const news = this.liveNews();
    this.live = null;
    return news;
  }

  runningDetail(): TrialDetail | null {
    const running = this.live?.run.pipeline.running();
    return running ? trialDetail(running.recording, running.layout, null) : null;
  }

  /** Null for a point from a table. */
  async samples(runId: string, { name, points }: Trial): Promise<Samples | null> {
    const source = this.opened(runId).sources.get(name);
    return source ? samplesOf(source, points) : null;
  }

  async detail(runId: string, trialName: string): Promise<TrialDetail | null> {
    const { run, sources } = this.opened(runId);
    const trial = run.trials.find(({ name }) => name === trialName);
    const source = sources.get(trialName);
    if (!trial || !source) return null;
    const { recording } = await reloadTrial(source, trial.points);
    const { frequencyHz } = trial;
    const fit = frequencyHz && source.fittedRows ? { frequencyHz, lines: source.fittedRows } : null;
    return trialDetail(recording, source.layout, fit);
  }

  /** The run directory and the MATLAB scripts, handed over a file at a time. */
  async exportRows(
    runId: string,
    { name, trials, excluded }: { name: string; trials: string[]; excluded: string[] },
    write: (files: ExportFile[]) => Promise<void>,
  ): Promise<void> {
    const opened = this.opened(runId);
    const wanted = new Set(trials);
    const run = { ...opened.run, name, trials: opened.run.trials.filter((trial) => wanted.has(trial.name)) };
    for await (const file of runDirectoryFiles({ ...opened, run }, safeName(name))) await write([file]);
    await write(scriptFiles({ ...opened, run: withoutTrials(run, excluded) }, safeName(name)));
  }

  fingerprints(files: (ListedFile | File)[]): Promise<Fingerprint[]> {
    return fingerprints(files.map((file) => sourceOf(file, this.host)));
  }

  private opened(runId: string): OpenedRun {
    const opened = this.runs.get(runId);
    if (!opened) throw new InputError('That run is no longer open.');
    return opened;
  }

  private liveNews(): LiveNews {
    const news = this.live?.run.takeNews() ?? null;
    if (this.live && news) this.runs.set(this.live.id, this.live.run.opened);
    return { run: news, asked: this.live?.run.question ?? null };
  }
}
