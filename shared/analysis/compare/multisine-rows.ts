import { trialName } from '../../common/names';
import { type Run, sinusoidTrials, type Trial } from '../../common/run';
import { isSameHz } from '../tones-of-multisine';

/** Whether a trial of an exported table is one frequency of this multisine. */
export function isRowOf(multisine: Trial, row: Trial): boolean {
  return row.name === `${multisine.name}_${trialName(row.frequencyHz ?? 0)}`;
}

/** One for each frequency at which all the outputs' points are sound. */
function rowsOf({ curves = [], ...trial }: Trial): Trial[] {
  return (curves[0]?.points ?? []).flatMap(({ frequencyHz }) => {
    const outputs = curves.flatMap(({ name, points }) =>
      points.filter((point) => isSameHz(point.frequencyHz, frequencyHz)).map((point) => ({ name, ...point })),
    );
    const name = `${trial.name}_${trialName(frequencyHz)}`;
    return outputs.length === curves.length ? { ...trial, name, frequencyHz, outputs } : [];
  });
}

/**
 * The run as an fff table lists it, with each frequency of a board's multisine as a trial. A stepped sine has the
 * table to itself, since friction is in its points and not in those.
 */
export function withMultisineRows(run: Run): Run {
  if (sinusoidTrials(run).some(({ experiment }) => !experiment)) return run;
  return {
    ...run,
    trials: run.trials.flatMap((trial) => (trial.experiment?.kind === 'multi' ? rowsOf(trial) : trial)),
  };
}
