import type { WarningCode } from '../common/warnings';
import { CLEAN, findDrive } from './drive';
import { findSwingingLoop, type Loop } from './feedback';
import { holdsLevels } from './held-levels';
import { findLines } from './lines';
import { hasFlatTops, isTwoLevel } from './outliers';
import { type Recording, type Rig, type Stated, slice } from './recording';
import type { Piece } from './split-trials';
import { fitSteadyPart, type SteadyFit } from './steady-fit';

/** A trial that swings at one frequency. */
export interface Swing {
  fit: SteadyFit;
  loop: Loop | null;
  /** Faults of the command that are only the work of a driven loop's controller. */
  explained: WarningCode[];
}

/** A triangle wave, the nearest of the usual waves to a sinusoid, leaves 0.12 unexplained. */
const OTHER_WAVE = 0.1;

/** A multisine with one strong line passes for a distorted sinusoid, but drives several lines. */
function hasSeveralLines({ steady, drive }: SteadyFit): boolean {
  if (drive.unexplained < OTHER_WAVE || hasFlatTops(steady.input, drive.amplitude)) return false;
  return (findLines(steady)?.bins.length ?? 0) > 1;
}

/** A controller's derivative can bury a driven loop's sinusoid in noise. The outputs still show it. */
function buriedSwing(recording: Recording): Swing | null {
  for (const output of recording.outputs) {
    const drive = findDrive(recording.timeS, output);
    const fit = drive && fitSteadyPart(recording, drive);
    const loop = fit && findSwingingLoop(fit);
    if (loop) return { fit, loop, explained: ['distorted-command', 'clipped-command'] };
  }
  return null;
}

/** Null if the trial's input is to be taken as something other than one sinusoid. */
export function findSwing(whole: Recording, piece: Piece, rig: Rig, stated: Stated): Swing | null {
  const recording = slice(whole, piece.driven);
  if (!piece.drive) return rig.openLoop ? buriedSwing(recording) : null;
  const isStated = stated.frequencyHz !== undefined;
  const isSteps = (): boolean => isTwoLevel(recording.input) || (!isStated && holdsLevels(recording.input));
  if (piece.drive.unexplained > OTHER_WAVE && isSteps()) return null;
  const fit = fitSteadyPart(recording, piece.drive);
  const isClean = fit.drive.unexplained <= CLEAN;
  // A robot under feedback can rock almost periodically. That is not a response to a drive.
  if (!rig.openLoop && !isStated && !isClean) return null;
  // A clean sinusoid at the frequency that the board stated comes from outside any loop.
  const isAsStated = isClean && Math.abs((stated.frequencyHz ?? 0) / fit.frequencyHz - 1) < 0.01;
  const loop = isAsStated ? null : findSwingingLoop(fit);
  if (!loop && !isStated && hasSeveralLines(fit)) return null;
  return { fit, loop, explained: loop ? ['distorted-command'] : [] };
}
