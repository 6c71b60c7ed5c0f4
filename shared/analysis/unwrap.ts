import { type Run, type SinusoidTrial, sinusoidTrials } from '../common/run';
import { significant } from '../common/text';
import type { Warning } from '../common/warnings';
import { nearestTurn } from '../maths/complex';
import { delayDegPerHz, excessDeg, isPeaking, type Knot, trendDegPerHz } from './lag-trend';
import { curvePointsAt, multisineOf } from './tones-of-multisine';

/** A lag this uncertain would lead all later ones astray, so none is unwrapped against it. */
const UNRELIABLE_SIGMA_DEG = 30;
/** A lag this far from where it was expected could as well have gone the other way round. */
const AMBIGUOUS_STEP_DEG = 135;
/** A turn that only the trend calls for is believed if the lag is this close to it, and it reaches no further. */
const CONFIRMED = { withinDeg: 60, spansAhead: 4 };
/** Closer frequencies than this ratio give a slope that is mostly noise. */
const KNOT_SPACING = 1.1;
/** A well-damped pair of poles changes the slope by 2. One that changes it by more turns the lag by most of 180 degrees. */
const RESONANCE = { slopeChange: 3, leapDeg: 150, withinDeg: 45 };
const WIDEST_FIRST_STEP = 2.05;

/** Without its frequency and magnitude, a lag is only brought near the one before. */
type Lag = Pick<Knot, 'phaseLagDeg' | 'phaseSigmaDeg'> & Partial<Knot>;

function isKnot(lag: Lag): lag is Knot {
  return lag.frequencyHz !== undefined && lag.magnitude !== undefined;
}

/** `near` its neighbour; a `leap` from it that the trend foretold; or in `doubt`. */
type Step = 'near' | 'leap' | 'doubt';

/** The leap of lag into this one that a sharp peak of the magnitudes calls for, or a notch the other way. Else 0. */
function bendAt(lags: Lag[], index: number): number {
  const around = lags.slice(Math.max(0, index - 2), index + 2).filter(isKnot);
  const stepOf = (k: number): number => around[k + 1].frequencyHz / around[k].frequencyHz;
  if (around.length < 4 || [0, 1, 2].some((k) => stepOf(k) < 1.001) || stepOf(1) > WIDEST_FIRST_STEP)
    return 0;
  const [before, after] = [0, 2].map(
    (k) => Math.log(around[k + 1].magnitude / around[k].magnitude) / Math.log(stepOf(k)),
  );
  return Math.abs(before - after) > RESONANCE.slopeChange ? Math.sign(before - after) * RESONANCE.leapDeg : 0;
}

/** Moves a lag by whole turns to where the anchor below it, and the trend of the knots, put it. */
function settle(lag: Lag, anchor: Lag, knots: Knot[], bendDeg: number): Step {
  const last = knots.at(-1);
  const hasTrend = last && isKnot(anchor) && isKnot(lag) && lag.frequencyHz > last.frequencyHz;
  const stepHz = hasTrend ? lag.frequencyHz - anchor.frequencyHz : 0;
  const expectedDeg = anchor.phaseLagDeg + (hasTrend ? stepHz * trendDegPerHz([...knots, lag]) : 0);
  const bentDeg = nearestTurn(lag.phaseLagDeg, expectedDeg + bendDeg);
  if (bendDeg && Math.abs(bentDeg - expectedDeg - bendDeg) < RESONANCE.withinDeg) {
    lag.phaseLagDeg = bentDeg;
    return 'near';
  }
  // A trend that reaches too far can raise a doubt, but adds no turn.
  const isFounded = hasTrend && stepHz <= CONFIRMED.spansAhead * (last.frequencyHz - knots[0].frequencyHz);
  lag.phaseLagDeg = nearestTurn(lag.phaseLagDeg, isFounded ? expectedDeg : anchor.phaseLagDeg);
  const [stepDeg, missDeg] = [lag.phaseLagDeg - anchor.phaseLagDeg, Math.abs(lag.phaseLagDeg - expectedDeg)];
  if (Math.abs(stepDeg) > AMBIGUOUS_STEP_DEG)
    return isFounded && missDeg <= CONFIRMED.withinDeg ? 'leap' : 'doubt';
  return missDeg > (isFounded || stepDeg < 0 ? AMBIGUOUS_STEP_DEG : 180) ? 'doubt' : 'near';
}

