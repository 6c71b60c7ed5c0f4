import { normalise } from '../analysis/compare/normalise';
import type { OutputGroup } from '../analysis/compare/points';
import { batteryLimits } from '../common/course-rig';
import type { Run, Trial } from '../common/run';
import { plural } from '../common/text';
import { isFitInTime, isMisleading, type RunSamples, type Samples, toneHzOf } from './samples';
import { followedRows } from './time/between-rows';
import { rowsOf, type Stretch, stretchesOf } from './time/stretch';

/** A run with the samples that were read for it. */
export interface SampledRun {
  run: Run;
  samples: RunSamples;
}

/** A trial's volts over the nominal volts, or 1 if either is not known. */
export function strengthOf(volts: number | null, nominalVolts: number | null): number {
  return volts && nominalVolts ? volts / nominalVolts : 1;
}

/** The voltage is read before a trial, so the battery may have collapsed during the one before a low reading. */
function soundTrials(run: Run, nominalVolts: number | null): Trial[] {
  const isBeforeCollapse = (index: number): boolean =>
    nominalVolts !== null &&
    (run.trials[index + 1]?.voltage ?? Number.POSITIVE_INFINITY) < batteryLimits(run.rig).collapseVolts;
  const names = new Set(normalise(run, nominalVolts).trials.map(({ name }) => name));
  return run.trials.filter(
    (trial, index) => names.has(trial.name) && !isBeforeCollapse(index) && isFitInTime(trial),
  );
}

function isSame(a: Float64Array, b: Float64Array): boolean {
  return a.length === b.length && a.every((value, i) => value === b[i]);
}

/** All of one output's rows that show the plant. A trial that is open twice is no new evidence, and counts once. */
export function stretchesFor(
  { name, magnitudeUnit }: OutputGroup,
  runs: SampledRun[],
  nominalVolts: number | null,
): Stretch[] {
  const seen: Float64Array[] = [];
  return runs.flatMap(({ run, samples }, place) => {
    const index = run.magnitudeUnit === magnitudeUnit ? run.outputNames.indexOf(name) : -1;
    return (index < 0 ? [] : soundTrials(run, nominalVolts)).flatMap((trial) => {
      const [own, frequencyHz] = [samples.get(trial.name), toneHzOf(trial)];
      if (typeof own !== 'object' || seen.some((output) => isSame(output, own.outputs[index]))) return [];
      const output = own.outputs[index];
      const origin = {
        run: place,
        trial: seen.push(output),
        strength: strengthOf(trial.voltage, nominalVolts),
        frequencyHz,
      };
      const signals = { ...own, output };
      const { from, to } = frequencyHz === null ? followedRows(signals) : { from: 0, to: output.length };
      return stretchesOf(rowsOf(signals, from, to), origin);
    });
  });
}

/** What a fit in time leaves out of these runs. */
export function sampleNotes(runs: SampledRun[]): string[] {
  const trials = runs.flatMap(({ run }) => run.trials);
  const read = runs.flatMap(({ samples }) => [...samples.values()]);
  const count = (how: Samples['reduced']): number =>
    read.filter((own) => typeof own === 'object' && own.reduced === how).length;
  const note = (number: number, text: string): string[] =>
    number > 0 ? [`${plural(number, 'trial')} ${text}`] : [];
  return [
    ...note(
      trials.filter(isMisleading).length,
      'left out of the fit in time as unsteady, clipped, broken or too fast to follow.',
    ),
    ...note(
      trials.filter(({ lines }) => lines === null).length,
      'from a table of points left out of the fit in time, which needs rows.',
    ),
    ...note(
      trials.filter(isFitInTime).length - read.length,
      'left out of the fit in time, to keep it quick. Those that it uses are spread over all the runs.',
    ),
    ...note(count('cut'), 'too long to fit whole. The first part is used.'),
    ...note(count('averaged'), 'with so many rows that neighbours are averaged for the fit.'),
    ...new Set(
      read.filter((own) => typeof own === 'string').map((why) => `Left out of the fit in time: ${why}`),
    ),
  ];
}
