import { abs } from '../maths/complex';
import { durationS, medianStep, quantum } from '../maths/statistics';
import { type Drive, FEWEST_SAMPLES, findDrive, tidyFrequencyHz } from './drive';
import { findJumps, findSpikes, hasAbruptStep, transientLength } from './outliers';
import {
  gapsOver,
  longestSpan,
  longGapS,
  type Recording,
  slice,
  spansBetween,
  withoutRows,
} from './recording';
import { fitSinusoid, type SignalFit } from './sine-fit';

/** A fit to the part of a trial that is whole and in steady state. */
export interface SteadyFit {
  steady: Recording;
  drive: Drive;
  frequencyHz: number;
  input: SignalFit;
  outputs: SignalFit[];
  corruptRows: number[];
  /** Rows at which an output jumped, late enough not to be stale first samples. */
  jumpRows: number[];
}

/** Each round removes one kind of fault. A gross one can hide a smaller one until it is gone. */
const ROUNDS = 8;
/** A misfit under this share of the amplitude is too small to matter, even in noiseless data. */
const NEGLIGIBLE = 0.003;

/** The fits to a stretch, with what is needed to judge their residuals. */
interface Attempt {
  steady: Recording;
  fits: SignalFit[];
  /** Each signal's smallest step. */
  quanta: number[];
}

/** The stretch that is left without a fault, and what the fault was. */
interface Repair {
  steady: Recording;
  corruptRows?: number[];
  jumpRows?: number[];
}

type Search<T> = (residual: Float64Array, quantum: number, floor: number) => T;

function inEachResidual<T>({ fits, quanta }: Attempt, find: Search<T>): T[] {
  return fits.map((fit, k) => find(fit.residual, quanta[k], NEGLIGIBLE * abs(fit.phasor)));
}

/** Several spikes at the very start are samples left over from before the trial. */
function withoutStaleStart(steady: Recording, spikes: number[]): Repair | null {
  const count = steady.timeS.length;
  const stale = spikes.filter((i) => i < count / 20);
  return stale.length > 2
    ? { steady: slice(steady, { from: stale[stale.length - 1] + 1, to: count }) }
    : null;
}

function withoutSpikes(steady: Recording, spikes: number[]): Repair | null {
  const corruptRows = spikes.map((i) => steady.rowIds[i]);
  const areFew = spikes.length > 0 && spikes.length < steady.timeS.length / 10;
  return areFew ? { steady: withoutRows(steady, corruptRows), corruptRows } : null;
}

function betweenJumps(steady: Recording, jumps: number[]): Repair | null {
  const count = steady.timeS.length;
  const longest = longestSpan(spansBetween(jumps, count));
  if (jumps.length === 0 || longest.to - longest.from < Math.max(FEWEST_SAMPLES, count / 4)) return null;
  const jumpRows = jumps.filter((i) => i > count / 10).map((i) => steady.rowIds[i]);
  return { steady: slice(steady, longest), jumpRows };
}

function withoutAbruptFault(attempt: Attempt): Repair | null {
  const abrupt = inEachResidual(attempt, hasAbruptStep);
  if (!abrupt.includes(true)) return null;
  const samplesBy = (find: Search<number[]>): number[] => {
    const found = inEachResidual(attempt, find).filter((_, k) => abrupt[k]);
    return [...new Set(found.flat())].sort((a, b) => a - b);
  };
  const { steady } = attempt;
  const spikes = samplesBy(findSpikes);
  return (
    withoutStaleStart(steady, spikes) ??
    withoutSpikes(steady, spikes) ??
    betweenJumps(steady, samplesBy(findJumps))
  );
}

function withoutTransient(attempt: Attempt, frequencyHz: number, fewestSamples: number): Repair | null {
  const { timeS } = attempt.steady;
  const from = Math.max(...inEachResidual(attempt, transientLength));
  const cyclesLeft = from > 0 ? frequencyHz * (timeS[timeS.length - 1] - timeS[from]) : 0;
  const enoughLeft = cyclesLeft >= 1.5 && timeS.length - from > fewestSamples;
  return enoughLeft ? { steady: slice(attempt.steady, { from, to: timeS.length }) } : null;
}

function longestUnbroken(trial: Recording): Recording {
  const gaps = gapsOver(trial.timeS, longGapS(medianStep(trial.timeS)));
  return slice(trial, longestSpan(spansBetween(gaps, trial.timeS.length)));
}

export function fitSteadyPart(trial: Recording, firstDrive: Drive): SteadyFit {
  const quanta = [trial.input, ...trial.outputs].map(quantum);
  const unbroken = longestUnbroken(trial);
  let steady = unbroken.timeS.length >= FEWEST_SAMPLES ? unbroken : trial;
  let drive = firstDrive;
  const repairs: Repair[] = [];
  for (;;) {
    if (steady.timeS.length < trial.timeS.length) {
      drive = findDrive(steady.timeS, steady.input, drive.frequencyHz) ?? drive;
    }
    const frequencyHz = tidyFrequencyHz(drive, durationS(steady.timeS));
    const fits = fitSinusoid(steady.timeS, [steady.input, ...steady.outputs], frequencyHz);
    const attempt = { steady, fits, quanta };
    const repair =
      repairs.length < ROUNDS - 1 &&
      (withoutAbruptFault(attempt) ??
        withoutTransient(attempt, drive.frequencyHz, unbroken.timeS.length / 3));
    if (!repair) {
      const corruptRows = repairs.flatMap((done) => done.corruptRows ?? []).sort((a, b) => a - b);
      const jumpRows = repairs.flatMap((done) => done.jumpRows ?? []);
      return { steady, drive, frequencyHz, input: fits[0], outputs: fits.slice(1), corruptRows, jumpRows };
    }
    repairs.push(repair);
    steady = repair.steady;
  }
}
