import type { CurvePoint } from '../run';
import { type UsableChirp, unaliasedChirp } from './chirp';
import type { Complex } from './complex';
import { findCrossings } from './frequency-steps';
import { leastSquares, residualOf } from './least-squares';
import { durationS, type Recording, slice } from './recording';
import { toResponse } from './response';
import { powerOfTwo, realFft, resample } from './spectrum';
import { dot, mean } from './statistics';
import { unwrapLags } from './unwrap';

/** A step or a pulse has too few swings to give a curve worth showing. */
const FEWEST_CROSSINGS = 16;
const FEWEST_HALF_WIDTH = 5;
const POINTS_A_DECADE = 30;
/**
 * Leakage puts a little input at every frequency. A point counts as driven only if the input power at
 * its centre is these shares of that in the strongest band, and in the strongest within an octave.
 */
const DRIVEN = { ofAll: 3e-3, ofOctave: 0.12 };
/** Below this coherence a point is not to be relied on. */
export const GOOD_COHERENCE = 0.9;

interface Band {
  ratio: Complex;
  sigma: number;
  coherence: number;
  inputPower: number;
  /** The same for the middle third of the band. */
  centrePower: number;
}

/** A cut chirp is faded over this many of its last cycles, and not reported above this share of its top. */
const FADED_CYCLES = 4;
const TRUSTED_SHARE = 0.6;

/** The spectrum of a signal's slope, which drift and an integrator's wander leak into far less. */
function slopeSpectrum(
  { timeS }: Recording,
  signal: Float64Array,
  size: number,
  chirp: UsableChirp | null,
): Float64Array {
  const even = resample(timeS, signal, size + 1);
  const slope = even.subarray(1).map((value, i) => value - even[i]);
  const faded = Math.min(
    size / 4,
    chirp ? (size * FADED_CYCLES) / chirp.topHz / durationS(timeS) : size / 100,
  );
  const weight = slope.map((_, i) => {
    const fromEnd = chirp ? (chirp.cutAt === 'start' ? i : size - 1 - i) : Math.min(i, size - 1 - i);
    return fromEnd < faded ? Math.sin(((Math.PI / 2) * fromEnd) / faded) ** 2 : 1;
  });
  const drift = dot(slope, weight) / (mean(weight) * size);
  return realFft(slope.map((value, i) => (value - drift) * weight[i]));
}

/** Fits output = (H + slope k + curvature k^2) input over the bins around `centre`. */
function fitBand(input: Float64Array, output: Float64Array, centre: number, halfWidth: number): Band {
  const [from, to] = [2 * (centre - halfWidth), 2 * (centre + halfWidth + 1)];
  const band = input.subarray(from, to);
  const turned = band.map((_, i) => (i % 2 ? band[i - 1] : -band[i + 1]));
  const columns = [0, 1, 2].flatMap((power) =>
    [band, turned].map((column) => column.map((value, i) => value * ((i >> 1) / halfWidth - 1) ** power)),
  );
  const third = Math.ceil(halfWidth / 3);
  const middle = input.subarray(2 * (centre - third), 2 * (centre + third + 1));
  const target = output.subarray(from, to);
  const [coefficients] = leastSquares(columns, [target]);
  const residual = residualOf(target, columns, coefficients);
  const variance = dot(residual, residual) / (target.length - columns.length);
  const [others] = leastSquares(columns.slice(1), [band]);
  const own = residualOf(band, columns.slice(1), others);
  return {
    ratio: { re: coefficients[0], im: coefficients[1] },
    sigma: Math.sqrt(variance / dot(own, own)),
    coherence: Math.max(0, 1 - (variance * target.length) / dot(target, target)) || 0,
    centrePower: dot(middle, middle) / middle.length / centre ** 2,
    inputPower: dot(band, band) / band.length / centre ** 2,
  };
}

/** The response of each output to a chirp or noise, or null if the input is neither. */
export function broadbandResponse(whole: Recording, scale: number): CurvePoint[][] | null {
  if (whole.timeS.length < 100 || findCrossings(whole).length < FEWEST_CROSSINGS) return null;
  const chirp = unaliasedChirp(whole);
  const recording = chirp ? slice(whole, chirp) : whole;
  const count = recording.timeS.length;
  const size = powerOfTwo(Math.min(2 * count, 2 ** 21));
  const binHz = 1 / durationS(recording.timeS);
  const topBin = chirp ? (TRUSTED_SHARE * chirp.topHz) / binHz : 0.4 * count;
  const input = slopeSpectrum(recording, recording.input, size, chirp);
  const centres: number[] = [];
  for (let k = FEWEST_HALF_WIDTH + 3; k < topBin; k = Math.ceil(k * 10 ** (1 / POINTS_A_DECADE))) {
    centres.push(k);
  }
  return recording.outputs.map((signal) => {
    const output = slopeSpectrum(recording, signal, size, chirp);
    const bands = centres.map((k) =>
      fitBand(input, output, k, Math.max(FEWEST_HALF_WIDTH, Math.round(k / 8))),
    );
    const strongest = Math.max(...bands.map((band) => band.inputPower));
    const strongestNear = (k: number): number =>
      Math.max(
        ...bands.map((band, index) => (Math.abs(Math.log2(centres[index] / k)) <= 1 ? band.inputPower : 0)),
      );
    const points = bands.flatMap(({ ratio, sigma, coherence, centrePower }, index) =>
      centrePower > Math.max(DRIVEN.ofAll * strongest, DRIVEN.ofOctave * strongestNear(centres[index])) &&
      Number.isFinite(sigma)
        ? [{ frequencyHz: centres[index] * binHz, ...toResponse(ratio, sigma, scale), coherence }]
        : [],
    );
    unwrapLags(points);
    return points;
  });
}
