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

export const PLAN_LIMITS = {
  band: [0.05, 100],
  count: [1, 500],
  amplitude: [10, 255],
  wait: [0.2, 60],
  cycle: [2, 1000],
} as const;

export const BANNER = 'bodeterm sweep 1';
/** The motors rest this long before each trial, so that the battery is read without load. */
export const REST_S = 0.25;

export function planFrequenciesHz({ lowHz, highHz, count, pace, order }: Plan): number[] {
  return Array.from({ length: count }, (_, index) => {
    const share = (order === 'up' ? index : count - 1 - index) / Math.max(1, count - 1);
    const hz = pace === 'ratio' ? lowHz * (highHz / lowHz) ** share : lowHz + (highHz - lowHz) * share;
    return Math.round(100 * hz + 1e-3) / 100;
  });
}

export function trialDurationS(plan: Plan, frequencyHz: number): number {
  return REST_S + plan.waitS + plan.cycles / frequencyHz;
}

/** How long the trials from index `from` on will take. */
export function sweepDurationS(plan: Plan, from = 0): number {
  return planFrequenciesHz(plan)
    .slice(from)
    .reduce((sum, hz) => sum + trialDurationS(plan, hz), 0);
}

/** The plan as command words. None holds a g or an s, which the board obeys at any moment. */
export function planText(plan: Plan): string {
  return (
    `band ${plan.lowHz.toFixed(2)} ${plan.highHz.toFixed(2)} count ${plan.count} pace ${plan.pace} ` +
    `order ${plan.order} amplitude ${plan.amplitude} wait ${plan.waitS.toFixed(2)} cycle ${plan.cycles}`
  );
}

export type CommandResult = { plan: Plan; oneHz: number | null } | { refusal: string };

/** Applies a command line, less its colon: all of it, or none. */
export function applyCommand(current: Plan, line: string): CommandResult {
  const plan = { ...current };
  const words = line.split(' ').filter(Boolean);
  let oneHz: number | null = null;
  let refusal = '';
  const number = (word: string, limits: keyof typeof PLAN_LIMITS, decimals: 0 | 2): number => {
    const [low, high] = PLAN_LIMITS[limits];
    const text = words.shift() ?? '';
    const wellFormed = (decimals ? /^(\d{1,5}(\.\d{0,2})?|\.\d\d?)$/ : /^\d{1,5}$/).test(text);
    if (!(wellFormed && +text >= low && +text <= high)) {
      const kind = decimals ? 'a number' : 'a whole number';
      const range = `from ${low.toFixed(decimals)} to ${high.toFixed(decimals)}`;
      refusal ||= `${word} needs ${kind} ${range}${decimals ? ', with at most two decimals' : ''}.`;
    }
    return +text;
  };
  const choice = <T extends string>(word: string, first: T, second: T): T => {
    const text = words.shift();
    if (text !== first && text !== second) refusal ||= `${word} needs ${first} or ${second}.`;
    return text === first ? first : second;
  };
  for (let word = words.shift(); word && !refusal; word = words.shift()) {
    if (word === 'band') [plan.lowHz, plan.highHz] = [number(word, word, 2), number(word, word, 2)];
    else if (word === 'count' || word === 'amplitude') plan[word] = number(word, word, 0);
    else if (word === 'pace') plan.pace = choice(word, 'ratio', 'linear');
    else if (word === 'order') plan.order = choice(word, 'up', 'down');
    else if (word === 'wait') plan.waitS = number(word, word, 2);
    else if (word === 'cycle') plan.cycles = number(word, word, 0);
    else if (word === 'one') oneHz = number(word, 'band', 2);
    else refusal = 'unknown command. Type :? for the list.';
  }
  if (plan.lowHz > plan.highHz) refusal ||= 'band needs the lower frequency first.';
  return refusal ? { refusal } : { plan, oneHz };
}
