import { withReversalWarning } from '../../analysis/reversal';
import { unwrapRun } from '../../analysis/unwrap';
import type { BoardRig } from '../../common/board-rig';
import { rigKey } from '../../common/course-rig';
import { trialName } from '../../common/names';
import type { Method, Run, Trial } from '../../common/run';
import { plural, significant } from '../../common/text';
import { type Warning, warningAt } from '../../common/warnings';
import { dialPassedS } from '../columns/coarse-clock';
import type { Layout } from '../columns/layout';
import { baseName, type SourceFile } from '../files/source-file';
import type { FoundTrial, TrialOrigin } from './found-trial';

export interface TrialSource extends TrialOrigin {
  file: SourceFile;
}

/** A run, and the way back to each of its trials' samples. */
export interface OpenedRun {
  run: Run;
  files: SourceFile[];
  sources: Map<string, TrialSource>;
}

const EXPERIMENT_NAMES = { jump: 'steps', multi: 'multisine', try: 'try', loop: 'loop' };
const CLOCK_WRAP_TICKS = 2 ** 32;
const MOST_LAYOUT_NOTES = 8;
const LONGEST_WRAPPED_PAUSE = { seconds: 120, ticks: 1200 };

/** Gives trials their names and their place in time. */
export class RunBuilder {
  readonly trials: Trial[] = [];
  readonly sources = new Map<string, TrialSource>();
  /** The first trial's, which all must share. */
  layout: Layout | null = null;
  private readonly repeats = new Map<string, number>();
  private readonly layoutNotes = new Map<string, Warning>();
  private evenRateHz: number | undefined;
  private unnamed = 0;
  private mismatched = 0;
  private rig: BoardRig | undefined;
  /** How many trials came from another rig than the first. */
  strangers = 0;
  private last: { endS: number; elapsedS: number; file: SourceFile } | null = null;
  private readonly resetLines: number[] = [];

  constructor(private readonly method: Method) {}

  add(found: FoundTrial, file: SourceFile, ownName?: string): void {
    const { layout } = found.origin;
    this.layout ??= layout;
    if (rigKey(layout.rig) !== rigKey(this.layout.rig)) {
      this.strangers++;
      return;
    }
    const { outputs, countsPerTurn, magnitudeUnit } = this.layout;
    const isAlike = layout.countsPerTurn === countsPerTurn && layout.magnitudeUnit === magnitudeUnit;
    if (layout.outputs.length !== outputs.length || !isAlike) {
      this.mismatched++;
      return;
    }
    this.rig ??= layout.rig;
    const name = this.unusedName(ownName ?? this.nameOf(found));
    for (const note of layout.notes) this.layoutNotes.set(note.message, note);
    if (layout.clock.isCoarse) this.evenRateHz ??= (found.trial.points - 1) / (found.endS - found.startS);
    this.trials.push({ name, ...found.trial, startS: this.place(found, file), file: baseName(file.path) });
    this.sources.set(name, { ...found.origin, file });
  }

  private nameOf({ trial: { frequencyHz, warnings, experiment }, statedHz }: FoundTrial): string {
    const agrees = !warnings.some((warning) => warning.code === 'frequency-mismatch');
    const nameHz = (agrees ? statedHz : null) ?? frequencyHz;
    if (!experiment) return nameHz ? trialName(nameHz) : `f${String(this.unnamed++).padStart(3, '0')}`;
    if (experiment.kind === 'tone') return `tone${trialName(experiment.frequencyHz).slice(1)}`;
    const earlier = this.trials.filter((trial) => trial.experiment?.kind === experiment.kind).length;
    return `${EXPERIMENT_NAMES[experiment.kind]}${earlier + 1}`;
  }

  /** It counts on from the last repeat, so that many trials at one frequency cost no more than at many. */
  private unusedName(wanted: string): string {
    let [name, repeat] = [wanted, this.repeats.get(wanted) ?? 1];
    while (this.sources.has(name)) name = `${wanted}_${++repeat}`;
    this.repeats.set(wanted, repeat);
    return name;
  }

