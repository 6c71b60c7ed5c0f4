import FFT from 'fft.js';
import { leastSquares, residualOf } from './least-squares';
import { durationS } from './recording';
import { floats } from './scratch';

const transforms = new Map<number, FFT>();
/** Larger tables are rare and heavy, so they are not kept. */
const LARGEST_KEPT = 65_536;

export function powerOfTwo(atLeast: number): number {
  return 2 ** Math.max(2, Math.ceil(Math.log2(atLeast)));
}

/** Interleaved real and imaginary parts; bins up to half the length are valid. */
export function realFft(samples: Float64Array): Float64Array {
  const transform = transforms.get(samples.length) ?? new FFT(samples.length);
  if (samples.length <= LARGEST_KEPT) transforms.set(samples.length, transform);
  const bins = floats(2 * samples.length);
  transform.realTransform(bins, samples);
  return bins;
}

/** `count` evenly spaced values from the first sample's time to the last's, by linear interpolation. */
export function resample(timeS: Float64Array, signal: Float64Array, count: number): Float64Array {
  const even = new Float64Array(count);
  const stepS = durationS(timeS) / (count - 1);
  let j = 0;
  for (let i = 0; i < count; i++) {
    const time = timeS[0] + i * stepS;
    while (j < timeS.length - 2 && timeS[j + 1] < time) j++;
    even[i] = signal[j] + ((signal[j + 1] - signal[j]) * (time - timeS[j])) / (timeS[j + 1] - timeS[j]);
  }
  return even;
}

export interface Spectrum {
  frequencyHz: number[];
  amplitude: number[];
}

/** The amplitude spectrum for display, less drift and with a Hann window, up to half the mean sample rate. */
export function amplitudeSpectrum(timeS: Float64Array, signal: Float64Array): Spectrum {
  const size = powerOfTwo(signal.length);
  const window = new Float64Array(size).map((_, i) => 1 - Math.cos((2 * Math.PI * i) / size));
  const windowed = resample(timeS, signal, size).map((value, i) => value * window[i]);
  const drift = [window, window.map((weight, i) => weight * (i / size - 0.5))];
  const bins = realFft(residualOf(windowed, drift, leastSquares(drift, [windowed])[0]));
  const binHz = (size - 1) / size / durationS(timeS);
  const numbers = Array.from({ length: (signal.length >> 1) - 1 }, (_, k) => k + 1);
  return {
    frequencyHz: numbers.map((k) => k * binHz),
    amplitude: numbers.map((k) => (2 * Math.hypot(bins[2 * k], bins[2 * k + 1])) / size),
  };
}
