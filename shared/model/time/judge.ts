import { STUCK_ADVICE } from '../../common/experiment';
import { Z_95 } from '../../common/run';
import { percent, significant } from '../../common/text';
import type { Verdict } from '../../common/verdict';
import { dot, mean, spread } from '../../maths/statistics';
import { isUnstable } from '../transfer-function';
import { hasOneStepSize, isBeyondRecord, isLongLag, soleSlopeOf } from './experiment';
import { delayIndex, timeConstantOf } from './family';
import type { TimeFit } from './fit-in-time';
import { errorsAt, isTerm, sumOfSquares } from './problem';

/** An error beyond the noise of less than this is harmless, and of more than `POOR` is poor. */
const [HARMLESS, POOR] = [0.01, 0.2];
/** An error beyond the noise is well above it, and far above it, from this many times the noise. */
const [ABOVE_NOISE, FAR_ABOVE_NOISE] = [1.2, 10];
/** An error of less than this may be the search's own, where the data have no noise. */
export const LEAST_EXCESS = 0.0005;
/** A term is known if its interval is within this share of the largest input. */
const KNOWN_TERM = 0.05;
/** A share of the output's variance. */
const UNEXPLAINED = 0.8;
const SILENT = `The output does not answer the input, and shows only noise. ${STUCK_ADVICE}`;
const ONE_STEP_SIZE =
  'If the rig has friction or a dead band, the gain holds at this size of step only. A step of a second size would tell.';

/** Whether no gain can be made out, and the model does little better than the output's mean would. */
function isSilent(fit: TimeFit): boolean {
  if (Z_95 * fit.sigmas[0] < Math.abs(fit.values[0])) return false;
  const aboutMean = fit.binned.reduce(
    (sum, { measured }) => sum + measured.length * spread(measured) ** 2,
    0,
  );
  return sumOfSquares(errorsAt(fit)) > UNEXPLAINED * aboutMean && fit.quality.excess < fit.quality.noise;
}

const missesFar = ({ quality }: TimeFit): boolean => !(quality.excess < Math.max(POOR, quality.noise / 2));

export const isPoor = (fit: TimeFit): boolean => missesFar(fit) || isSilent(fit);

export function isIncomplete({ quality: { excess, noise }, family, values, binned }: TimeFit): boolean {
  if (!(excess < Math.max(HARMLESS, ABOVE_NOISE * noise))) return true;
  // A long lag smooths away whatever the model lacks, so there a small error is not a harmless one.
  const stretches = binned.map(({ stretch }) => stretch);
  return (
    excess > Math.max(LEAST_EXCESS, FAR_ABOVE_NOISE * noise) &&
    isLongLag(timeConstantOf(family, values), stretches)
  );
}

/**
 * What a model lacks does not average out, and may as well have gone into its values. So each interval
 * of an incomplete one also spans the change of that value which would alone cause such an error.
 */
export function sigmasOf(fit: TimeFit, lagS: number): number[] {
  const { family, values, sigmas, quality, binned } = fit;
  if (!isIncomplete(fit)) return sigmas;
  const amplitude = Math.sqrt(
    2 * mean(binned.map(({ stretch: { input } }) => dot(input, input) / input.length)),
  );
  return sigmas.map((sigma, k) => {
    const scale = isTerm(family, k) ? amplitude : k === delayIndex(family) ? lagS / 2 : Math.abs(values[k]);
    return Math.hypot(sigma, quality.excess * scale);
  });
}

/** For each value, whether the data tell it from zero and from twice itself, or show that it is small. */
export function determinedOf({ family, values, peakInput, yardstick }: TimeFit, sigmas: number[]): boolean[] {
  return values.map((value, k) => {
    const small = isTerm(family, k)
      ? KNOWN_TERM * peakInput
      : k === delayIndex(family)
        ? 2 * yardstick.binS
        : 0;
    return Z_95 * sigmas[k] < Math.max(Math.abs(value), small);
  });
}

const listed = (labels: string[]): string => labels.join(', ').replace(/, (?!.*, )/, ' and ');

