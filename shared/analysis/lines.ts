import { fourierBins, powersOf, resample } from '../maths/spectrum';
import { durationS, extreme, mean } from '../maths/statistics';
import { findPeriod } from './period';
import { type Recording, slice, tickCount } from './recording';
import { findTones } from './tones';

/** An even grid of `ticks` steps that ends on a recording's last sample. */
export interface Grid {
  recording: Recording;
  startS: number;
  ticks: number;
}

/** The separate frequencies that an input drives, as bins of the transform over a grid. */
export interface Lines extends Grid {
  bins: number[];
  /** How many whole periods the grid spans. 1 if the input does not repeat. */
  periods: number;
}

/** A line has at least these shares of the strongest line's power, and of the strongest within an octave. */
const WEAKEST = { ofAll: 5e-4, ofOctave: 0.003 };
/** A line stands this many times above what lies between the lines. */
const ABOVE_NOISE = 30;
/** This share of a periodic input's power is in its lines. */
const IN_LINES = 0.85;

export function wholeGrid(recording: Recording): Grid {
  return { recording, startS: recording.timeS[0], ticks: tickCount(recording.timeS) };
}

/** A signal's values at both ends of each of the grid's steps, each step cut into `parts`. */
export function onGrid({ recording, startS, ticks }: Grid, signal: Float64Array, parts = 1): Float64Array {
  return resample(recording.timeS, signal, parts * ticks + 1, startS);
}

/** Without a rest at either end that is longer than any within. */
function withoutRests(recording: Recording): Recording {
  const { input } = recording;
  const changes: number[] = [];
  for (let i = 1; i < input.length; i++) if (input[i] !== input[i - 1]) changes.push(i);
  if (changes.length < 4) return recording;
  const longest = changes.reduce((most, at, k) => Math.max(most, at - (changes[k - 1] ?? at)), 0) + 1;
  const [first, last] = [changes[0], changes[changes.length - 1]];
  return slice(recording, {
    from: first > longest ? first : 0,
    to: input.length - last > longest ? last : input.length,
  });
}

/** The harmonics that stand out, if they hold nearly all of the power. */
function linesAmong(powers: Float64Array, periods: number): number[] | null {
  const harmonics = powers.filter((_, k) => k % periods === 0).fill(0, 0, 1);
  const floor = WEAKEST.ofAll * extreme(harmonics, 1);
  const bins: number[] = [];
  harmonics.forEach((power, h) => {
    if (power <= floor) return;
    const k = h * periods;
    const octave = harmonics.subarray(Math.max(h >> 1, h - 200), Math.min(2 * h, h + 200) + 1);
    const around = powers.subarray(Math.max(1, k - 8), k + 9);
    const noise = periods > 1 ? mean(around.filter((_, i) => (Math.max(1, k - 8) + i) % periods !== 0)) : 0;
    if (power > Math.max(WEAKEST.ofOctave * extreme(octave, 1), ABOVE_NOISE * noise)) bins.push(k);
  });
  return shareIn(powers, bins) > IN_LINES ? bins : null;
}

function shareIn(powers: Float64Array, bins: number[]): number {
  return bins.reduce((sum, k) => sum + powers[k], 0) / (mean(powers.subarray(1)) * (powers.length - 1));
}

function lastWholePeriods(whole: Grid, period: number): Lines | null {
  const { recording } = whole;
  const periods = Math.floor((whole.ticks + 1.5) / period);
  const startS = whole.startS + durationS(recording.timeS) * (1 - (periods * period - 1) / whole.ticks);
  return periodicLines({ recording, startS, ticks: Math.round(periods * period) - 1 }, periods);
}

function periodicLines(grid: Grid, periods: number): Lines | null {
  const bins = linesAmong(powersOf(fourierBins(onGrid(grid, grid.recording.input))), periods);
  return bins && { ...grid, bins, periods };
}

/** The lines of a periodic input or of a sum of sinusoids. Null for an input with a continuous spectrum. */
export function findLines(recording: Recording): Lines | null {
  const grid = wholeGrid(withoutRests(recording));
  const input = onGrid(grid, grid.recording.input);
  const period = findPeriod(input);
  const repeated = period === null ? null : lastWholePeriods(grid, period);
  if (repeated && repeated.periods > 1) return repeated;
  const spectrum = fourierBins(input);
  const tones = findTones(spectrum, WEAKEST.ofAll);
  if (tones) return { ...grid, bins: tones, periods: 1 };
  if (repeated) return repeated;
  // One whole period shows itself by the empty bins beside its lines.
  const powers = powersOf(spectrum);
  const bins = linesAmong(powers, 1) ?? [];
  const alone = bins.filter((k) => Math.min(powers[k - 1], powers[k + 1]) < 1e-3 * powers[k]);
  return alone.length > Math.max(1, bins.length / 3) && shareIn(powers, alone) > 0.3
    ? { ...grid, bins, periods: 1 }
    : null;
}
