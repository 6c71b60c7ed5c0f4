import type { Point } from '../analysis/compare/points';
import { Z_95 } from '../common/run';
import { percent } from '../common/text';
import type { Verdict } from '../common/verdict';
import { abs } from '../maths/complex';
import { nonzeroRoots } from '../maths/polynomial';
import type { Fit } from './fit';
import { isUnstable } from './transfer-function';

/** A misfit, beyond the noise, of more than this is poor; of more than `NOTICEABLE`, worth a word. */
const [POOR, NOTICEABLE] = [0.05, 0.005];
/** A real misfit below this, as from a little friction, is less than two like motors differ by. The fit is still good. */
const HARMLESS = 0.02;
/** Points that scatter by more than this cannot vouch for a model. */
const NOISY = 0.15;
/** A lead in the information criterion of this much is strong evidence. */
export const DECISIVE = 10;
/** A delay that is known to this much phase at the highest frequency is known, even if it is zero. */
const KNOWN_PHASE_RAD = 0.1;
/** A form whose parameters mean something is worth this many times the error of one whose do not. */
const WORTH_OF_MEANING = 1.5;

const excessOf = (fit: Fit): number => Math.SQRT2 * fit.excessError;
const missesPoints = (fit: Fit): boolean => fit.misfits && excessOf(fit) > NOTICEABLE;

/** For each parameter, whether the data tell it from zero and from twice its value. */
export function determinedOf({ values, sigmas }: Fit, points: Point[]): boolean[] {
  const knownDelayS = KNOWN_PHASE_RAD / (2 * Math.PI * points[points.length - 1].frequencyHz);
  return values.map(
    (value, k) => Z_95 * sigmas[k] < Math.max(Math.abs(value), k === values.length - 1 ? knownDelayS : 0),
  );
}

export function isPoor(fit: Fit, points: Point[]): boolean {
  return excessOf(fit) > POOR && (fit.misfits || points.some((point) => point.relativeSigma === 0));
}

/** Whether the points are about as content with a form that has less freedom. */
export function doesAsWell(simpler: Fit, fit: Fit): boolean {
  return (
    simpler.score - fit.score <= DECISIVE ||
    simpler.excessError <= WORTH_OF_MEANING * fit.excessError ||
    excessOf(simpler) <= (isUnstable(fit.transferFunction) ? HARMLESS : NOTICEABLE)
  );
}

/** Of fits in order of support: the simplest that does as well as any, and whose parameters the data determine. */
export function bestSupported(fits: Fit[], points: Point[]): Fit | undefined {
  const [best] = fits;
  // Bare coefficients say less than a gain and a time constant, so they must gain more.
  const tolerated = best?.form.name === 'general' ? HARMLESS : NOTICEABLE;
  const asGood = (fit: Fit): boolean => fit.score - best.score <= DECISIVE || excessOf(fit) <= tolerated;
  const meaningful = fits.filter(
    (fit) => !isUnstable(fit.transferFunction) && determinedOf(fit, points).slice(0, -1).every(Boolean),
  );
  const simplest = (some: Fit[]): Fit | undefined =>
    some.filter(asGood).sort((a, b) => a.values.length - b.values.length)[0];
  return (
    simplest(meaningful) ??
    meaningful.find((fit) => fit.excessError <= WORTH_OF_MEANING * best.excessError) ??
    simplest(fits)
  );
}

/** The slowest pole, but for those so far below the points that they act as integrators. */
export function cornerHzOf(fit: Fit, points: Point[]): number | null {
  const isGeneral = fit.form.name === 'general';
  if (!isGeneral && !determinedOf(fit, points).slice(1, -1).every(Boolean)) return null;
  const cornersHz = nonzeroRoots(fit.transferFunction.denominator)
    .map((pole) => abs(pole) / (2 * Math.PI))
    .filter(
      (hz) =>
        !isGeneral || (hz > points[0].frequencyHz / 3 && hz < 3 * points[points.length - 1].frequencyHz),
    );
  return cornersHz.length ? Math.min(...cornersHz) : null;
}

/** What is wrong with a fit, given the form that would be chosen in its place. */
export function judge(fit: Fit, best: Fit, points: Point[]): { verdict: Verdict; warnings: string[] } {
  const determined = determinedOf(fit, points);
  const unknown = fit.form.parameters.filter((_, k) => !determined[k]).map(({ label }) => label);
  const [poor, error] = [isPoor(fit, points), percent(fit.rmsError)];
  const isBeaten = fit.score - best.score > DECISIVE;
  const better = isBeaten && `The data support the ${best.form.name} form better.`;
  const unstable =
    isUnstable(fit.transferFunction) &&
    'This model has a pole in the right half plane, so it is unstable by itself.';
  const warnings = [
    poor && `The fit is poor: the model misses the points by ${error} rms. Do not rely on it.`,
    !poor &&
      missesPoints(fit) &&
      `The model misses the points by ${percent(excessOf(fit))} more than their noise explains. If the residuals show ` +
        'a trend, the intervals are too narrow.',
    better,
    unstable,
    ...unknown.map((label) => `The ${label} cannot be told from these data.`),
  ].filter((warning) => warning !== false);

  const verdictOf = (): Verdict => {
    const doubt = (headline: string, advice: string): Verdict => ({
      tone: 'doubt',
      headline,
      advice: better || advice,
    });
    if (poor)
      return {
        tone: 'bad',
        headline: `Poor fit, ${error}`,
        advice: better || 'Do not rely on it. Try more poles or zeros.',
      };
    if (unknown.length > 0)
      return doubt('Not fully determined', `Measure a wider band to find ${unknown.join(', ')}.`);
    if (unstable) return doubt('Unstable model', 'If the rig is stable, try another form.');
    if (fit.misfits && excessOf(fit) > HARMLESS)
      return doubt(`Fair fit, ${error}`, 'It misses by more than the noise. See the residuals.');
    if (fit.rmsError > NOISY)
      return doubt(`Noisy points, ${error}`, 'Measure with a larger amplitude, or for longer.');
    return { tone: 'good', headline: `Good fit, ${error}` };
  };
  return { verdict: verdictOf(), warnings };
}
