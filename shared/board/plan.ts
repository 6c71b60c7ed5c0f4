import { type BoardRig, COURSE_RIG } from '../common/board-rig';
import { type Limits, Words } from './words';

/** What a sweep will do. The sketch in firmware/ and the simulated robot take the same commands. */
export interface Plan {
  lowHz: number;
  highHz: number;
  count: number;
  /** `ratio` spaces the frequencies evenly on a logarithmic axis. */
  pace: 'ratio' | 'linear';
  order: 'up' | 'down';
  amplitude: number;
  /** The time for the ramp and for settling, before each trial's rows begin. */
  waitS: number;
  cycles: number;
}

/** The most that the stepped sine can swing: about 0, or about the middle of a one-sided input. */
export function largestSwing({ input: { low, high } }: BoardRig): number {
  return low < 0 ? Math.min(high, -low) : Math.floor(high / 2);
}

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** They follow the rig's tick and range. A cycle has at least 5 ticks, and the wait at least 100. */
export function planLimits(rig: BoardRig): Record<'band' | 'count' | 'amplitude' | 'wait' | 'cycle', Limits> {
  const { tickUs } = rig;
  const swing = largestSwing(rig);
  return {
    band: [clamp(Math.floor(1e4 / tickUs), 1, 5) / 100, Math.floor(2e7 / tickUs) / 100],
    count: [1, 500],
    amplitude: [swing < 255 ? 1 : 10, swing],
    wait: [Math.ceil(tickUs / 100) / 100, clamp(3 * tickUs, 6000, 9_999_999) / 100],
    cycle: [2, 1000],
  };
}

/** The course's. A board with another rig states its own. */
export const DEFAULT_PLAN: Plan = {
  lowHz: 1,
  highHz: 15,
  count: 24,
  pace: 'ratio',
  order: 'up',
  amplitude: 100,
  waitS: 1,
  cycles: 20,
};

export const BANNER = 'bodeterm sweep 1';
export const OUR_PROMPT = 'Type g to start, s to stop, :? for the commands.';
/** The input is off for this long before each trial, so that the battery is read without load. */
export const REST_TICKS = 125;

export function planFrequenciesHz({ lowHz, highHz, count, pace, order }: Plan): number[] {
  return Array.from({ length: count }, (_, index) => {
    const share = (order === 'up' ? index : count - 1 - index) / Math.max(1, count - 1);
    const hz = pace === 'ratio' ? lowHz * (highHz / lowHz) ** share : lowHz + (highHz - lowHz) * share;
    return Math.round(100 * hz + 1e-3) / 100;
  });
}

export function trialDurationS(plan: Plan, frequencyHz: number, rig = COURSE_RIG): number {
  return (REST_TICKS * rig.tickUs) / 1e6 + plan.waitS + plan.cycles / frequencyHz;
}

/** How long the trials from index `from` on will take. */
export function sweepDurationS(plan: Plan, from = 0, rig = COURSE_RIG): number {
  return planFrequenciesHz(plan)
    .slice(from)
    .reduce((sum, hz) => sum + trialDurationS(plan, hz, rig), 0);
}

/** The plan as command words. None holds a g or an s, which the board obeys at any moment. */
export function planText(plan: Plan): string {
  return (
    `band ${plan.lowHz.toFixed(2)} ${plan.highHz.toFixed(2)} count ${plan.count} pace ${plan.pace} ` +
    `order ${plan.order} amplitude ${plan.amplitude} wait ${plan.waitS.toFixed(2)} cycle ${plan.cycles}`
  );
}

export type CommandResult = { plan: Plan; oneHz: number | null } | { refusal: string };

/** The words that begin a line of their own. */
export const LONE_WORDS = ['who', 'quick', 'jump', 'multi', 'tone', 'try', 'loop'];

/** Applies a line of plan commands, less its colon: all of it, or none. */
export function applyCommand(current: Plan, line: string, rig = COURSE_RIG): CommandResult {
  const plan = { ...current };
  const limits = planLimits(rig);
  const words = new Words(line);
  let oneHz: number | null = null;
  for (let word = words.next(); word && !words.refusal; word = words.next()) {
    if (word === 'band') {
      plan.lowHz = words.hundredths(word, limits.band);
      plan.highHz = words.hundredths(word, limits.band);
    } else if (word === 'count' || word === 'amplitude') plan[word] = words.whole(word, limits[word]);
    else if (word === 'pace') plan.pace = words.choice(word, 'ratio', 'linear');
    else if (word === 'order') plan.order = words.choice(word, 'up', 'down');
    else if (word === 'wait') plan.waitS = words.hundredths(word, limits.wait);
    else if (word === 'cycle') plan.cycles = words.whole(word, limits.cycle);
    else if (word === 'one') oneHz = words.hundredths(word, limits.band);
    else if (LONE_WORDS.includes(word)) words.refuse(`${word} needs a line of its own.`);
    else words.refuse('unknown command. Type :? for the list.');
  }
  if (plan.lowHz > plan.highHz) words.refuse('band needs the lower frequency first.');
  return words.refusal ? { refusal: words.refusal } : { plan, oneHz };
}
