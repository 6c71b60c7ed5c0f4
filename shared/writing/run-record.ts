import { rigLine } from '../common/board-rig';
import { type Run, sinusoidTrials } from '../common/run';
import type { Warning } from '../common/warnings';
import { RECORD } from '../reading/readers/responses/marks';
import { fffColumnNames, type LagUnit } from './fff-table';

const brief = ({ code, message }: Warning): Warning => ({ code, message });

/** In ASCII alone, which every MATLAB reads alike, and on one line whatever the text holds. */
function json(value: unknown): string {
  const rounded = JSON.stringify(value, (key, own) =>
    typeof own === 'number' && key !== 'frequencyHz' ? Number(own.toPrecision(8)) : own,
  );
  return rounded.replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** What an fff table's numbers cannot say, as comments that `load` passes over and bodeterm reads back. */
export function recordComments(run: Run, lagUnit: LagUnit): string {
  const { simulated, magnitudeUnit, outputNames, inputUnit, outputUnits, countsPerTurn } = run;
  const rig = run.rig && rigLine(run.rig);
  const all = sinusoidTrials(run);
  // An analyser's rows, which may be very many, have nothing to add to their numbers.
  const saysMore = all.some(
    ({ warnings, outputs }) => warnings.length > 0 || outputs[0].magnitudeSigma !== null,
  );
  const trials = (saysMore ? all : []).map(({ name, frequencyHz, outputs, warnings }) => ({
    name,
    frequencyHz,
    sigmas: outputs.map(({ magnitudeSigma, phaseSigmaDeg }) => [magnitudeSigma, phaseSigmaDeg]),
    warnings: warnings.map(brief),
  }));
  return [
    `The columns above: ${json(fffColumnNames(run, lagUnit).join(' '))}`,
    RECORD.run +
      json({ lagUnit, simulated, magnitudeUnit, outputNames, inputUnit, outputUnits, countsPerTurn, rig }),
    ...run.warnings.map((warning) => RECORD.warning + json(brief(warning))),
    ...trials.map((trial) => RECORD.trial + json(trial)),
  ]
    .map((line) => `% ${line}\n`)
    .join('');
}
