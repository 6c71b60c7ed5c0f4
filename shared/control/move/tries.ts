import { type Law, STUCK_ADVICE } from '../../common/experiment';
import { plural } from '../../common/text';
import type { Verdict } from '../../common/verdict';
import type { OutputModel } from '../../model/output-model';
import { strengthOf } from '../../model/stretches';
import { found, judged } from '../findings';
import { type Prediction, predictMove } from './predict';
import { type LoadedTrial, ticksOf, trialFindings } from './rig-trials';
import { settledRow, type Trace } from './simulate';
import type { MoveTask } from './task';
import { noiseText } from './verdict';

/** A move that a board made, beside what the model predicts for those gains at that voltage. */
export interface Try extends Trace {
  label: string;
  task: MoveTask;
  law: Law;
  volts: number | null;
  timeS: number[];
  settleS: number | null;
  /** False if it was ended early, and so may not have had the time to settle. */
  isWhole: boolean;
  prediction: Prediction;
  /** How far it strays from the band at most, in counts. 0 if it stays inside. */
  outside: number;
  verdict: Verdict;
}

/** A share of the move. */
const HARDLY_MOVED = 0.05;

export function judgeTry(loaded: LoadedTrial, model: OutputModel, nominalVolts: number | null): Try {
  const { label, trial, experiment, task, samples, output } = loaded;
  const [readings, ticks] = [samples.outputs[output], ticksOf(loaded)];
  const position = Array.from(readings, (reading) => Math.round((reading - readings[0]) / task.count));
  const length = Math.max((ticks.at(-1) ?? 0) + 1, experiment.kind === 'try' ? experiment.ticks : 0);
  const prediction = predictMove(
    model,
    task,
    experiment.law,
    strengthOf(trial.voltage, nominalVolts),
    length,
  );
  const outside = position.reduce(
    (most, counts, row) =>
      Math.max(most, counts - prediction.high[ticks[row]], prediction.low[ticks[row]] - counts),
    0,
  );
  const isWhole = !trial.cutOff && (ticks.at(-1) ?? 0) + 1 >= 0.9 * length;
  const row = settledRow(position, task);
  const isStuck = position.every((counts) => Math.abs(counts) < HARDLY_MOVED * Math.abs(task.move));
  const { verdict } = judged(
    [
      ...trialFindings(loaded),
      ...found(
        'bad',
        'It did not settle',
        row === null &&
          `It ended ${plural(Math.abs(task.move - (position.at(-1) ?? 0)), 'count')} from its target, and did not stay within ${task.within}. ${isStuck ? STUCK_ADVICE : noiseText(model, task) || 'Measure again, or allow more.'}`,
      ),
      ...found(
        'doubt',
        'Settled, but not as predicted',
        outside > 0 &&
          `It left the predicted band by ${plural(Math.ceil(outside), 'count')}. The model lacks something, such as a load, backlash or a sagging battery.`,
      ),
    ],
    'It moved as predicted',
  );
  return {
    label,
    task,
    law: experiment.law,
    volts: trial.voltage,
    timeS: ticks.map((tick) => tick * task.tickS),
    position,
    command: [...samples.input],
    settleS: row === null || !isWhole ? null : ticks[row] * task.tickS,
    isWhole,
    prediction,
    outside,
    verdict,
  };
}
