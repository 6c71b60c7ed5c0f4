import { type CurvePoint, markedPoints, type Run, type Trial } from '../common/run';

/** A tone is asked for in hundredths of a hertz. */
export function isSameHz(a: number, b: number): boolean {
  return Math.abs(a - b) < 0.0051 + 0.002 * a;
}

/** Each output's point at one frequency of a trial's curves. */
export function curvePointsAt({ curves = [] }: Trial, hz: number): (CurvePoint | undefined)[] {
  return curves.map((curve) => markedPoints(curve).find((point) => isSameHz(point.frequencyHz, hz)));
}

export function isWholeMultisine({ experiment, curves, cutOff }: Trial): boolean {
  return experiment?.kind === 'multi' && !!curves && !cutOff;
}

/** The multisine that a tone measures again: the last before it, if that had its offset and its frequency. */
export function multisineOf({ trials }: Run, tone: Trial): Trial | undefined {
  const { experiment, frequencyHz } = tone;
  if (experiment?.kind !== 'tone' || frequencyHz === null) return undefined;
  const before = trials.slice(0, Math.max(0, trials.indexOf(tone))).findLast(isWholeMultisine);
  const hasItsLevel = before?.experiment?.kind === 'multi' && before.experiment.level === experiment.level;
  return hasItsLevel && curvePointsAt(before, frequencyHz).some(Boolean) ? before : undefined;
}

/** The tones that have measured one of a multisine's frequencies again. */
export function tonesAt(run: Run, multisine: Trial, hz: number): Trial[] {
  if (!isWholeMultisine(multisine)) return [];
  return run.trials.filter(
    (tone) => isSameHz(tone.frequencyHz ?? -1, hz) && multisineOf(run, tone) === multisine,
  );
}
