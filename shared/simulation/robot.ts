import {
  applyCommand,
  BANNER,
  DEFAULT_PLAN,
  type Plan,
  planFrequenciesHz,
  planText,
  REST_S,
} from '../board/plan';
import { COURSE, GO_KEY, STOP_KEY } from '../common/course';
import { seededRandom } from '../maths/random';
import { Battery, type BatteryCharge } from './battery';
import { Motor, type MotorParameters } from './motor';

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

export const TICK_S = COURSE.sampleIntervalUs / 1e6;
const SUBSTEPS = 4;
const WARM_UP_LINES = 9;
const COMMAND_LENGTH = 100;
const PROMPT = 'Type g to start, s to stop, :? for the commands.';
const HELP = [
  ':band LOW HIGH      the frequency range, in Hz',
  ':count N            how many frequencies',
  ':pace ratio|linear  their spacing',
  ':order up|down      the direction',
  ':amplitude N        the peak command',
  ':wait T             seconds to settle before each trial',
  ':cycle N            cycles in each trial',
  ':one F              run one trial at F Hz now',
];

/**
 * A robot with the sweep sketch on it, stepped one 2 ms tick at a time. Unlike that sketch it runs
 * on when its battery is low, as the course's sketch does, so that a collapse can be seen.
 */
export class SimulatedRobot {
  private readonly random: () => number;
  private readonly motors: Motor[];
  private readonly battery: Battery;
  private plan: Plan;
  private output = '';
  private clockUs = 1_500_000;
  private command = 0;
  private inTrial = false;
  private typed: string | null = null;
  /** Each step of it is one tick. */
  private sweep: Generator<void> | null = null;

  constructor(options: RobotOptions = {}) {
    this.random = seededRandom(options.seed ?? 1);
    this.motors = (options.motors ?? SIMULATED_MOTORS).map((parameters) => new Motor(parameters));
    this.battery = new Battery(options.battery ?? 'full');
    this.plan = options.plan ?? DEFAULT_PLAN;
    this.print(BANNER, 'This is a simulated robot.', `Plan: ${planText(this.plan)}`, PROMPT);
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
      else if (key === GO_KEY) this.start(planFrequenciesHz(this.plan));
      else if (key === ':') {
        this.typed = '';
        this.output += key;
      }
    }
  }

  tick(): void {
    const load = Math.abs(this.command) / COURSE.commandLimit;
    const { volts } = this.battery;
    for (const motor of this.motors) {
      const roughness = 0.5 + this.random();
      for (let i = 0; i < SUBSTEPS; i++) motor.step(this.command, volts, TICK_S / SUBSTEPS, roughness);
    }
    this.battery.drain(load, TICK_S);
    this.clockUs += COURSE.sampleIntervalUs;
    if (this.sweep?.next().done) this.finish('Sweep done.');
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
    if (line.trim() === '?') {
      this.print(...HELP);
      return;
    }
    const result =
      line.length > COMMAND_LENGTH ? { refusal: 'the line is too long.' } : applyCommand(this.plan, line);
    if ('refusal' in result) {
      this.print(`Refused: ${result.refusal}`);
      return;
    }
    this.plan = result.plan;
    this.print(`Plan: ${planText(this.plan)}`);
    if (result.oneHz !== null) this.start([result.oneHz]);
  }

  private start(frequenciesHz: number[]): void {
    this.print('Go!');
    this.sweep = this.trials(frequenciesHz);
  }

  private stop(): void {
    if (this.typed !== null) this.print('', 'Refused: s means stop, so no command holds one.');
    this.typed = null;
    if (this.sweep) this.finish('Sweep stopped.');
  }

  private finish(message: string): void {
    this.endTrial();
    this.sweep = null;
    this.print(message, PROMPT);
  }

  private endTrial(): void {
    this.command = 0;
    if (this.inTrial) this.print('Motor stopped.', 'Late cycles: 0');
    this.inTrial = false;
  }

  private *trials(frequenciesHz: number[]): Generator<void> {
    const { amplitude, waitS, cycles } = this.plan;
    const waitTicks = Math.round(waitS / TICK_S);
    for (const [index, hz] of frequenciesHz.entries()) {
      for (let tick = 0; tick < REST_S / TICK_S; tick++) yield;
      const raw = Math.round(this.battery.volts / COURSE.voltsPerCount + this.random() - 0.5);
      this.print(`Trial ${index + 1} of ${frequenciesHz.length}`, `Max command: ${amplitude.toFixed(2)}`);
      this.print(
        `Frequency: ${hz.toFixed(2)}`,
        `Current voltage ${(raw * COURSE.voltsPerCount).toFixed(2)} ${raw}`,
      );
      this.inTrial = true;
      for (let tick = 0; tick < waitTicks + Math.round(cycles / hz / TICK_S); tick++) {
        const ramp = Math.min(1, (2 * tick) / waitTicks);
        this.command = Math.round(ramp * amplitude * Math.sin(2 * Math.PI * hz * tick * TICK_S));
        const jitterUs = 4 * Math.floor(3 * this.random());
        if (tick < WARM_UP_LINES) this.print(`0 ${12 + jitterUs}`);
        if (tick === waitTicks) this.print('Data');
        if (tick >= waitTicks) {
          const counts = this.motors.map((motor) => motor.counts).join(' ');
          this.print(`${(this.clockUs + jitterUs) % 2 ** 32} ${counts} ${this.command}`);
        }
        yield;
      }
      this.endTrial();
    }
  }
}

/** One whole sweep, in pieces, as fast as it can be computed. */
export function* simulateSweep(options: RobotOptions): Generator<string> {
  const robot = new SimulatedRobot(options);
  robot.receive(GO_KEY);
  while (robot.sweeping) {
    for (let tick = 0; tick < 1000 && robot.sweeping; tick++) robot.tick();
    yield robot.takeOutput();
  }
}
