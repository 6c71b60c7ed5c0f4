import { leastSquares, residualOf } from '../maths/least-squares';
import { fillOscillator } from '../maths/oscillator';
import { floats } from '../maths/scratch';
import { powerOfTwo, realFft } from '../maths/spectrum';
import { dot, durationS, mean, quantile, spread } from '../maths/statistics';

/** The sinusoid in a trial's input: offset + cosine cos(w t) + sine sin(w t), t counted from `centreS`. */
export interface Drive {
  frequencyHz: number;
  frequencySigmaHz: number;
  amplitude: number;
  /** The rms of what the sinusoid leaves, as a share of the input's rms. */
  unexplained: number;
  centreS: number;
  offset: number;
  cosine: number;
  sine: number;
}

export const FEWEST_SAMPLES = 12;
/** Under this share, the input is a sinusoid and nothing else. */
export const CLEAN = 0.03;
/** A square wave, the extreme of clipping, leaves 0.435. */
const SINUSOID = 0.45;
/** Less than this cannot be told from a ramp or a bump. */
const FEWEST_CYCLES = 0.9;
const QUICK = { stride: 11, fewestSamples: 600 };
const FINE_GRID_LIMIT = 2 ** 21;

export function driveAt(drive: Drive, timeS: number): number {
  const angle = 2 * Math.PI * drive.frequencyHz * (timeS - drive.centreS);
  return drive.offset + drive.cosine * Math.cos(angle) + drive.sine * Math.sin(angle);
}

function strays(input: Float64Array, centre: number, limit: number): boolean {
  for (let i = 0; i < input.length; i++) if (Math.abs(input[i] - centre) > limit) return true;
  return false;
}

/** Keeps a few corrupted values from drowning the rest. */
function tamed(input: Float64Array): Float64Array {
  if (!strays(input, mean(input), 2 * spread(input))) return input;
  const [low, high] = [quantile(input, 0.02), quantile(input, 0.98)];
  return input.map((value) => Math.min(high, Math.max(low, value)));
}

function addToGrid(
  grid: Float64Array,
  cellS: number,
  timeS: Float64Array,
  input: Float64Array,
  centre: number,
): void {
  const startS = timeS[0];
  for (let i = 0; i < input.length; i++) grid[((timeS[i] - startS) / cellS + 0.5) | 0] += input[i] - centre;
}

function strongestBin(bins: Float64Array, top: number): number {
  let best = 1;
  let bestPower = 0;
  for (let k = 1; k < top; k++) {
    const power = bins[2 * k] * bins[2 * k] + bins[2 * k + 1] * bins[2 * k + 1];
    if (power > bestPower) {
      best = k;
      bestPower = power;
    }
  }
  return best;
}

/**
 * The highest FFT peak under `topHz`, with each sample put in the nearest cell of a grid. On a grid
 * finer than the sampling, uneven timestamps tell a frequency above half the rate from its alias.
 */
function peakHz(timeS: Float64Array, input: Float64Array, cells: number, topHz: number): number {
  const cellS = durationS(timeS) / (cells - 1);
  const grid = floats(powerOfTwo(1.3 * cells)).fill(0);
  addToGrid(grid, cellS, timeS, input, mean(input));
  const bins = realFft(grid);
  const binHz = 1 / (grid.length * cellS);
  const best = strongestBin(bins, Math.ceil(Math.min(grid.length / 2, topHz / binHz)));
  const size = (k: number): number => Math.hypot(bins[2 * k], bins[2 * k + 1]);
  const shift = (size(best + 1) - size(best - 1)) / (2 * (2 * size(best) - size(best - 1) - size(best + 1)));
  return (best + (Math.abs(shift) <= 0.5 ? shift : 0)) * binHz;
}

function fillTimed(timed: Float64Array, wave: Float64Array, timeS: Float64Array, centreS: number): void {
  for (let i = 0; i < timeS.length; i++) timed[i] = (timeS[i] - centreS) * wave[i];
}

