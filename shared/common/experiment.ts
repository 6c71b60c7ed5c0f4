/** A controller's gains as a board runs them: on counts, once a tick. `shared/control/law.ts` has the law. */
export interface Law {
  kp: number;
  ki: number;
  kd: number;
  /** The share of each new change of position that enters the speed. 1 is no filter. */
  filter: number;
  /** Added toward the target, in the input's units. */
  friction: number;
}

/** A loop round one output, whose target is `move` counts from where it begins. */
export interface ClosedLoop {
  /** The output's place in the rig, from 0. Commands count from 1. */
  output: number;
  move: number;
  /** How near, in counts, it is to stay. */
  within: number;
  law: Law;
}

/** What a board can run besides its stepped sine. `level` is the offset. Inputs are in the rig's whole numbers. */
export type Experiment =
  | { kind: 'jump'; level: number; peak: number }
  | { kind: 'multi'; level: number; peak: number }
  | { kind: 'tone'; level: number; peak: number; frequencyHz: number; cycles: number }
  | ({ kind: 'try'; ticks: number } & ClosedLoop)
  /** The target runs on by `rate` counts in 100 ticks. The multisine, `pace` times as fast, is added to the command. */
  | ({ kind: 'loop'; rate: number; peak: number; pace: number } & ClosedLoop);

export type ClosedLoopExperiment = Extract<Experiment, ClosedLoop>;

/** The most that a board takes for each of a closed loop's numbers. `counts` bounds `move` and `within`. */
export const CLOSED_LOOP_MOST = { counts: 1_000_000, ticks: 5000, rate: 100_000, pace: 15 };

const LAW_KEYS = ['kp', 'ki', 'kd', 'filter', 'friction'] as const;
const CLOSED_LOOP_KEYS = ['output', 'move', 'within'] as const;

/** The numbers that follow each word, in order. A closed loop's end with its law. */
const EXPERIMENT_KEYS = {
  jump: ['level', 'peak'],
  multi: ['level', 'peak'],
  tone: ['level', 'peak', 'frequencyHz', 'cycles'],
  try: [...CLOSED_LOOP_KEYS, 'ticks', ...LAW_KEYS],
  loop: [...CLOSED_LOOP_KEYS, 'rate', 'peak', 'pace', ...LAW_KEYS],
} as const;

export const EXPERIMENT_PREFIX = 'Experiment: ';
/** With no more digits and decimals than these, a board reads a number to the very float that a compiler does. */
const NUMBER = { digits: 7, decimals: 10 };

export function isClosedLoop(experiment: Experiment | undefined): experiment is ClosedLoopExperiment {
  return experiment?.kind === 'try' || experiment?.kind === 'loop';
}

/** In plain decimals, since a board reads no exponent. */
export function decimalText(value: number): string {
  const text = Number(value.toPrecision(NUMBER.digits)).toLocaleString('en-US', {
    useGrouping: false,
    maximumFractionDigits: NUMBER.decimals,
  });
  return text === '-0' ? '0' : text;
}

/** As command words, which hold no g and no s. */
export function experimentText(experiment: Experiment): string {
  const values: Record<string, unknown> = isClosedLoop(experiment)
    ? { ...experiment, ...experiment.law, output: experiment.output + 1 }
    : experiment;
  const numbers = EXPERIMENT_KEYS[experiment.kind].map((key) => decimalText(Number(values[key])));
  return [experiment.kind, ...numbers].join(' ');
}

/** The inverse of `experimentText`. It checks the form, and not the ranges. */
export function readExperiment(text: string): Experiment | null {
  const [kind, ...words] = text.split(' ');
  if (!Object.hasOwn(EXPERIMENT_KEYS, kind)) return null;
  const keys = EXPERIMENT_KEYS[kind as Experiment['kind']];
  if (words.length !== keys.length || !words.every((word) => /^-?\d{1,7}(\.\d{1,10})?$/.test(word)))
    return null;
  const { kp, ki, kd, filter, friction, output, ...rest } = Object.fromEntries(
    keys.map((key, k) => [key, Number(words[k])]),
  );
  const closed = output === undefined ? {} : { output: output - 1, law: { kp, ki, kd, filter, friction } };
  return { kind, ...rest, ...closed } as Experiment;
}

export const STUCK_ADVICE = "Check the sensor's wires, the power, and that nothing holds the rig.";

/** What to do about each fault for which a board cuts an experiment off, by the board's words for it. */
export const AFTER_CUT_OFF = new Map([
  ['the output ran away', 'Check that the sensor counts the way that it did when the model was measured.'],
  ['the output does not move', STUCK_ADVICE],
  ['the battery is low', 'Recharge it.'],
]);
