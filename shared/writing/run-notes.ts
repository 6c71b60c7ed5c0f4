import { type Run, runLabel } from '../common/run';

/** Every warning about a run, one a line, each led by what it concerns. */
export function warningLines(run: Run): string[] {
  return [
    ...run.warnings.map((warning) => `${run.name}: ${warning.message}`),
    ...run.trials.flatMap((trial) =>
      trial.warnings.map((warning) => `${run.name} ${trial.name}: ${warning.message}`),
    ),
  ];
}

/** What a bare table of numbers cannot say for itself. */
export function summaryLines(run: Run): string[] {
  const flagged = run.trials.filter((trial) => trial.flagged && trial.frequencyHz !== null);
  return [
    `${runLabel(run)}${run.method ? `, ${run.method} method` : ''}`,
    run.reading,
    `ratio in ${run.magnitudeUnit}; lag is positive when the output is behind`,
    ...(flagged.length ? [`flagged, see the warnings: ${flagged.map((trial) => trial.name).join(' ')}`] : []),
  ];
}
