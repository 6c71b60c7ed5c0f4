import { interpolate, type Point } from '../analysis/compare/points';
import { abs, add, lagDegOf, multiply, nearestTurn, real } from '../maths/complex';
import { lowestTerm, nonzeroRoots, sum, valueAt } from '../maths/polynomial';
import { type Bode, bodeOf, logSpaced, responseAt, type TransferFunction } from '../model/transfer-function';

/** Where there are several crossings, each margin is the one nearest to instability. Null where there is none. */
export interface Margins {
  /** How much more lag, in degrees, would put the loop on -1 at the frequency where its magnitude is 1. */
  phase: { marginDeg: number; frequencyHz: number } | null;
  /** How much more gain, in dB, would do so at the frequency where its lag is 180 degrees. Negative means less. */
  gain: { marginDb: number; frequencyHz: number } | null;
}

function bisect(value: (frequencyHz: number) => number, lowHz: number, highHz: number): number {
  const startsAbove = value(lowHz) > 0;
  let [low, high] = [lowHz, highHz];
  for (let step = 0; step < 40; step++) {
    const middle = Math.sqrt(low * high);
    if (value(middle) > 0 === startsAbove) low = middle;
    else high = middle;
  }
  return low;
}

/** The margins of a loop between the first and last of some ascending frequencies. */
export function marginsOver(loop: Bode, frequenciesHz: number[]): Margins {
  const margins: Margins = { phase: null, gain: null };
  const samples = frequenciesHz.map(loop);
  const turnsOf = (lagDeg: number): number => Math.floor((lagDeg - 180) / 360);
  for (let i = 1; i < samples.length; i++) {
    const [before, after] = [samples[i - 1], samples[i]];
    const span = [frequenciesHz[i - 1], frequenciesHz[i]] as const;
    if (before.magnitude > 1 !== after.magnitude > 1) {
      const frequencyHz = bisect((hz) => loop(hz).magnitude - 1, ...span);
      const marginDeg = nearestTurn(180 - loop(frequencyHz).lagDeg, 0);
      if (!margins.phase || Math.abs(marginDeg) < Math.abs(margins.phase.marginDeg))
        margins.phase = { marginDeg, frequencyHz };
    }
    const turns = [turnsOf(before.lagDeg), turnsOf(after.lagDeg)];
    const mayBeNearest =
      !margins.gain ||
      20 * Math.log10(Math.max(before.magnitude, after.magnitude)) > -Math.abs(margins.gain.marginDb) - 20;
    if (turns[0] !== turns[1] && mayBeNearest) {
      // A delay can turn the phase many times between two samples. The turn where the magnitude is nearest 1 matters.
      const [from, to] = [before, after].map(({ magnitude }) => Math.log(magnitude));
      const share = Math.max(0, Math.min(1, from / (from - to) || 0));
      const nearest = turnsOf(loop(span[0] * (span[1] / span[0]) ** share).lagDeg);
      const [first, last] = [Math.min(...turns) + 1, Math.max(...turns)];
      for (const turn of new Set([nearest, nearest + 1].map((k) => Math.max(first, Math.min(last, k))))) {
        const frequencyHz = bisect((hz) => loop(hz).lagDeg - 180 - 360 * turn, ...span);
        const marginDb = -20 * Math.log10(loop(frequencyHz).magnitude);
        if (!margins.gain || Math.abs(marginDb) < Math.abs(margins.gain.marginDb))
          margins.gain = { marginDb, frequencyHz };
      }
    }
  }
  return margins;
}

/** The margins of a loop that is known only at these points, which come in order of frequency. */
export function measuredMargins(loopPoints: Point[]): Margins {
  const frequenciesHz = [...new Set(loopPoints.map((point) => point.frequencyHz))];
  return marginsOver((hz) => interpolate(loopPoints, hz) ?? loopPoints[0], frequenciesHz);
}

const DECADES_BEYOND = 3;
const POINTS_A_DECADE = 60;

/** Frequencies that cover every corner of the open and the closed loop, and resolve sharp peaks. */
export function frequenciesFor({ numerator, denominator, delayS }: TransferFunction): number[] {
  const roots = [numerator, denominator, sum(numerator, denominator)].flatMap(nonzeroRoots);
  const corners = [...roots.map(abs), delayS > 0 ? 1 / delayS : 1].filter((corner) => corner > 0);
  const [low, high] = [
    Math.min(...corners) / 10 ** DECADES_BEYOND,
    Math.max(...corners) * 10 ** DECADES_BEYOND,
  ];
  const peaks = roots.flatMap(({ re, im }) =>
    [-3, -1, -0.3, 0.3, 1, 3].map((widths) => im + widths * Math.max(Math.abs(re), 1e-9 * im)),
  );
  const grid = logSpaced(low, high, Math.ceil(POINTS_A_DECADE * Math.log10(high / low)));
  return [...grid, ...peaks.filter((peak) => peak > low)]
    .sort((a, b) => a - b)
    .map((radPerS) => radPerS / (2 * Math.PI));
}

export function marginsOf(loop: TransferFunction): Margins {
  return loop.numerator[0] === 0
    ? { phase: null, gain: null }
    : marginsOver(bodeOf(loop), frequenciesFor(loop));
}

/**
 * Whether the closed loop has no pole in the right half plane. Margins alone cannot tell: a delay
 * can wrap them round to look healthy. So the turns of denominator + numerator e^(-sd) are counted.
 */
export function isStable(loop: TransferFunction): boolean {
  const { numerator, denominator, delayS } = loop;
  // A derivative that cancels the plant's integrator never reaches the target, but does not run away.
  if (numerator.length > 1 && numerator.at(-1) === 0 && denominator.at(-1) === 0) {
    return isStable({ numerator: numerator.slice(0, -1), denominator: denominator.slice(0, -1), delayS });
  }
  const closed = sum(numerator, denominator);
  if (lowestTerm(closed).power > 0 || closed[0] === 0) return false;
  if (delayS === 0) return nonzeroRoots(closed).every(({ re }) => re < 0);
  if (numerator.length >= denominator.length && Math.abs(numerator[0]) >= Math.abs(denominator[0]))
    return false;

  const angleAt = (hz: number): number =>
    -lagDegOf(multiply(valueAt(denominator, 2 * Math.PI * hz), add(real(1), responseAt(loop, hz))));
  let budget = 200_000;
  const turnBetween = (lowHz: number, highHz: number, depth: number): number => {
    const changeDeg = nearestTurn(angleAt(highHz) - angleAt(lowHz), 0);
    const delayMatters = 360 * (highHz - lowHz) * delayS > 45 && abs(responseAt(loop, lowHz)) > 0.9;
    if ((Math.abs(changeDeg) < 60 && !delayMatters) || depth === 0 || --budget < 0) return changeDeg;
    const middleHz = (lowHz + highHz) / 2;
    return turnBetween(lowHz, middleHz, depth - 1) + turnBetween(middleHz, highHz, depth - 1);
  };
  const frequenciesHz = frequenciesFor(loop);
  const turnedDeg = frequenciesHz
    .slice(1)
    .reduce((total, hz, i) => total + turnBetween(frequenciesHz[i], hz, 20), 0);
  // Each stable pole turns it a quarter forwards, and each unstable one a quarter back.
  return Math.round(((denominator.length - 1) * 90 - turnedDeg) / 180) === 0;
}
