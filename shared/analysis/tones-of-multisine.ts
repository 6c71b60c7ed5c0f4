import { type CurvePoint, markedPoints, type Run, type Trial } from '../common/run';

/** A tone is asked for in hundredths of a hertz, which on a slow rig may be too far from a line to speak for it. */
export function isSameHz(a: number, b: number): boolean {
  return Math.abs(a - b) < Math.min(0.0051 + 0.0002 * a, 0.025 * a);
}

/** Each output's point at one frequency of a trial's curves. */
export function curvePointsAt({ curves = [] }: Trial, hz: number): (CurvePoint | undefined)[] {
  return curves.map((curve) => markedPoints(curve).find((point) => isSameHz(point.frequencyHz, hz)));
}

/** About an offset that kept every wheel turning one way, friction is a constant and has no part in the response. */
export function isFrictionFree({ experiment, warnings }: Trial): boolean {
  const hasOffset = (experiment?.kind === 'multi' || experiment?.kind === 'tone') && experiment.level !== 0;
  return hasOffset && !warnings.some(({ code }) => code === 'stalled');
}

/** With friction in it, a multisine's response depends on its amplitude, and a tone would measure another. */
export function isRefinable(trial: Trial): boolean {
  return trial.experiment?.kind === 'multi' && !!trial.curves && !trial.cutOff && isFrictionFree(trial);
}

/** The multisine that a tone measures again: the last before it, if that had its offset and its frequency. */
export function multisineOf({ trials }: Run, tone: Trial): Trial | undefined {
  const { experiment, frequencyHz } = tone;
  if (experiment?.kind !== 'tone' || frequencyHz === null) return undefined;
  const before = trials.slice(0, Math.max(0, trials.indexOf(tone))).findLast(isRefinable);
  const hasItsLevel = before?.experiment?.kind === 'multi' && before.experiment.level === experiment.level;
  return hasItsLevel && curvePointsAt(before, frequencyHz).some(Boolean) ? before : undefined;
}

/** The tones that have measured one of a multisine's frequencies again. */
export function tonesAt(run: Run, multisine: Trial, hz: number): Trial[] {
  if (!isRefinable(multisine)) return [];
  return run.trials.filter(
    (tone) => isSameHz(tone.frequencyHz ?? -1, hz) && multisineOf(run, tone) === multisine,
  );
}