  /** Time goes on across wraps of the clock. After a reset the pause is unknown, and taken as none. */
  private place({ startS, endS, origin }: FoundTrial, file: SourceFile): number {
    let pauseS = this.last ? startS - this.last.endS : 0;
    if (pauseS < 0) {
      const { clock, secondsPerTick, time, rig } = origin.layout;
      const wrapS = clock.isWall ? dialPassedS(startS - pauseS, startS) : CLOCK_WRAP_TICKS * secondsPerTick;
      // A slow rig's clock may wrap several times within a trial.
      const wrappedS = pauseS + wrapS * (rig ? Math.ceil(-pauseS / wrapS) : 1);
      const longestS = Math.max(
        LONGEST_WRAPPED_PAUSE.seconds,
        (LONGEST_WRAPPED_PAUSE.ticks * (rig?.tickUs ?? 0)) / 1e6,
      );
      pauseS = wrappedS >= 0 && wrappedS < longestS ? wrappedS : 0;
      if (pauseS === 0 && time !== null && this.last?.file === file) this.resetLines.push(origin.start.line);
    }
    const elapsedS = (this.last?.elapsedS ?? 0) + pauseS;
    this.last = { endS, elapsedS: elapsedS + endS - startS, file };
    return elapsedS;
  }

  private notes(): Warning[] {
    const notes: Warning[] = [];
    if (this.resetLines.length > 0) {
      const what = `The clock starts again ${plural(this.resetLines.length, 'time')}, as after a board reset or a long pause in which it wrapped`;
      notes.push(warningAt('board-reset', what, this.resetLines));
    }
    if (this.mismatched > 0) {
      const message = `${plural(this.mismatched, 'trial')} left out, having other outputs or units than the first.`;
      notes.push({ code: 'ignored-rows', message });
    }
    if (this.strangers > 0) {
      const message = `${plural(this.strangers, 'trial')} left out, as the board then had another rig. Open the log, which gives a run for each rig.`;
      notes.push({ code: 'ignored-rows', message });
    }
    notes.push(...[...this.layoutNotes.values()].slice(0, MOST_LAYOUT_NOTES));
    if (this.evenRateHz) {
      const message =
        'The clock is too coarse to time each row, so rows are spaced evenly between its ticks, at about ' +
        `${significant(this.evenRateHz)} a second. --rate gives the exact rate.`;
      notes.push({ code: 'coarse-clock', message });
    }
    if (this.method === 'fft') {
      const message =
        'The FFT method can be off by 20% when the wheels drift or a trial is not a whole number of cycles. ' +
        'Its intervals allow for that. The fit method is far more exact.';
      notes.push({ code: 'fft-leakage', message });
    }
    return notes;
  }

  /** The run so far, with its lags not yet unwrapped. */
  wrapped(name: string, simulated: boolean, warnings: Warning[]): Run {
    const turnedRound = this.layout?.outputs.filter(({ factor }) => factor < 0).map((output) => output.name);
    return withReversalWarning({
      name,
      simulated,
      method: this.method,
      magnitudeUnit: this.layout?.magnitudeUnit ?? '',
      outputNames: this.layout?.outputs.map((output) => output.name) ?? [],
      inputUnit: this.layout?.inputUnit ?? null,
      outputUnits: this.layout?.outputUnits ?? [],
      countsPerTurn: this.layout?.countsPerTurn ?? null,
      ...(this.rig && { rig: this.rig }),
      ...(turnedRound?.length && { turnedRound }),
      reading: this.layout?.description ?? '',
      warnings: [...warnings, ...this.notes()],
      trials: this.trials,
    });
  }

  build(name: string, simulated: boolean, warnings: Warning[]): Run {
    return unwrapRun(this.wrapped(name, simulated, warnings));
  }
}
