import type { BoardRig } from '../common/board-rig';
import { isCourseRobot } from '../common/course-rig';
import type { Experiment } from '../common/experiment';
import { experimentDurationS, quickExperiments } from './experiments';

/** What one command has a board run. */
export type Measurement = Experiment | 'quick';

/** Steps or the multisine. */
export type Swing = Extract<Experiment, { kind: 'jump' | 'multi' }>;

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

/** As Quick runs it, but for what is given. The usual amplitude shrinks to fit another offset. */
export function usualSwing(kind: Swing['kind'], rig: BoardRig, level?: number, peak?: number): Swing {
  const usual = quickExperiments(rig).find((experiment) => experiment.kind === kind) as Swing;
  const own = level ?? usual.level;
  const room = Math.max(1, Math.min(rig.input.high - own, own - rig.input.low));
  return { kind, level: own, peak: peak ?? Math.min(usual.peak, room) };
}

/** Why the rig cannot run it, in the user's words, or an empty string. */
export function swingFault({ level, peak }: Swing, { input: { name, low, high } }: BoardRig): string {
  if (peak < 1) return 'The amplitude must be 1 or more.';
  if (level - peak >= low && level + peak <= high) return '';
  return `The ${name} would go from ${level - peak} to ${level + peak}, and its range is ${low} to ${high}. Change the offset, or lower the amplitude.`;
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
        title: `Is it safe to drive ${rig.name}?`,
        text: `Its ${rig.input.name} may stay to one side, up to its limit, for the whole experiment. Whatever moves must be free to. ${once}`,
        answers: ['Start'],
      };
}
