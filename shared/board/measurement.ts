import type { BoardRig } from '../common/board-rig';
import { isCourseRobot } from '../common/course-rig';
import type { Experiment } from '../common/experiment';
import { experimentDurationS, quickExperiments } from './experiments';

/** What one command has a board run. */
export type Measurement = Experiment | 'quick';

export const EXPERIMENT_TITLES: Record<Experiment['kind'], string> = {
  jump: 'Steps',
  multi: 'Multisine',
  tone: 'Tone',
  try: 'Try',
  loop: 'Loop margins',
};

export function measurementDurationS(what: Measurement, rig: BoardRig): number {
  const experiments = what === 'quick' ? quickExperiments(rig) : [what];
  return experiments.reduce((sum, experiment) => sum + experimentDurationS(experiment, rig), 0);
}

/** Unlike a sweep about zero, these would drive a robot off the table. */
export function safetyQuestion(rig: BoardRig): { title: string; text: string; answers: string[] } {
  const once = 'This is asked once a connection. Stop or Esc ends it at any moment.';
  return isCourseRobot(rig)
    ? {
        title: 'Are the wheels in the air?',
        text: `They will turn one way at up to full speed, so lay the robot on its back. ${once}`,
        answers: ['Start'],
      }
    : {
        title: `Is ${rig.name} free to move?`,
        text: `Its ${rig.input.name} may stay to one side, up to its limit, for the whole experiment. ${once}`,
        answers: ['Start'],
      };
}