/** Moves the frequency until the sinusoid's phase no longer slides along the trial. */
function refine(timeS: Float64Array, input: Float64Array, startHz: number): Drive | null {
  const lengthS = durationS(timeS);
  const centreS = timeS[0] + lengthS / 2;
  const columns = Array.from({ length: 5 }, () => floats(input.length));
  columns[0].fill(1);
  let frequencyHz = startHz;
  for (let round = 0; round < 12; round++) {
    fillOscillator(columns[1], columns[2], timeS, centreS, frequencyHz);
    fillTimed(columns[3], columns[1], timeS, centreS);
    fillTimed(columns[4], columns[2], timeS, centreS);
    const [[offset, cosine, sine, timedCosine, timedSine]] = leastSquares(columns, [input]);
    const power = cosine ** 2 + sine ** 2;
    const slide = (timedCosine * sine - timedSine * cosine) / power;
    const changeHz = slide / (2 * Math.PI);
    if (!(Math.abs(changeHz) * lengthS < 2)) return null;
    frequencyHz += changeHz;
    if (Math.abs(changeHz) * lengthS > 0.01) continue;
    const residual = residualOf(input, columns, [offset, cosine, sine, slide * sine, -slide * cosine]);
    const rms = Math.sqrt(dot(residual, residual) / input.length);
    const amplitude = Math.sqrt(power);
    const frequencySigmaHz = (Math.sqrt(24 / input.length) * rms) / (2 * Math.PI * amplitude * lengthS);
    const unexplained = rms / spread(input);
    return { frequencyHz, frequencySigmaHz, amplitude, unexplained, centreS, offset, cosine, sine };
  }
  return null;
}

function everyNth(signal: Float64Array, stride: number): Float64Array {
  const thinned = floats(Math.floor(signal.length / stride));
  for (let i = 0; i < thinned.length; i++) thinned[i] = signal[i * stride];
  return thinned;
}

/** A drive is mostly far slower than the sampling, so a few of the samples find it, and all only confirm it. */
function quickSearch(timeS: Float64Array, input: Float64Array, rateHz: number): Drive | null {
  if (input.length < QUICK.fewestSamples) return null;
  const [fewTimes, fewValues] = [everyNth(timeS, QUICK.stride), everyNth(input, QUICK.stride)];
  const rough = refine(
    fewTimes,
    fewValues,
    peakHz(fewTimes, fewValues, fewTimes.length, rateHz / QUICK.stride / 2),
  );
  return rough && refine(timeS, input, rough.frequencyHz);
}

/** Finds the sinusoid in an input, or null. A stated frequency only settles which alias it is. */
export function findDrive(timeS: Float64Array, rawInput: Float64Array, statedHz?: number): Drive | null {
  if (rawInput.length < FEWEST_SAMPLES) return null;
  const input = tamed(rawInput);
  if (spread(input) === 0) return null;
  const rateHz = (input.length - 1) / durationS(timeS);
  let best = quickSearch(timeS, input, rateHz);
  const consider = (startHz: number, handicap: number): void => {
    const other = refine(timeS, input, startHz);
    if (other && other.unexplained <= handicap * (best?.unexplained ?? 1) + 1e-9) best = other;
  };
  const isClean = (): boolean => best !== null && best.unexplained < CLEAN;
  if (!isClean()) consider(peakHz(timeS, input, input.length, rateHz / 2), 1);
  if (!isClean() && 16 * input.length < FINE_GRID_LIMIT) {
    consider(peakHz(timeS, input, 16 * input.length, 4 * rateHz), 0.5);
  }
  if (statedHz && statedHz > 0.45 * rateHz) consider(statedHz, 1.5);
  const found = best as Drive | null;
  return found && found.unexplained < SINUSOID && found.frequencyHz * durationS(timeS) > FEWEST_CYCLES
    ? found
    : null;
}

/** The shortest decimal that the measurement cannot tell from what it found: 8.4, not 8.400003. */
export function tidyFrequencyHz({ frequencyHz, frequencySigmaHz }: Drive, lengthS: number): number {
  const toleranceHz = Math.min(Math.max(4 * frequencySigmaHz, 5e-4 / lengthS), 0.01 / lengthS);
  for (let digits = 1; digits < 12; digits++) {
    const rounded = Number(frequencyHz.toPrecision(digits));
    if (Math.abs(rounded - frequencyHz) <= toleranceHz) return rounded;
  }
  return frequencyHz;
}
