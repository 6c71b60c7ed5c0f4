import { COUNTS_PER_COMMAND } from '../common/course';
import { type CurvePoint, RADIANS_PER_COMMAND, type Run, sinusoidTrials } from '../common/run';
import type { Warning } from '../common/warnings';
import { DEG_PER_RAD, nearestTurn } from '../maths/complex';
import { mean, thinned } from '../maths/statistics';

type Point = Omit<CurvePoint, 'coherence'>;

const SOUND_SIGMA_DEG = 15;
const SOUND_COHERENCE = 0.8;
const MOST_POINTS = 32;
/** A delay can mimic a reversal at any one frequency, so none is blamed that a delay up to this explains. */
const LONGEST_DELAY_S = 0.3;
/** From 1 ms to 4 s. */
const TIME_CONSTANTS_S = Array.from({ length: 25 }, (_, k) => 0.001 * Math.SQRT2 ** k);
/** Root mean square, of log magnitude and radians together. Friction and backlash stay well within it. */
const MOTOR_MISFIT = 0.5;
const WHEEL_NAME = /left|right|wheel/i;

function soundPoints(run: Run, index: number): Point[] {
  const tones = sinusoidTrials(run).map(({ frequencyHz, outputs }) => ({ ...outputs[index], frequencyHz }));
  const curves = run.trials.flatMap((trial) => trial.curves?.[index]?.points ?? []);
  return [...tones, ...curves.filter(({ coherence }) => coherence >= SOUND_COHERENCE)]
    .filter(({ magnitude, phaseSigmaDeg }) => magnitude > 0 && (phaseSigmaDeg ?? 0) <= SOUND_SIGMA_DEG)
    .sort((a, b) => a.frequencyHz - b.frequencyHz);
}

/**
 * The shortest delay with which the angle of some motor, K / (s (tau s + 1)), gives these points once
 * `extraLagDeg` is added to its lag. Infinity if none does.
 */
function delayAsMotorS(all: Point[], extraLagDeg: number): number {
  const points = thinned(all, MOST_POINTS);
  const motors = TIME_CONSTANTS_S.map((tauS) => {
    const omegaTaus = points.map(({ frequencyHz }) => 2 * Math.PI * frequencyHz * tauS);
    const logGains = points.map((p, i) =>
      Math.log(p.magnitude * p.frequencyHz * Math.hypot(1, omegaTaus[i])),
    );
    const logGain = mean(logGains);
    return {
      gainVariance: mean(logGains.map((own) => (own - logGain) ** 2)),
      lagsDeg: omegaTaus.map((omegaTau) => 90 + extraLagDeg + Math.atan(omegaTau) * DEG_PER_RAD),
    };
  });
  // Each step adds 10 degrees at the highest frequency, unless that would take thousands of steps.
  const stepS = Math.max(1 / (36 * points[points.length - 1].frequencyHz), LONGEST_DELAY_S / 1000);
  for (let delayS = 0; delayS <= LONGEST_DELAY_S; delayS += stepS) {
    const fits = motors.some(({ gainVariance, lagsDeg }) => {
      const errorsDeg = points.map((p, i) =>
        nearestTurn(p.phaseLagDeg - lagsDeg[i] - 360 * p.frequencyHz * delayS, 0),
      );
      return gainVariance + mean(errorsDeg.map((deg) => (deg / DEG_PER_RAD) ** 2)) < MOTOR_MISFIT ** 2;
    });
    if (fits) return delayS;
  }
  return Number.POSITIVE_INFINITY;
}

/** An angle falls at least as 1 / f. A speed, whose lag can pass for a reversed angle's, does not. */
function fallsAsAnAngle(points: Point[]): boolean {
  const [first, last] = [points[0], points[points.length - 1]];
  const span = last.frequencyHz / first.frequencyHz;
  return span > 1.2 && first.magnitude / last.magnitude > span ** 0.9;
}

/** Whether two outputs move about as far as each other, and against each other, at nearly all frequencies. */
function areOpposed(first: Point[], second: Point[]): boolean {
  const byFrequency = new Map(second.map((point) => [point.frequencyHz, point]));
  const verdicts = first.flatMap(({ frequencyHz, magnitude, phaseLagDeg }) => {
    const other = byFrequency.get(frequencyHz);
    if (!other) return [];
    const apartDeg = Math.abs(nearestTurn(phaseLagDeg - other.phaseLagDeg, 0));
    return Number(apartDeg > 135 && Math.abs(Math.log2(magnitude / other.magnitude)) < 1);
  });
  return mean(verdicts) > 0.8;
}

/** Of two opposed wheels, the one that needs the longer delay to pass for a motor, or else looks less like one. */
function lessLikeAMotor(pair: Point[][]): number {
  const [first, second] = pair.map((points) => delayAsMotorS(points, 0));
  if (first !== second) return first > second ? 0 : 1;
  // Without a delay, a motor's angle lags by 90 to 180 degrees.
  return Math.abs(nearestTurn(pair[0][0].phaseLagDeg - 135, 0)) > 90 ? 0 : 1;
}

/** The indices of the wheels whose count falls when the command drives them forward. Lags may be wrapped. */
export function backwardOutputs(run: Run): number[] {
  // Other rigs may invert by design.
  const countsTurns =
    (!!run.countsPerTurn && run.magnitudeUnit.startsWith('rad per')) ||
    [RADIANS_PER_COMMAND, COUNTS_PER_COMMAND].includes(run.magnitudeUnit);
  const wheels = run.outputNames
    .flatMap((name, index) => (countsTurns || WHEEL_NAME.test(name) ? index : []))
    .map((index) => ({ index, points: soundPoints(run, index) }))
    .filter(({ points }) => points.length > 0);
  if (wheels.length === 2 && areOpposed(wheels[0].points, wheels[1].points)) {
    return [wheels[lessLikeAMotor(wheels.map(({ points }) => points))].index];
  }
  const passes = (points: Point[], extraLagDeg: number): boolean =>
    Number.isFinite(delayAsMotorS(points, extraLagDeg));
  return wheels
    .filter(({ points }) => fallsAsAnAngle(points) && !passes(points, 0) && passes(points, 180))
    .map(({ index }) => index);
}

/** Such as `right counts backwards`. */
export function backwardsText(names: string[]): string {
  return `${names.join(' and ')} ${names.length > 1 ? 'count' : 'counts'} backwards`;
}

/** The run, with a warning if a wheel counts backwards. */
export function withReversalWarning(run: Run): Run {
  const names = backwardOutputs(run).map((index) => run.outputNames[index]);
  if (names.length === 0) return run;
  const list = names.join(',');
  const message =
    `${backwardsText(names)}, so lags are 180 degrees off and a model would be wrong. ` +
    `Use Turn round in the window or --reverse ${/^[\w,]+$/.test(list) ? list : `"${list}"`}, ` +
    'or swap the encoder wires A and B.';
  const warning: Warning = { code: 'reversed-output', message };
  return { ...run, warnings: [warning, ...run.warnings] };
}
