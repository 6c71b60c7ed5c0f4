import { fourierBins, powersOf } from '../maths/spectrum';
import { mean } from '../maths/statistics';
import { sweptBandHz, unaliasedChirp } from './chirp';
import { findCrossings } from './frequency-steps';
import { findLines, type Grid, type Lines, onGrid, wholeGrid } from './lines';
import { HALF_WIDTH } from './local-polynomial';
import { type Recording, slice } from './recording';

/** Where an input that is no single sinusoid drives the plant. */
export interface Excitation extends Lines {
  binHz: number;
  /** All of the input's lines, of which `bins` may hold only some. Null if its spectrum is continuous. */
  lines: number[] | null;
}

const FEWEST_ROWS = 100;
/** A step or a pulse has too few swings to give a curve worth showing. */
const FEWEST_CROSSINGS = { periodic: 3, other: 16 };
const POINTS_A_DECADE = 30;
/** A narrow band gets closer points, so as to have about this many. */
const FEWEST_POINTS = 12;
const MOST_LINES = 120;
/** A frequency is driven if the input's power there is these shares of its highest, and of that within an octave. */
const DRIVEN = { ofAll: 3e-3, ofOctave: 0.12 };
/** A chirp that is cut before it aliases is not reported above this share of its top. */
const TRUSTED_SHARE = 0.6;
const TOP_SHARE_OF_RATE = 0.4;
/** This share of each end is faded, as the ends of a recording put some power at every frequency. */
const FADED_SHARE = 0.05;

/** Of ascending bins, no more than the plot needs. */
function spacedOut(bins: number[]): number[] {
  const span = bins[bins.length - 1] / bins[0];
  const ratio = Math.min(10 ** (1 / POINTS_A_DECADE), span ** (1 / FEWEST_POINTS));
  let next = 0;
  return bins.filter((k) => {
    if (k < next) return false;
    next = Math.max(k + 2, k * ratio);
    return true;
  });
}

/** Of ascending bins, a selection at which the input has power of its own. */
function drivenAmong(candidates: number[], input: Float64Array): number[] {
  const centre = mean(input);
  const faded = input.map((value, i) => {
    const share = Math.min(1, Math.min(i, input.length - 1 - i) / (FADED_SHARE * input.length));
    return (value - centre) * Math.sin((Math.PI / 2) * share) ** 2;
  });
  const powers = powersOf(fourierBins(faded));
  const bins = spacedOut(candidates);
  const levels = bins.map((k) => {
    const reach = Math.max(2, Math.round(k / 24));
    return mean(powers.subarray(k - reach, k + reach + 1));
  });
  const highest = Math.max(...levels);
  return bins.filter((k, index) => {
    const octave = levels.filter((_, other) => Math.abs(Math.log2(bins[other] / k)) <= 1);
    return levels[index] > Math.max(DRIVEN.ofAll * highest, DRIVEN.ofOctave * Math.max(...octave));
  });
}

function binHzOf({ recording: { timeS }, startS, ticks }: Grid): number {
  return ticks / (ticks + 1) / (timeS[timeS.length - 1] - startS);
}

function ofLines(lines: Lines): Excitation {
  const bins = lines.bins.filter((k) => k < TOP_SHARE_OF_RATE * lines.ticks);
  return {
    ...lines,
    bins: bins.length > MOST_LINES ? spacedOut(bins) : bins,
    binHz: binHzOf(lines),
    lines: lines.bins,
  };
}

function ofChirpOrNoise(whole: Recording): Excitation {
  const cut = unaliasedChirp(whole);
  const grid = wholeGrid(cut ? slice(whole, cut) : whole);
  const binHz = binHzOf(grid);
  const [lowHz, sweptHz] = sweptBandHz(grid.recording) ?? [0, Number.POSITIVE_INFINITY];
  const highHz = cut ? Math.min(sweptHz, TRUSTED_SHARE * cut.topHz) : sweptHz;
  const candidates = Array.from({ length: TOP_SHARE_OF_RATE * grid.ticks }, (_, k) => k).filter(
    (k) => k >= HALF_WIDTH.fewest && k * binHz >= lowHz && k * binHz <= highHz,
  );
  const bins = drivenAmong(candidates, onGrid(grid, grid.recording.input));
  return { ...grid, bins, periods: 1, binHz, lines: null };
}

/** Null if the input is neither periodic, nor a chirp, nor noise. */
export function findExcitation(recording: Recording): Excitation | null {
  const crossings = recording.timeS.length < FEWEST_ROWS ? 0 : findCrossings(recording).length;
  if (crossings < FEWEST_CROSSINGS.periodic) return null;
  const lines = findLines(recording);
  const hasLines = lines && lines.ticks >= FEWEST_ROWS / 2;
  if (!hasLines && crossings < FEWEST_CROSSINGS.other) return null;
  const excitation = hasLines ? ofLines(lines) : ofChirpOrNoise(recording);
  return excitation.bins.length > 0 ? excitation : null;
}
