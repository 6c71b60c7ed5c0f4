import { abs } from '../maths/complex';
import { medianStep, quantum } from '../maths/statistics';
import { longGapS } from '../reading/columns/clock';
import { type Drive, FEWEST_SAMPLES, findDrive, tidyFrequencyHz } from './drive';
import { findJumps, findSpikes, hasAbruptStep, transientLength } from './outliers';
import {
  durationS,
  gapsOver,
  longestSpan,
  type Recording,
  slice,
  spansBetween,
  withoutLines,
} from './recording';
import { fitSinusoid, type SignalFit } from './sine-fit';

/** A fit to the part of a trial that is whole and in steady state. */
export interface SteadyFit {
  steady: Recording;
  drive: Drive;
  frequencyHz: number;
  input: SignalFit;
  outputs: SignalFit[];
  corruptLines: number[];
  /** Lines at which an output jumped, late enough not to be stale first samples. */
  jumpLines: number[];
}

/** Each round removes one kind of fault. A gross one can hide a smaller one until it is gone. */
const ROUNDS = 8;
/** A misfit under this share of the amplitude is too small to matter, even in noiseless data. */
const NEGLIGIBLE = 0.003;

export function fitSteadyPart(trial: Recording, firstDrive: Drive): SteadyFit {
  const gaps = gapsOver(trial.timeS, longGapS(medianStep(trial.timeS)));
  const quanta = [trial.input, ...trial.outputs].map(quantum);
  const corruptLines: number[] = [];
  const jumpLines: number[] = [];
  const unbroken = slice(trial, longestSpan(spansBetween(gaps, trial.timeS.length)));
  let steady = unbroken.timeS.length >= FEWEST_SAMPLES ? unbroken : trial;
  let drive = firstDrive;

  const withoutNextFault = (fits: SignalFit[]): Recording | null => {
    const count = steady.timeS.length;
    const search = <T>(find: (residual: Float64Array, quantum: number, floor: number) => T): T[] =>
      fits.map((fit, k) => find(fit.residual, quanta[k], NEGLIGIBLE * abs(fit.phasor)));
    const abrupt = search(hasAbruptStep);
    if (abrupt.includes(true)) {
      const among = (found: number[][]): number[] =>
        [...new Set(found.filter((_, k) => abrupt[k]).flat())].sort((a, b) => a - b);
      const found = among(search(findSpikes));
      const stale = found.filter((i) => i < count / 20);
      if (stale.length > 2) return slice(steady, { from: stale[stale.length - 1] + 1, to: count });
      const spikes = found.map((i) => steady.lines[i]);
      if (spikes.length > 0 && spikes.length < count / 10) {
        for (const line of spikes) corruptLines.push(line);
        return withoutLines(steady, spikes);
      }
      const jumps = among(search(findJumps));
      const longest = longestSpan(spansBetween(jumps, count));
      if (jumps.length > 0 && longest.to - longest.from >= Math.max(FEWEST_SAMPLES, count / 4)) {
        for (const i of jumps) if (i > count / 10) jumpLines.push(steady.lines[i]);
        return slice(steady, longest);
      }
    }
    const from = Math.max(...search(transientLength));
    const cyclesLeft = from > 0 ? drive.frequencyHz * (steady.timeS[count - 1] - steady.timeS[from]) : 0;
    const enoughLeft = cyclesLeft >= 1.5 && count - from > unbroken.timeS.length / 3;
    return enoughLeft ? slice(steady, { from, to: count }) : null;
  };

  for (let round = 1; ; round++) {
    if (steady.timeS.length < trial.timeS.length) {
      drive = findDrive(steady.timeS, steady.input, drive.frequencyHz) ?? drive;
    }
    const frequencyHz = tidyFrequencyHz(drive, durationS(steady.timeS));
    const fits = fitSinusoid(steady.timeS, [steady.input, ...steady.outputs], frequencyHz);
    const cleaner = round < ROUNDS ? withoutNextFault(fits) : null;
    if (!cleaner) {
      corruptLines.sort((a, b) => a - b);
      return { steady, drive, frequencyHz, input: fits[0], outputs: fits.slice(1), corruptLines, jumpLines };
    }
    steady = cleaner;
  }
}
