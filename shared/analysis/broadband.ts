import { type CurvePoint, type ResponseCurve, Z_95 } from '../common/run';
import type { Warning } from '../common/warnings';
import { abs, type Complex, divide, fromLag, multiply, subtract } from '../maths/complex';
import { TONES } from '../maths/multisine';
import { fourierBins, powersOf } from '../maths/spectrum';
import { mean, medianStep, resolution } from '../maths/statistics';
import { type Excitation, findExcitation } from './excitation';
import type { Loop } from './feedback';
import { onGrid } from './lines';
import { type LocalRatio, localRatio } from './local-polynomial';
import { gapsOver, longestSpan, longGapS, type Recording, type Span, slice, spansBetween } from './recording';
import { toResponse } from './response';
import { periodicRounding } from './rounding';
import { findStuckSensor } from './stuck-sensor';
import { ROUNDING_LEFT, withLessRounding } from './unrounding';
import { ambiguousLagFlag, unwrapLags } from './unwrap';

/** Below this coherence a point is not to be relied on. */
const GOOD_COHERENCE = 0.9;
/** With a relative standard error under this, an error of 5% is over four of them. */
export const SOUND_SIGMA = 0.05 / 4;
/** Closer to 1 than this, the controller times the ratio says that the ratio is only the controller's inverse. */
const LEAST_RETURN_DIFFERENCE = 0.2;
/** A stuck sensor's longest live stretch is used if it is this share of the trial. */
const LEAST_LIVE_SHARE = 0.25;
const ONE: Complex = { re: 1, im: 0 };

/** The one test of whether a point of a curve is offered as right. */
function isSound({ magnitude, magnitudeSigma, coherence }: CurvePoint): boolean {
  return coherence >= GOOD_COHERENCE && magnitudeSigma !== null && magnitudeSigma < SOUND_SIGMA * magnitude;
}

/** Whether the input has sharp edges, as PRBS and white noise do, and so power right up to half the sample rate. */
function isStepped(bins: Float64Array): boolean {
  const slopes = powersOf(bins).map((power, k) => power * k * k);
  return mean(slopes.subarray(Math.floor(0.8 * slopes.length))) > 0.2 * mean(slopes);
}

/** Edges alias. This is how far that moves a first-order lag's sampled response from its own, at `turns` a row. */
function samplingShare(turns: number): number {
  return (Math.PI * turns) / Math.sin(Math.PI * turns) - 1;
}

/** The bins of an output's change from tick to tick. That takes away drift, and an integrator's pole. */
function changeBins(output: Float64Array): Float64Array {
  return fourierBins(output.map((value, i) => (i > 0 ? value - output[i - 1] : output[1] - value)));
}

/** Feedback carries the output's noise into the command, which pulls the ratio towards the controller's inverse. */
function feedbackBias(ratio: Complex, { coherence }: LocalRatio, controller: Complex): number {
  const loopGain = multiply(controller, ratio);
  const distance = abs(subtract(ONE, loopGain));
  const share = distance < LEAST_RETURN_DIFFERENCE ? 1 : ((1 / coherence - 1) * abs(loopGain)) / distance;
  return Math.min(1, share || 0) * abs(ratio);
}

function pointsOf(
  excitation: Excitation,
  index: number,
  scale: number,
  loop: Loop | null,
  isAnnounced: boolean,
): CurvePoint[] {
  const { recording, bins, binHz, periods, ticks, lines } = excitation;
  const input = fourierBins(onGrid(excitation, recording.input));
  const even = onGrid(excitation, recording.outputs[index]);
  const asRead = changeBins(even);
  const linesHz =
    isAnnounced && lines && lines.length <= TONES.length ? lines.map((bin) => bin * binHz) : null;
  const sharper = linesHz && withLessRounding(recording.timeS, recording.outputs[index], linesHz);
  const output = sharper ? changeBins(onGrid(excitation, sharper)) : asRead;
  const takenOff = asRead.map((value, i) => value - output[i]);
  const sizeAt = (all: Float64Array, bin: number): number => Math.hypot(all[2 * bin], all[2 * bin + 1]);
  const rounding = periodicRounding(even, periods, resolution(recording.outputs[index]));
  const hasEdges = isStepped(input);
  return bins.flatMap((bin) => {
    const frequencyHz = bin * binHz;
    const local = localRatio({ input, output, lines }, bin, 0.7 * SOUND_SIGMA);
    const change = subtract(ONE, fromLag(1, (360 * bin) / even.length));
    const ratio = divide(local.ratio, change);
    const noise = local.sigma / abs(change);
    const sigma = Math.hypot(
      noise,
      rounding(noise / local.noiseGain) * local.noiseGain,
      sharper ? (ROUNDING_LEFT * sizeAt(takenOff, bin)) / sizeAt(input, bin) / abs(change) : 0,
      loop ? feedbackBias(ratio, local, loop.controllerAt(index, frequencyHz)) : 0,
      hasEdges ? (abs(ratio) * samplingShare(bin / ticks)) / Z_95 : 0,
    );
    const point = { frequencyHz, ...toResponse(ratio, sigma, scale), coherence: local.coherence };
    return Number.isFinite(sigma) ? [point] : [];
  });
}

/** The excitation while a sensor worked. Null if too little is left, or it no longer shows the input's lines. */
function whileLive(unbroken: Recording, live: Span, { lines }: Excitation): Excitation | null {
  if (live.to - live.from < LEAST_LIVE_SHARE * unbroken.timeS.length) return null;
  const excitation = findExcitation(slice(unbroken, live));
  return lines && !excitation?.lines ? null : excitation;
}

/** The response of each output to a chirp, noise or a periodic input. Null if the input is none of these.
 * `isAnnounced` says that it is our board's multisine, whose rows keep to their ticks. */
export function broadbandResponse(
  whole: Recording,
  names: string[],
  scale: number,
  loop: Loop | null,
  isAnnounced = false,
): { curves: ResponseCurve[]; warnings: Warning[] } | null {
  const gaps = gapsOver(whole.timeS, longGapS(medianStep(whole.timeS)));
  const unbroken = slice(whole, longestSpan(spansBetween(gaps, whole.timeS.length)));
  const excitation = findExcitation(unbroken);
  if (!excitation) return null;
  const message = excitation.lines
    ? 'The input is not a sinusoid. It is a sum of them, and gives a point at each frequency that it drives.'
    : 'The input is not a sinusoid. It is taken as a chirp or noise, and gives a curve in place of a point.';
  const warnings: Warning[] = [{ code: 'not-sinusoid', message }];
  const curves = names.map((name, index) => {
    const stuck = findStuckSensor(unbroken, index, name);
    if (stuck) warnings.push(stuck.warning);
    const trusted = stuck ? whileLive(unbroken, stuck.live, excitation) : excitation;
    const all = pointsOf(trusted ?? excitation, index, scale, loop, isAnnounced);
    const points = trusted ? all.filter(isSound) : [];
    const unsoundPoints = all.filter((point) => !points.includes(point));
    const doubtful = unwrapLags(all);
    if (doubtful >= 0 && all.slice(doubtful).some((point) => points.includes(point))) {
      warnings.push(ambiguousLagFlag(name, all[doubtful].frequencyHz));
    }
    if (points.length === 0 && !stuck) {
      const advice = 'Drive it harder or for longer.';
      warnings.push({ code: 'uncertain', message: `No point of ${name} is known to within 5%. ${advice}` });
    }
    return { name, points, unsoundPoints };
  });
  return { curves, warnings };
}
