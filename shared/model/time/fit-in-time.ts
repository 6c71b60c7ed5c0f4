import { filledIn, isCoarse } from './between-rows';
import { countOf, powerOf } from './bins';
import { isBeyondRecord, soleSlopeOf } from './experiment';
import { delayIndex, timeConstantOf } from './family';
import { closest, errorsAt, isTerm, type Problem, solved, sumOfSquares } from './problem';
import { type Quality, qualityOf, withoutWildBins } from './quality';
import { estimated, type Linearised, linearised } from './uncertainty';
import { whitenerOf } from './whiten';

export interface TimeFit extends Problem {
  sigmas: number[];
  quality: Quality;
  /** The Bayesian information criterion. Lower is better supported. */
  score: number;
}

/** No output is taken to be known better than this share of itself. */
const LEAST_ERROR = 1e-5;
/** A term is kept if it is this many standard errors from 0, and this share of the largest input. */
const CALLED_FOR = { sigmas: 3, share: 0.001 };
/** A dropped term is taken to be truly 0 if its standard error is under this share of the largest input. */
const SURELY_ABSENT = 0.005;
/** An unknown starting state is believed only if it leaves less than this share of a settled one's squared error. */
const UNSETTLED = 0.7;

function reweighted(problem: Problem, errors = errorsAt(problem)): Problem {
  const count = countOf(problem.binned);
  const leastSigma = LEAST_ERROR * Math.sqrt(powerOf(problem.binned) / count);
  return { ...problem, whitener: whitenerOf(errors, count, leastSigma) };
}

function withBetterStart(problem: Problem): Problem {
  if (!problem.binned.some(({ stretch }) => stretch.stepped)) return problem;
  const other = solved({ ...problem, settled: !problem.settled }, 1e-3);
  const [settled, free] = problem.settled ? [problem, other] : [other, problem];
  return sumOfSquares(errorsAt(free)) < UNSETTLED * sumOfSquares(errorsAt(settled)) ? free : settled;
}

/** Whether a coarsely logged sinusoid was held from row to row, or moved on between them, only the output can tell. */
function withBetterInput(problem: Problem): Problem {
  if (!problem.binned.some(({ stretch }) => isCoarse(stretch))) return problem;
  const binned = problem.binned.map((own) => ({ ...own, stretch: filledIn(own.stretch) }));
  return closest([problem, { ...problem, binned }].map((own) => solved(own, 1e-3)));
}

/** From the last term back, so that of terms that cannot be told apart it is friction that stays. */
function needlessTerms({ family, values, peakInput }: Problem, near: Linearised): number[] {
  const dropped: number[] = [];
  for (let k = values.length - 1; isTerm(family, k); k--) {
    const now = estimated(near, dropped);
    const size = family.parameters[k].key === 'offset' ? Math.abs(now.values[k]) : now.values[k];
    if (!(size > Math.max(CALLED_FOR.sigmas * now.sigmas[k], CALLED_FOR.share * peakInput))) dropped.push(k);
  }
  return dropped;
}

/** A term that is 0 only for want of data may be anything, so the other values' errors allow for it. */
function sigmasOf(near: Linearised, dropped: number[], peakInput: number): number[] {
  const { sigmas: allFree } = estimated(near, []);
  const absent = dropped.filter((k) => allFree[k] < SURELY_ABSENT * peakInput);
  return estimated(near, absent).sigmas.map((sigma, k) => (absent.includes(k) ? allFree[k] : sigma));
}

/** The rms error of a value at one end of a span, when the truth may be anywhere in it. */
export const sigmaOfSpan = (span: number): number => Math.abs(span) / Math.sqrt(3);

/** What the experiment cannot show, however sharp the minimum looks. */
function leastSigmas({ family, values, binned }: Problem): number[] {
  const stretches = binned.map(({ stretch }) => stretch);
  const isUnseen = isBeyondRecord(timeConstantOf(family, values), stretches);
  const [slope, delay] = [soleSlopeOf(stretches), delayIndex(family)];
  // A ramp shows only how late the output starts. Any share of that may be delay, and the rest friction.
  const [friction = 0, deadBand = 0] = values.slice(delay + 1);
  const lateS = slope ? values[delay] + (friction + deadBand) / slope : 0;
  return values.map((value, k) => {
    if (k < delay) return isUnseen ? Math.abs(value) : 0;
    return sigmaOfSpan(k === delay ? lateS : slope * lateS);
  });
}

/**
 * Least squares from a start near the answer. It is done again with the errors whitened, so that a slow
 * wander, or a disturbance that a controller answered, counts for as little as it should.
 */
export function fitInTime(start: Problem): TimeFit {
  const plain = withBetterInput(withBetterStart(solved(start, 1e-2)));
  const cleaned = withoutWildBins(plain, errorsAt(plain));
  const full = reweighted(solved(reweighted(cleaned), 1e-3));
  const near = linearised(full);
  const dropped = needlessTerms(full, near);
  const fit = dropped.length ? solved({ ...full, dropped }, 1e-3) : full;
  const count = fit.binned.reduce((sum, { measured }) => sum + measured.length, 0);
  const { sigma } = reweighted(fit).whitener.slice(-1)[0];
  const least = leastSigmas(fit);
  return {
    ...fit,
    sigmas: sigmasOf(near, dropped, fit.peakInput).map((sigma, k) => Math.max(sigma, least[k])),
    quality: qualityOf(fit),
    score: 2 * count * Math.log(sigma) + (fit.values.length - dropped.length) * Math.log(count),
  };
}
