import type { Experiment } from '../common/experiment';
import { medianStep } from '../maths/statistics';

/** Signals on a rising clock. Outputs are in the file's raw units. */
export interface Recording {
  timeS: Float64Array;
  input: Float64Array;
  outputs: Float64Array[];
  /** Rising numbers by which the source knows each sample, and by which warnings point to it. */
  rowIds: Float64Array;
}

/** Samples `from` up to, but not including, `to`. */
export interface Span {
  from: number;
  to: number;
}

function mapSignals(recording: Recording, change: (signal: Float64Array) => Float64Array): Recording {
  return {
    timeS: change(recording.timeS),
    input: change(recording.input),
    outputs: recording.outputs.map(change),
    rowIds: change(recording.rowIds),
  };
}

export function slice(recording: Recording, { from, to }: Span): Recording {
  return mapSignals(recording, (signal) => signal.subarray(from, to));
}

export function withoutRows(recording: Recording, rowIds: readonly number[]): Recording {
  if (rowIds.length === 0) return recording;
  const dropped = new Set(rowIds);
  return mapSignals(recording, (signal) => signal.filter((_, i) => !dropped.has(recording.rowIds[i])));
}

/** The spans between ascending cut points. */
export function spansBetween(cuts: readonly number[], length: number): Span[] {
  return [0, ...cuts]
    .map((from, index) => ({ from, to: cuts[index] ?? length }))
    .filter((s) => s.to > s.from);
}

export function longestSpan(spans: Span[]): Span {
  return spans.reduce((best, span) => (span.to - span.from > best.to - best.from ? span : best));
}

/** The samples that come more than `limitS` after the one before. */
export function gapsOver(timeS: Float64Array, limitS: number): number[] {
  const gaps: number[] = [];
  for (let i = 1; i < timeS.length; i++) if (timeS[i] - timeS[i - 1] > limitS) gaps.push(i);
  return gaps;
}

/** How many ticks a clock spans, lost rows included. */
export function tickCount(timeS: Float64Array): number {
  const stepS = medianStep(timeS);
  let ticks = 0;
  for (let i = 1; i < timeS.length; i++) ticks += Math.max(1, Math.round((timeS[i] - timeS[i - 1]) / stepS));
  return ticks;
}

/** The samples from row `first` to row `last`. */
export function spanOfRows({ rowIds }: Recording, first: number, last: number): Span {
  const from = rowIds.findIndex((id) => id >= first);
  return { from: Math.max(0, from), to: rowIds.findLastIndex((id) => id <= last) + 1 };
}

/** A pause longer than this, and than 25 samples, is a break in the recording and not just lost rows. */
export function longGapS(stepS: number): number {
  return Math.max(0.5, 25 * stepS);
}

/** What is said of a trial, apart from its samples. */
export interface Stated {
  frequencyHz?: number;
  /** What the frequency may have been rounded to: 0.01 Hz unless given. */
  roundedToHz?: number;
  volts?: number;
  raw?: number | null;
  experiment?: Experiment;
}

/** What a recording's signals are. */
export interface Rig {
  outputs: { name: string }[];
  outputUnits: (string | null)[];
  /** Output units to one raw unit. */
  scale: number;
  /** False where the command may come from feedback. */
  openLoop: boolean;
}
