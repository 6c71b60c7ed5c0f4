import { longGapS } from '../parse/clock';
import { CLEAN, type Drive, findDrive } from './drive';
import { findFrequencySteps } from './frequency-steps';
import { gapsOver, type Recording, type Span, slice, spansBetween } from './recording';
import { medianStep } from './statistics';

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
  if (!isOneTrial || parts.length === 1) return pieces;
  const drive = findDrive(recording.timeS, recording.input, statedHz);
  const frequencies = pieces.flatMap((piece) => piece.drive?.frequencyHz ?? []);
  const agree = frequencies.every((hz) => drive && Math.abs(hz / drive.frequencyHz - 1) < 0.002);
  return agree ? [{ ...span, drive, driven: span }] : pieces;
}

function splitUnbroken(whole: Recording, span: Span, statedHz?: number): Piece[] {
  const recording = slice(whole, span);
  const drive = findDrive(recording.timeS, recording.input, statedHz);
  const steps = drive && drive.unexplained < CLEAN ? null : splitAtSteps(recording, span);
  return steps ?? [{ ...span, drive, driven: span }];
}

function splitAtSteps(recording: Recording, span: Span): Piece[] | null {
  const steps = findFrequencySteps(recording);
  if (steps.length === 0) return null;
  return steps.map((step, k) => ({
    from: span.from + (k === 0 ? 0 : step.from),
    to: k + 1 < steps.length ? span.from + steps[k + 1].from : span.to,
    drive: step.drive,
    driven: shifted(step, span.from),
  }));
}
