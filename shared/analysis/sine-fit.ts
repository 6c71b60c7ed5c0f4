import type { Complex } from '../maths/complex';
import { leastSquares, residualOf } from '../maths/least-squares';
import { fillOscillator } from '../maths/oscillator';
import { floats } from '../maths/scratch';
import { durationS, mean } from '../maths/statistics';

export interface SignalFit {
  /** The signal holds Re(phasor e^(i w t)) at the drive frequency, t counted from the trial's middle. */
  phasor: Complex;
  /** The standard error of either part of the phasor. */
  sigma: number;
  /** The amplitude of harmonics 2 and 3 together. */
  harmonics: number;
  residual: Float64Array;
  /** The drive frequency's cosine and sine at each sample, and the square root of each sample's weight. */
  carrier: { cosine: Float64Array; sine: Float64Array; taper: Float64Array };
}

/** From this many cycles on, a trial can afford cubic drift and a taper. */
const MANY_CYCLES = 5;
const NOISE_BLOCKS = 128;
const NOISE_BINS_A_SIDE = 8;

interface Basis {
  columns: Float64Array[];
  /** Position in the trial, -1 to 1. */
  position: Float64Array;
  /** The square root of each sample's weight. */
  taper: Float64Array;
  /** Columns 0 and 1 are the drive frequency's; the harmonics' come next, up to this one. */
  firstDrift: number;
}

function fillHarmonics(all: Float64Array[]): void {
  const [cos1, sin1, cos2, sin2, cos3, sin3] = all;
  for (let i = 0; i < cos1.length; i++) {
    const c = cos1[i];
    const s = sin1[i];
    cos2[i] = c * c - s * s;
    sin2[i] = 2 * c * s;
    cos3[i] = c * (4 * c * c - 3);
    sin3[i] = s * (3 - 4 * s * s);
  }
}

/** Legendre's polynomials of degree 1 to 3, and the taper. */
function fillDrift(
  columns: Float64Array[],
  timeS: Float64Array,
  centreS: number,
  halfS: number,
  depth: number,
): void {
  const [position, square, cube, taper] = columns;
  for (let i = 0; i < timeS.length; i++) {
    const x = (timeS[i] - centreS) / halfS;
    position[i] = x;
    square[i] = 1.5 * x * x - 0.5;
    cube[i] = (2.5 * x * x - 1.5) * x;
    taper[i] = 1 - depth * x * x;
  }
}

function buildBasis(timeS: Float64Array, frequencyHz: number): Basis {
  const count = timeS.length;
  const halfS = durationS(timeS) / 2;
  const cycles = 2 * halfS * frequencyHz;
  const all = Array.from({ length: 11 }, () => floats(count));
  const [position, taper] = [all[7], all[10]];
  // Slow wander leaks into every frequency through the trial's abrupt ends. A taper stops that.
  const tapered = cycles >= MANY_CYCLES;
  fillOscillator(all[0], all[1], timeS, timeS[0] + halfS, frequencyHz);
  fillHarmonics(all);
  all[6].fill(1);
  fillDrift(all.slice(7), timeS, timeS[0] + halfS, halfS, tapered ? 1 : 0);
  // A harmonic near or above half the sample rate could alias onto the drive frequency itself.
  const samplesPerCycle = count / cycles;
  const harmonics = cycles < 1.5 ? 1 : Math.max(1, Math.min(3, Math.floor(0.45 * samplesPerCycle)));
  const driftTerms = tapered ? 4 : cycles >= 3 ? 3 : 2;
  const columns = [...all.slice(0, 2 * harmonics), ...all.slice(6, 6 + driftTerms)];
  return { columns, position, taper, firstDrift: 2 * harmonics };
}

function weighted(signal: Float64Array, taper: Float64Array): Float64Array {
  const product = floats(signal.length);
  for (let i = 0; i < signal.length; i++) product[i] = signal[i] * taper[i];
  return product;
}

/** Shifts the weighted residual down by the drive frequency, summed in blocks. Returns the total weight. */
function demodulate(
  { columns, position, taper }: Basis,
  residual: Float64Array,
  re: Float64Array,
  im: Float64Array,
): number {
  const cosine = columns[0];
  const sine = columns[1];
  let totalWeight = 0;
  for (let i = 0; i < residual.length; i++) {
    const block = ((position[i] + 1) * (NOISE_BLOCKS / 2)) | 0;
    const weight = taper[i] * taper[i];
    re[block] += weight * residual[i] * cosine[i];
    im[block] -= weight * residual[i] * sine[i];
    totalWeight += weight;
  }
  return totalWeight;
}

/** The squared size of the blocks' transform, `offset` cycles a trial away from zero. */
function powerAt(re: Float64Array, im: Float64Array, offset: number): number {
  const stepRe = Math.cos((2 * Math.PI * offset) / NOISE_BLOCKS);
  const stepIm = -Math.sin((2 * Math.PI * offset) / NOISE_BLOCKS);
  let sumRe = 0;
  let sumIm = 0;
  for (let block = NOISE_BLOCKS; block >= 0; block--) {
    const turnedRe = sumRe * stepRe - sumIm * stepIm + re[block];
    sumIm = sumRe * stepIm + sumIm * stepRe + im[block];
    sumRe = turnedRe;
  }
  return sumRe * sumRe + sumIm * sumIm;
}

/**
 * The phasor's standard error: how large a phasor the residual gives at frequencies just beside
 * the drive's. The residual's overall size would not do, as drift makes the noise far from white.
 */
function sigmaNearDrive(basis: Basis, residual: Float64Array, cycles: number): number {
  const [re, im] = [floats(NOISE_BLOCKS + 1).fill(0), floats(NOISE_BLOCKS + 1).fill(0)];
  const totalWeight = demodulate(basis, residual, re, im);
  const power = (offset: number): number => (2 * powerAt(re, im, offset)) / totalWeight ** 2;
  if (cycles < MANY_CYCLES) {
    // No room below the drive frequency. Noise falls with frequency, so that from above is scaled up.
    const above = [0.7, 1.2, 1.7, 2.2, 2.7, 3.2].map((offset) => power(offset) * (1 + offset / cycles) ** 3);
    return 1.3 * Math.sqrt(mean(Float64Array.from(above)));
  }
  // The fit has emptied the nearest bin on each side, and the lowest few.
  const count = Math.max(2, Math.min(NOISE_BINS_A_SIDE, Math.floor(cycles / 2) - 1));
  const side = (sign: number): number => mean(floats(count).map((_, k) => power(sign * (k + 1.6))));
  // The geometric mean suits a steep spectrum. The factor widens 1.96 sigma to Student's t for so few bins.
  return (1 + 1.1 / count) * (side(-1) * side(1)) ** 0.25;
}

/** Least squares at the drive frequency on the real timestamps, with terms for drift and harmonics. */
export function fitSinusoid(timeS: Float64Array, signals: Float64Array[], frequencyHz: number): SignalFit[] {
  const basis = buildBasis(timeS, frequencyHz);
  const taper = (signal: Float64Array): Float64Array => weighted(signal, basis.taper);
  return leastSquares(basis.columns.map(taper), signals.map(taper)).map((coefficients, index) => {
    const residual = residualOf(signals[index], basis.columns, coefficients);
    return {
      phasor: { re: coefficients[0], im: -coefficients[1] },
      sigma: sigmaNearDrive(basis, residual, frequencyHz * durationS(timeS)),
      harmonics: Math.hypot(...coefficients.slice(2, basis.firstDrift)),
      residual,
      carrier: { cosine: basis.columns[0], sine: basis.columns[1], taper: basis.taper },
    };
  });
}