/** The whole turns by which the lowest frequency already lags, as the trend shows when followed down to zero. */
function missingTurns(knots: Knot[]): { turns: number; isSure: boolean } {
  const last = knots.length - 1;
  // Over a wide first step, the magnitudes say too little of the first knot's own lag.
  if (last < 1 || knots[1].frequencyHz > WIDEST_FIRST_STEP * knots[0].frequencyHz)
    return { turns: 0, isSure: true };
  const slopes = [
    delayDegPerHz(knots, 0, last),
    delayDegPerHz(knots, 0, 1),
    delayDegPerHz(knots, last - 1, last),
  ];
  const delayDeg = Math.min(...slopes) * knots[0].frequencyHz;
  const atZeroDeg = excessDeg(knots, 0) - delayDeg;
  // At zero frequency nothing is left but the half turn of a reversed sensor.
  const turns = delayDeg > 45 && !isPeaking(knots, 1) ? Math.max(0, Math.ceil((-90 - atZeroDeg) / 360)) : 0;
  return {
    turns,
    isSure: turns === 0 || (last > 1 && Math.abs(atZeroDeg + 360 * turns) < CONFIRMED.withinDeg),
  };
}

/**
 * Unwraps in place lags given in order of frequency, each against the trend of those below it. The first is in
 * [-90, 270) unless the trend says otherwise. Returns the index of the first whose turns are in doubt, or -1.
 */
export function unwrapLags(lags: Lag[]): number {
  const knots: Knot[] = [];
  let anchor: Lag | null = null;
  let doubtful = -1;
  let before: Step = 'near';
  let isAstray = false;
  for (const [index, lag] of lags.entries()) {
    if (!anchor) lag.phaseLagDeg = nearestTurn(lag.phaseLagDeg, 90);
    const step: Step = anchor ? settle(lag, anchor, isAstray ? [] : knots, bendAt(lags, index)) : 'near';
    if ((lag.phaseSigmaDeg ?? 0) > UNRELIABLE_SIGMA_DEG) continue;
    // After two leaps in a row, the turns rest on a trend that itself rests on assumed turns.
    if (doubtful < 0 && (step === 'doubt' || (step === 'leap' && before === 'leap'))) doubtful = index;
    const isSpaced = isKnot(lag) && lag.frequencyHz >= KNOT_SPACING * (knots.at(-1)?.frequencyHz ?? 0);
    // A doubtful second knot still says whether the first is in doubt too.
    if (isSpaced && !isAstray && (step !== 'doubt' || knots.length < 2)) knots.push(lag);
    isAstray ||= step === 'doubt';
    [anchor, before] = [lag, step];
  }
  const { turns, isSure } = missingTurns(knots);
  if (!isAstray) for (const lag of lags) lag.phaseLagDeg += 360 * turns;
  return isSure ? doubtful : 0;
}

export function ambiguousLagFlag(name: string, fromHz: number): Warning {
  const message =
    `The lag of ${name} may be off by whole turns from ${significant(fromHz, 6)} Hz up. ` +
    'Measure at closer frequencies, and at lower ones.';
  return { code: 'lag-ambiguous', message };
}

/** A tone that refines a multisine has few neighbours, and takes its turns from that. False for any other trial. */
function followsMultisine(run: Run, tone: SinusoidTrial): boolean {
  const multisine = multisineOf(run, tone);
  for (const [k, known] of (multisine ? curvePointsAt(multisine, tone.frequencyHz) : []).entries()) {
    if (known) tone.outputs[k].phaseLagDeg = nearestTurn(tone.outputs[k].phaseLagDeg, known.phaseLagDeg);
  }
  return !!multisine;
}

/** A copy of the run with each output's lags unwrapped along frequency. */
export function unwrapRun(run: Run): Run {
  const trials = run.trials.map((trial) => ({
    ...trial,
    outputs: trial.outputs.map((output) => ({ ...output })),
  }));
  const copy = { ...run, trials };
  const ordered = sinusoidTrials(copy)
    .filter((trial) => !followsMultisine(copy, trial))
    .sort((a, b) => a.frequencyHz - b.frequencyHz);
  run.outputNames.forEach((name, index) => {
    const lags = ordered.map(({ frequencyHz, outputs }) => ({ ...outputs[index], frequencyHz }));
    const first = unwrapLags(lags);
    ordered.forEach((trial, k) => {
      trial.outputs[index].phaseLagDeg = lags[k].phaseLagDeg;
    });
    if (first < 0) return;
    const flag = ambiguousLagFlag(name, ordered[first].frequencyHz);
    for (const trial of ordered.slice(first)) {
      trial.warnings = [...trial.warnings, flag];
      trial.flagged = true;
    }
  });
  return { ...run, trials };
}