/** For the values that the data leave open: which they are, and the experiment that would settle them. */
function openQuestions(fit: TimeFit): string[] {
  const { family, values, sigmas, peakInput, binned } = fit;
  const determined = determinedOf(fit, sigmas);
  const labels = (isOpen: (k: number) => boolean): string[] =>
    family.parameters.filter((_, k) => isOpen(k)).map(({ label }) => label);
  const terms = labels((k) => isTerm(family, k) && !(Z_95 * sigmas[k] < KNOWN_TERM * peakInput));
  const stretches = binned.map(({ stretch }) => stretch);
  const isRampLate = soleSlopeOf(stretches) > 0 && !determined[delayIndex(family)];
  const others = labels((k) => k < delayIndex(family) + Number(!isRampLate) && !determined[k]);
  const isGainOpen = terms.length > 0 && Z_95 * sigmas[0] > 2 * KNOWN_TERM * Math.abs(values[0]);
  const [small, large] = [0.4, 1].map((share) => significant(share * peakInput, 2));
  const isOneTone = binned.every(
    ({ stretch }) => stretch.frequencyHz && stretch.frequencyHz === binned[0].stretch.frequencyHz,
  );
  const remedy = isBeyondRecord(timeConstantOf(family, values), stretches)
    ? 'The time constant is far longer than the record. Record a step until the response has settled.'
    : isOneTone
      ? 'Measure at more frequencies, or record a step.'
      : 'Record a larger step, with rows from before it until the response has settled, and ten or more during its rise.';
  const inseparable = [...(isGainOpen ? ['gain'] : []), ...terms];
  return [
    isRampLate &&
      'One ramp cannot separate the delay from friction or a dead band, as each makes the output start late. Add a step, or a ramp of another slope.',
    terms.length > 0 &&
      `These data cannot ${inseparable.length > 1 ? 'separate' : 'show'} the ${listed(inseparable)}. Record steps of two sizes in both directions, such as ±${small} and ±${large}, with a return to 0 after each.`,
    others.length > 0 && `The ${listed(others)} cannot be told from these data. ${remedy}`,
  ].filter((text) => text !== false);
}

/** What is wrong with a fit in time. `better` names a form that the data support better, if one does. */
export function judge(fit: TimeFit, better: string | false): { verdict: Verdict; warnings: string[] } {
  const [error, noise] = [fit.quality.error, fit.quality.noise].map(percent);
  const silent = isSilent(fit);
  const poor = silent || missesFar(fit);
  // No experiment would help a form that is wrong.
  const open = poor ? [] : openQuestions(fit);
  const misses = `it misses the output by ${error} rms, where the sensor's noise explains ${noise}`;
  const findings: (Verdict & { text: string })[] = [
    silent && { tone: 'bad' as const, headline: 'No response', text: SILENT, advice: SILENT },
    poor &&
      !silent && {
        tone: 'bad' as const,
        headline: `Poor fit, ${error}`,
        text: `The fit is poor: ${misses}. Do not rely on it.`,
        advice: better || 'Do not rely on it. Compare measured and simulated to see what it lacks.',
      },
    !poor &&
      isIncomplete(fit) && {
        tone: 'doubt' as const,
        headline: `Incomplete model, ${error}`,
        text: `The model is incomplete: ${misses}. The rig does something that this form lacks, such as backlash, sticking or a limit. The intervals are widened to allow for that.`,
        advice: better || "It misses by well more than the sensor's noise. Compare measured and simulated.",
      },
    ...open.map((text) => ({ tone: 'doubt' as const, headline: 'Not fully determined', text, advice: text })),
    isUnstable(fit.family.transferFunction(fit.values)) && {
      tone: 'doubt' as const,
      headline: 'Unstable model',
      text: 'This model has a pole in the right half plane, so it is unstable by itself.',
      advice: 'If the rig is stable, try another form.',
    },
  ].filter((finding) => finding !== false);
  const [worst] = findings;
  // It is no fault of the fit, as a heater has no friction. The form that has friction raises its own question.
  const oneSize =
    fit.family.name !== 'motor-friction' && hasOneStepSize(fit.binned.map(({ stretch }) => stretch))
      ? [ONE_STEP_SIZE]
      : [];
  return {
    verdict: worst
      ? { tone: worst.tone, headline: worst.headline, advice: worst.advice }
      : {
          tone: 'good',
          headline: `Good fit, ${error}`,
          ...(oneSize.length > 0 && { advice: ONE_STEP_SIZE }),
        },
    warnings: [...findings.map(({ text }) => text), ...(better ? [better] : []), ...oneSize],
  };
}
