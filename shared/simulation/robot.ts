import { readLoneCommand } from '../board/experiments';
import {
  applyCommand,
  BANNER,
  DEFAULT_PLAN,
  OUR_PROMPT,
  type Plan,
  planFrequenciesHz,
  planText,
} from '../board/plan';
import { COURSE_RIG, rigLine } from '../common/board-rig';
import { GO_KEY, STOP_KEY } from '../common/course';
import type { BatteryCharge } from './battery';
import { Chassis } from './chassis';
import type { MotorParameters } from './motor';
import { type Sweep, Trials } from './trials';

export interface RobotOptions {
  seed?: number;
  battery?: BatteryCharge;
  plan?: Plan;
  motors?: MotorParameters[];
}

export const SIMULATED_MOTORS: MotorParameters[] = [
  { gain: 0.092, timeConstantS: 0.058, friction: 10, deadBand: 5, asymmetry: 0.004 },
  { gain: 0.087, timeConstantS: 0.065, friction: 12, deadBand: 4, asymmetry: -0.006 },
];

const COMMAND_LENGTH = 120;
const HELP = [
  ':band LOW HIGH      the frequency range, in Hz',
  ':count N            how many frequencies',
  ':pace ratio|linear  their spacing',
  ':order up|down      the direction',
  ':amplitude N        the peak command',
  ':wait T             seconds to settle before each trial',
  ':cycle N            cycles in each trial',
  ':one F              run one trial at F Hz now',
  'Each of these needs a line of its own:',
  ':who                describe the rig and the plan',
  ':quick              steps, and then the multisine',
  ':jump LEVEL PEAK    steps about a level',
  ':multi LEVEL PEAK   the multisine about a level',
  ':tone LEVEL PEAK HZ CYCLES',
  ':try OUT MOVE WITHIN TICKS KP KI KD FILTER FRICTION',
  ':loop OUT MOVE WITHIN RATE PEAK PACE KP KI KD FILTER FRICTION',
];

/**
 * A robot with the Tumbller sketch on it, stepped one 2 ms tick at a time. Unlike that sketch's, its stepped sine
 * runs on when the battery is low, as the course's does, so that a collapse can be seen.
 */
export class SimulatedRobot {
  private readonly chassis: Chassis;
  private readonly trials: Trials;
  private plan: Plan;
  private output = '';
  private typed: string | null = null;
  private sweep: Sweep | null = null;

  constructor({
    motors = SIMULATED_MOTORS,
    battery = 'full',
    seed = 1,
    plan = DEFAULT_PLAN,
  }: RobotOptions = {}) {
    this.chassis = new Chassis(motors, battery, seed);
    this.trials = new Trials(this.chassis, (...lines) => this.print(...lines));
    this.plan = plan;
    this.print(BANNER, 'This is a simulated robot.', rigLine(COURSE_RIG), this.planLine, OUR_PROMPT);
  }

  private get planLine(): string {
    return `Plan: ${planText(this.plan)}`;
  }

  get sweeping(): boolean {
    return this.sweep !== null;
  }

  /** What it has printed since the last call. */
  takeOutput(): string {
    const { output } = this;
    this.output = '';
    return output;
  }

  receive(keys: string): void {
    for (const key of keys) {
      if (key === STOP_KEY) this.stop();
      else if (this.sweep) continue;
      else if (this.typed !== null) this.type(this.typed, key);
      else if (key === GO_KEY) this.start(this.trials.sines(this.plan, planFrequenciesHz(this.plan)));
      else if (key === ':') {
        this.typed = '';
        this.output += key;
      }
    }
  }

  tick(): void {
    this.chassis.tick();
    const step = this.sweep?.next();
    if (step?.done) this.finish(step.value);
  }

  private print(...lines: string[]): void {
    for (const line of lines) this.output += `${line}\r\n`;
  }

  private type(typed: string, key: string): void {
    if (key === '\r' || key === '\n') {
      this.typed = null;
      this.print('');
      this.obey(typed);
    } else if (key === '\b' || key === '\x7f') {
      this.typed = typed.slice(0, -1);
      if (typed) this.output += '\b \b';
    } else if (key >= ' ' && key <= '~' && typed.length <= COMMAND_LENGTH) {
      this.typed = typed + key;
      this.output += key;
    }
  }

  private obey(line: string): void {
    const result =
      line.length > COMMAND_LENGTH
        ? { refusal: 'the line is too long.' }
        : (readLoneCommand(line, COURSE_RIG) ?? applyCommand(this.plan, line));
    if (line.trim() === '?') this.print(...HELP);
    else if ('refusal' in result) this.print(`Refused: ${result.refusal}`);
    else if ('plan' in result) {
      this.plan = result.plan;
      this.print(this.planLine);
      if (result.oneHz !== null) this.start(this.trials.sines(this.plan, [result.oneHz]));
    } else if (result.experiments.length) this.start(this.trials.experiments(result.experiments));
    else this.print(rigLine(COURSE_RIG), this.planLine);
  }

  private start(sweep: Sweep): void {
    this.print(rigLine(COURSE_RIG), 'Go!');
    this.sweep = sweep;
  }

  private stop(): void {
    if (this.typed !== null) this.print('', 'Refused: s means stop, so no command holds one.');
    this.typed = null;
    this.trials.end('s was typed');
    if (this.sweep) this.finish(false);
  }

  private finish(isDone: boolean): void {
    this.sweep = null;
    this.print(isDone ? 'Sweep done.' : 'Sweep stopped.', OUR_PROMPT);
  }
}

/** All that some keys make it print, in pieces, as fast as it can be computed. */
export function* simulateSweep(options: RobotOptions, keys: string = GO_KEY): Generator<string> {
  const robot = new SimulatedRobot(options);
  robot.receive(keys);
  do {
    for (let tick = 0; tick < 1000 && robot.sweeping; tick++) robot.tick();
    yield robot.takeOutput();
  } while (robot.sweeping);
}
