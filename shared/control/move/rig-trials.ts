import { AFTER_CUT_OFF, type ClosedLoopExperiment, isClosedLoop } from '../../common/experiment';
import { countOf, type Run, runLabel, type Trial } from '../../common/run';
import { plural, printable } from '../../common/text';
import type { OutputModel } from '../../model/output-model';
import type { Samples } from '../../model/samples';
import { found } from '../findings';
import { facing } from './requests';
import type { MoveChoice, MoveTask } from './task';

/** A trial in which the board closed the loop round a model's output, with its rows. */
export interface RigTrial {
  /** The run's place among those given. */
  place: number;
  trial: Trial;
  label: string;
  /** Turned round if the output was. */
  experiment: ClosedLoopExperiment;
  task: MoveTask;
  output: number;
}

export type LoadedTrial = RigTrial & { samples: Samples };

/** The tries and measurements of margins that these runs hold for a model's output, the earliest first. */
export function rigTrials(runs: Run[], model: Pick<OutputModel, 'name' | 'magnitudeUnit'>): RigTrial[] {
  return runs.flatMap((run, place) => {
    const [output, count, { rig }] = [run.outputNames.indexOf(model.name), countOf(run, model.name), run];
    if (!rig || !count || run.magnitudeUnit !== model.magnitudeUnit) return [];
    return run.trials.flatMap((trial) => {
      if (!isClosedLoop(trial.experiment) || trial.experiment.output !== output) return [];
      const experiment = facing(trial.experiment, run.turnedRound?.includes(model.name));
      const { move, within } = experiment;
      const task = {
        move,
        within,
        count,
        tickS: rig.tickUs / 1e6,
        range: { low: rig.input.low, high: rig.input.high },
      };
      return { place, trial, label: `${runLabel(run)} ${trial.name}`, experiment, task, output };
    });
  });
}

/** Those whose rows can still be read. */
export async function withSamples(
  trials: RigTrial[],
  read: (own: RigTrial) => Promise<Samples | null | undefined>,
): Promise<LoadedTrial[]> {
  const all = await Promise.all(trials.map(read));
  return trials.flatMap((own, k) => (all[k] ? { ...own, samples: all[k] } : []));
}

/** The tick of each row, counted from the first. */
export function ticksOf({ samples: { timeS }, task }: LoadedTrial): number[] {
  return Array.from(timeS, (seconds) => Math.round((seconds - timeS[0]) / task.tickS));
}

/** What went wrong with the trial itself, whatever the controller did. */
export function trialFindings({
  trial: { cutOff, lateCycles, lostRows, warnings },
}: RigTrial): ReturnType<typeof found> {
  const advice = cutOff && AFTER_CUT_OFF.get(cutOff);
  const isCutShort = !!cutOff || warnings.some(({ code }) => code === 'cut-short');
  return [
    found('bad', 'The board cut it off', !!advice && `It was ended because ${cutOff}. ${advice}`),
    found(
      'doubt',
      'Stopped early',
      isCutShort && !advice && `It did not run to its end${cutOff ? `: ${printable(cutOff)}` : ''}.`,
    ),
    found(
      'doubt',
      'The board ran late',
      !!lateCycles && `${plural(lateCycles, 'tick')} began late. Use a longer tick.`,
    ),
    found('doubt', 'Rows were lost', lostRows > 0 && `${plural(lostRows, 'row')} never arrived.`),
  ].flat();
}

/** The move that was last tried, which is the one to design for unless another is asked for. */
export function lastMove(trials: RigTrial[]): MoveChoice {
  const last = trials.findLast(({ experiment }) => experiment.kind === 'try');
  return last ? { move: last.task.move, within: last.task.within } : {};
}
