import FFT from 'fft.js';
import { floats } from './scratch';

const transforms = new Map<number, FFT>();
/** Larger tables are rare and heavy, so they are not kept. */
const LARGEST_KEPT = 65_536;

export function powerOfTwo(atLeast: number): number {
  return 2 ** Math.max(2, Math.ceil(Math.log2(atLeast)));
}

function transformOf(size: number): FFT {
  const transform = transforms.get(size) ?? new FFT(size);
  if (size <= LARGEST_KEPT) transforms.set(size, transform);
  return transform;
}

/** Interleaved real and imaginary parts; bins up to half the length are valid. */
export function realFft(samples: Float64Array): Float64Array {
  const transform = transformOf(samples.length);
  const bins = floats(2 * samples.length);
  transform.realTransform(bins, samples);
  return bins;
}

/** `count` evenly spaced values from `startS` to the last sample's time, by linear interpolation. */
export function resample(
  timeS: Float64Array,
  signal: Float64Array,
  count: number,
  startS = timeS[0],
): Float64Array {
  const even = new Float64Array(count);
  const stepS = (timeS[timeS.length - 1] - startS) / (count - 1);
  let j = 0;
  for (let i = 0; i < count; i++) {
    const time = startS + i * stepS;
    while (j < timeS.length - 2 && timeS[j + 1] < time) j++;
    even[i] = signal[j] + ((signal[j + 1] - signal[j]) * (time - timeS[j])) / (timeS[j + 1] - timeS[j]);
  }
  return even;
}

export interface Spectrum {
  frequencyHz: number[];
  amplitude: number[];
}

/** The transform at any length, interleaved, up to half that length. Bluestein's chirp makes it a convolution. */
export function fourierBins(samples: Float64Array): Float64Array {
  const count = samples.length;
  const kept = (count >> 1) + 1;
  const size = powerOfTwo(count + kept);
  const transform = transformOf(size);
  const [signal, kernel, a, b] = Array.from({ length: 4 }, () => new Float64Array(2 * size));
  const chirp = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const angle = (Math.PI * ((i * i) % (2 * count))) / count;
    const [re, im] = [Math.cos(angle), Math.sin(angle)];
    const behind = 2 * ((size - i) % size);
    chirp[2 * i] = kernel[behind] = re;
    chirp[2 * i + 1] = kernel[behind + 1] = im;
    signal[2 * i] = samples[i] * re;
    signal[2 * i + 1] = -samples[i] * im;
  }
  kernel.set(chirp.subarray(0, 2 * kept));
  transform.transform(a, signal);
  transform.transform(b, kernel);
  for (let i = 0; i < 2 * size; i += 2) {
    signal[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
    signal[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
  }
  transform.inverseTransform(a, signal);
  return a
    .slice(0, 2 * kept)
    .map((_, i) =>
      i % 2 ? a[i] * chirp[i - 1] - a[i - 1] * chirp[i] : a[i] * chirp[i] + a[i + 1] * chirp[i + 1],
    );
}

/** The squared size of each interleaved bin. */
export function powersOf(bins: Float64Array): Float64Array {
  return new Float64Array(bins.length / 2).map((_, k) => bins[2 * k] ** 2 + bins[2 * k + 1] ** 2);
}
