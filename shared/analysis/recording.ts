import { medianStep } from '../maths/statistics';

/** Signals on a rising clock. Outputs are in the file's raw units. */
export interface Recording {
  timeS: Float64Array;
  input: Float64Array;
  outputs: Float64Array[];
  /** The line that each sample came from. */
  lines: Float64Array;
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
    lines: change(recording.lines),
  };
}

export function slice(recording: Recording, { from, to }: Span): Recording {
  return mapSignals(recording, (signal) => signal.subarray(from, to));
}

export function withoutLines(recording: Recording, lines: readonly number[]): Recording {
  if (lines.length === 0) return recording;
  const dropped = new Set(lines);
  return mapSignals(recording, (signal) => signal.filter((_, i) => !dropped.has(recording.lines[i])));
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

export function durationS(timeS: Float64Array): number {
  return timeS[timeS.length - 1] - timeS[0];
}

/** The samples from line `first` to line `last`. */
export function spanOfLines({ lines }: Recording, first: number, last: number): Span {
  const from = lines.findIndex((line) => line >= first);
  return { from: Math.max(0, from), to: lines.findLastIndex((line) => line <= last) + 1 };
}
