import type { Run } from '../../common/run';
import type { ColumnQuestion } from '../columns/column-roles';
import type { SourceFile } from '../files/source-file';
import { type AnalysisOptions, Pipeline } from './pipeline';
import { type OpenedRun, RunBuilder } from './run-builder';

export interface LiveQuestion {
  question: ColumnQuestion;
  /** True if nothing can be plotted until it is answered. */
  pressing: boolean;
}

/** A run that grows as a capture's bytes arrive. Its lags are left wrapped, for `unwrapRun`. */
export class LiveRun {
  readonly pipeline: Pipeline;
  private readonly builder: RunBuilder;
  private readonly file: SourceFile;
  private told = 0;
  private toldStrangers = 0;

  /** `read` gives back bytes that were pushed, counted from the first. */
  constructor(
    private readonly take: { name: string; firstLine: number; simulated: boolean },
    options: AnalysisOptions,
    read: SourceFile['read'],
  ) {
    this.file = { path: `${take.name}.log`, size: 0, read };
    this.builder = new RunBuilder(options.method ?? 'fit');
    const facts = { firstLine: take.firstLine };
    this.pipeline = new Pipeline(options, (found) => this.builder.add(found, this.file), facts);
  }

  get opened(): OpenedRun {
    const run = this.builder.wrapped(
      this.take.name,
      this.take.simulated || this.pipeline.simulated,
      this.pipeline.warnings,
    );
    return { run, files: [this.file], sources: this.builder.sources };
  }

  /** What can be asked about the stream's columns, if they are not beyond doubt. */
  get question(): LiveQuestion | null {
    const { layout } = this.builder;
    const question = layout ? layout.question : this.pipeline.notes.question;
    return question ? { question, pressing: !layout } : null;
  }

  push(bytes: Uint8Array): void {
    this.file.size += bytes.length;
    this.pipeline.push(bytes);
  }

  end(): void {
    this.pipeline.end();
  }

  /** The run with only the trials that have ended since the last call, or null if nothing is new. */
  takeNews(): Run | null {
    const trials = this.builder.trials.slice(this.told);
    this.told += trials.length;
    const isNews = trials.length > 0 || this.builder.strangers > this.toldStrangers;
    this.toldStrangers = this.builder.strangers;
    return isNews ? { ...this.opened.run, trials } : null;
  }
}
