import type { OutputResponse } from '../common/run';
import { abs, type Complex, DEG_PER_RAD, divide, lagDegOf } from '../maths/complex';
import { durationS } from '../maths/statistics';
import type { Recording } from './recording';
import type { SignalFit } from './sine-fit';

export type Response = Omit<OutputResponse, 'name'> & { magnitudeSigma: number; phaseSigmaDeg: number };

/** A complex ratio, with its standard errors along and across itself, as a magnitude and a lag. */
export function toResponse(ratio: Complex, sigma: number, scale: number, across = sigma): Response {
  const scaled = { re: ratio.re * scale, im: ratio.im * scale };
  return {
    magnitude: abs(scaled),
    phaseLagDeg: lagDegOf(scaled),
    magnitudeSigma: sigma * Math.abs(scale),
    phaseSigmaDeg: abs(ratio) > across / Math.PI ? (across / abs(ratio)) * DEG_PER_RAD : 180,
  };
}

export function fittedRatio(input: SignalFit, output: SignalFit): { ratio: Complex; sigma: number } {
  const ratio = divide(output.phasor, input.phasor);
  return { ratio, sigma: Math.hypot(output.sigma, abs(ratio) * input.sigma) / abs(input.phasor) };
}

function dftBin(signal: Float64Array, bin: number): Complex {
  let re = 0;
  let im = 0;
  for (let i = 0; i < signal.length; i++) {
    const angle = (2 * Math.PI * bin * i) / signal.length;
    re += signal[i] * Math.cos(angle);
    im -= signal[i] * Math.sin(angle);
  }
  return { re, im };
}

/**
 * The course's method: the ratio of the bins nearest the drive frequency in the transform of all
 * rows. That length is seldom a power of two, so the one bin is summed directly.
 */
export function nearestBinRatios({ timeS, input, outputs }: Recording, frequencyHz: number): Complex[] {
  const count = timeS.length;
  const bin = Math.max(1, Math.round((frequencyHz * count * durationS(timeS)) / (count - 1) + 1e-6));
  const inputBin = dftBin(input, bin);
  return outputs.map((output) => divide(dftBin(output, bin), inputBin));
}
