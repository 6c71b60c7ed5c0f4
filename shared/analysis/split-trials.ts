import { medianStep, spread } from '../maths/statistics';
import { CLEAN, type Drive, FEWEST_SAMPLES, findDrive } from './drive';
import { findFrequencySteps, type Step } from './frequency-steps';
import { gapsOver, longGapS, type Recording, type Span, slice, spansBetween } from './recording';

/** One trial's share of a recording. Together the pieces hold every sample. */
export interface Piece extends Span {
  /** Null when its input is no sinusoid. */
  drive: Drive | null;
  /** The part of the piece over which the drive was on. */
  driven: Span;
}

function shifted({ from, to }: Span, by: number): Span {
  return { from: from + by, to: to + by };
}

export function pausesIn({ timeS }: Recording): number[] {
  return gapsOver(timeS, longGapS(medianStep(timeS)));
}

/**
 * Cuts a span with a rising clock into trials, at pauses and at changes of frequency. If markers
 * said that it is one trial, a pause alone does not cut it.
 */
export function splitTrials(whole: Recording, span: Span, isOneTrial: boolean, statedHz?: number): Piece[] {
  const recording = slice(whole, span);
  const parts = spansBetween(pausesIn(recording), recording.timeS.length);
  const pieces = parts.flatMap((part) => splitUnbroken(whole, shifted(part, span.from), statedHz));
  if (!isOneTrial || pieces.length === 1) return pieces;
  const sinusoids = pieces.filter((piece) => piece.drive);
  if (parts.length === 1) return sinusoids.length === 1 ? [{ ...sinusoids[0], ...span }] : pieces;
  const drive = findDrive(recording.timeS, recording.input, statedHz);
  const frequencies = pieces.flatMap((piece) => piece.drive?.frequencyHz ?? []);
  const agree = frequencies.every((hz) => drive && Math.abs(hz / drive.frequencyHz - 1) < 0.002);
  return agree ? [{ ...span, drive, driven: span }] : pieces;
}

function splitUnbroken(whole: Recording, span: Span, statedHz?: number): Piece[] {
  const recording = slice(whole, span);
  const drive = findDrive(recording.timeS, recording.input, statedHz);
  const steps = drive && drive.unexplained < CLEAN ? null : splitAtSteps(whole, span);
  return steps ?? [{ ...span, drive, driven: span }];
}

/** What lies between steps is a trial of its own if the input moves there: a step too small or short to stand out. */
function splitAtSteps(whole: Recording, span: Span): Piece[] | null {
  const steps = findFrequencySteps(slice(whole, span));
  if (steps.length === 0) return null;
  const between = (from: number, to: number, { drive }: Step): Piece[] => {
    const isLong =
      to - from >= 2 * FEWEST_SAMPLES && (whole.timeS[to - 1] - whole.timeS[from]) * drive.frequencyHz > 1;
    const moves = isLong && spread(whole.input, from, to) > 0.01 * drive.amplitude;
    return moves ? splitUnbroken(whole, { from, to }) : [];
  };
  const pieces = steps.flatMap((step, k): Piece[] => {
    const driven = shifted(step, span.from);
    const before = k === 0 ? between(span.from, driven.from, step) : [];
    const nextFrom = k + 1 < steps.length ? span.from + steps[k + 1].from : span.to;
    return [...before, { ...driven, drive: step.drive, driven }, ...between(driven.to, nextFrom, step)];
  });
  return pieces.map((piece, k) => ({
    ...piece,
    from: k === 0 ? span.from : piece.from,
    to: pieces[k + 1]?.from ?? span.to,
  }));
}
