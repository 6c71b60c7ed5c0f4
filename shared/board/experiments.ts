import type { BoardRig } from '../common/board-rig';
import {
  CLOSED_LOOP_MOST,
  type ClosedLoop,
  type Experiment,
  experimentText,
  type Law,
} from '../common/experiment';
import { LONE_WORDS, largestSwing, planLimits, REST_TICKS } from './plan';
import { Words } from './words';

/** The levels of `jump`, in hundredths of its peak. */
export const JUMP_PERCENTS = [0, 35, 100, 0, -60, 70, -100, -30, 50, -75, 0];

export const TICKS = {
  jumpLevel: 200,
  /** `multi` and `tone` print nothing for `lead` ticks, and ramp in over the first `ramp` of those. */
  lead: 350,
  ramp: 100,
  multiRows: 7000,
  /** A closed loop begins once its output has been still for `still` ticks, or after `longestWait`. */
  still: 50,
  longestWait: 1000,
  loopLead: 500,
  loopRows: 3000,
  /** It is cut off after this long at a limit with no movement. */
  stuck: 250,
};

/** The two trials of `:quick`. On a two-sided input the multisine never reverses, so that friction drops out. */
export function quickExperiments(rig: BoardRig): Experiment[] {
  const { low, high } = rig.input;
  const share = (percent: number, of = high): number => Math.floor((percent * of) / 100);
  return low < 0
    ? [
        { kind: 'jump', level: 0, peak: share(80, largestSwing(rig)) },
        { kind: 'multi', level: share(58), peak: share(42) },
      ]
    : [
        { kind: 'jump', level: share(50), peak: share(40) },
        { kind: 'multi', level: share(50), peak: share(45) },
      ];
}

/** Its unprinted ticks and its rows. */
export function experimentTicks(experiment: Experiment, rig: BoardRig): { lead: number; rows: number } {
  switch (experiment.kind) {
    case 'jump':
      return { lead: 0, rows: JUMP_PERCENTS.length * TICKS.jumpLevel };
    case 'multi':
      return { lead: TICKS.lead, rows: TICKS.multiRows };
    case 'tone': {
      const centiHz = Math.round(100 * experiment.frequencyHz);
      return { lead: TICKS.lead, rows: Math.round((1e8 * experiment.cycles) / (centiHz * rig.tickUs)) };
    }
    case 'try':
      return { lead: 0, rows: experiment.ticks };
    case 'loop':
      return { lead: TICKS.loopLead, rows: TICKS.loopRows };
  }
}

/** With the rest before it. A closed loop takes longer if its output is still moving after that. */
export function experimentDurationS(experiment: Experiment, rig: BoardRig): number {
  const { lead, rows } = experimentTicks(experiment, rig);
  const still = 'law' in experiment ? TICKS.still : 0;
  return ((REST_TICKS + still + lead + rows) * rig.tickUs) / 1e6;
}

function readSwing(words: Words, { input: { low, high } }: BoardRig): { level: number; peak: number } {
  const level = words.whole('LEVEL', [low + 1, high - 1]);
  return { level, peak: words.whole('PEAK', [1, Math.min(high - level, level - low)]) };
}

function readMove(words: Words, rig: BoardRig): Omit<ClosedLoop, 'law'> {
  return {
    output: words.whole('OUT', [1, rig.outputs.length]) - 1,
    move: words.whole('MOVE', [-CLOSED_LOOP_MOST.counts, CLOSED_LOOP_MOST.counts]),
    within: words.whole('WITHIN', [0, CLOSED_LOOP_MOST.counts]),
  };
}

function readLaw(words: Words): Law {
  const [kp, ki, kd, filter] = ['KP', 'KI', 'KD', 'FILTER'].map((name) => words.decimal(name));
  if (!(filter > 0 && filter <= 1)) words.refuse('FILTER needs a number above 0, and at most 1.');
  return { kp, ki, kd, filter, friction: words.decimal('FRICTION') };
}

function readTrials(kind: string, words: Words, rig: BoardRig): Experiment[] {
  const { band, cycle } = planLimits(rig);
  switch (kind) {
    case 'quick':
      return quickExperiments(rig);
    case 'jump':
    case 'multi':
      return [{ kind, ...readSwing(words, rig) }];
    case 'tone': {
      const swing = readSwing(words, rig);
      const frequencyHz = words.hundredths('HZ', band);
      return [{ kind, ...swing, frequencyHz, cycles: words.whole('CYCLES', cycle) }];
    }
    case 'try': {
      const move = readMove(words, rig);
      return [
        { kind, ...move, ticks: words.whole('TICKS', [1, CLOSED_LOOP_MOST.ticks]), law: readLaw(words) },
      ];
    }
    case 'loop': {
      const move = readMove(words, rig);
      const rate = words.whole('RATE', [-CLOSED_LOOP_MOST.rate, CLOSED_LOOP_MOST.rate]);
      const peak = words.whole('PEAK', [1, rig.input.high]);
      return [
        {
          kind,
          ...move,
          rate,
          peak,
          pace: words.whole('PACE', [1, CLOSED_LOOP_MOST.pace]),
          law: readLaw(words),
        },
      ];
    }
    default:
      return [];
  }
}

/** What a board makes of a line, less its colon. `who` runs nothing. Null if it begins with none of `LONE_WORDS`. */
export function readLoneCommand(
  line: string,
  rig: BoardRig,
): { experiments: Experiment[] } | { refusal: string } | null {
  const words = new Words(line);
  const kind = words.next();
  if (!LONE_WORDS.includes(kind)) return null;
  const experiments = readTrials(kind, words, rig);
  if (words.next()) words.refuse(`${kind} needs a line of its own.`);
  return words.refusal ? { refusal: words.refusal } : { experiments };
}

/** What the board would print after `Refused: `, or null if it would run this. */
export function refusalOf(experiment: Experiment, rig: BoardRig): string | null {
  const result = readLoneCommand(experimentText(experiment), rig);
  return result && 'refusal' in result ? result.refusal : null;
}
