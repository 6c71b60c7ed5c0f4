import { leastSquares, residualOf } from './least-squares';
import { powerOfTwo, realFft, resample, type Spectrum } from './spectrum';
import { durationS, medianStep } from './statistics';

export interface Amplitudes extends Spectrum {
  /** One cycle in the whole stretch. The frequencies lie closer than this, but tell no more. */
  resolutionHz: number;
  isResampled: boolean;
}

/** Times that stray by less than this share of a step were only rounded. A lost sample moves some by half or more. */
const EVEN_STEPS = 1 / 3;
/** Zeros after the samples let a tone be read at its top. A long stretch does without, for speed. */
const [PADDING, LONGEST_PADDED] = [4, 2 ** 16];
/** Bursts must not make the grid endlessly fine. */
const MOST_GROWTH = 2;

function isEven(timesS: Float64Array): boolean {
  const stepS = durationS(timesS) / (timesS.length - 1);
  return timesS.every((timeS, i) => Math.abs(timeS - timesS[0] - i * stepS) <= EVEN_STEPS * stepS);
}

/** At the usual step, so that where only some samples are lost the others stay as they are. */
function atOwnRate(timesS: Float64Array, values: Float64Array): Float64Array {
  const count = 1 + Math.round(durationS(timesS) / medianStep(timesS));
  return resample(timesS, values, Math.min(MOST_GROWTH * values.length, Math.max(values.length, count || 0)));
}

/** Less drift, under a Hann window. Even samples are never interpolated, which would lower fast tones and add false ones. */
export function amplitudesOf(timesS: Float64Array, values: Float64Array): Amplitudes {
  const isResampled = !isEven(timesS);
  const even = isResampled ? atOwnRate(timesS, values) : values;
  const count = even.length;
  const window = even.map((_, i) => 1 - Math.cos((2 * Math.PI * i) / count));
  const windowed = even.map((value, i) => value * window[i]);
  const drift = [window, window.map((weight, i) => weight * (i / count - 0.5))];
  const padded = new Float64Array(powerOfTwo(Math.max(count, Math.min(PADDING * count, LONGEST_PADDED))));
  padded.set(residualOf(windowed, drift, leastSquares(drift, [windowed])[0]));
  const bins = realFft(padded);
  const rateHz = (count - 1) / durationS(timesS);
  const first = Math.round(padded.length / count);
  const numbers = Array.from({ length: padded.length / 2 - 2 * first + 1 }, (_, k) => first + k);
  return {
    frequencyHz: numbers.map((k) => (k * rateHz) / padded.length),
    amplitude: numbers.map((k) => (2 * Math.hypot(bins[2 * k], bins[2 * k + 1])) / count),
    resolutionHz: rateHz / count,
    isResampled,
  };
}
