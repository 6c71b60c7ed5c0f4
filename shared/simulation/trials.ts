import { experimentTicks, TICKS } from '../board/experiments';
import { type Plan, REST_TICKS } from '../board/plan';
import { COURSE_RIG } from '../common/board-rig';
import { COURSE } from '../common/course';
import { EXPERIMENT_PREFIX, type Experiment, experimentText, isClosedLoop } from '../common/experiment';
import { type Chassis, TICK_S } from './chassis';
import { startDrive } from './drives';

/** Each step is one tick. It returns whether it ran to its end. */
export type Sweep = Generator<void, boolean>;

const WARM_UP_LINES = 9;
const LOWEST_VOLTS = COURSE.rechargeVolts;

/** Runs trials on a chassis, and prints their stream. */
export class Trials {
  private running: 'sine' | 'experiment' | null = null;

  constructor(
    private readonly chassis: Chassis,
    private readonly print: (...lines: string[]) => void,
  ) {}

  /** Ends the trial, if there is one. The stepped sine keeps the course's stream, which gives no reason. */
  end(cutOff?: string): void {
    this.chassis.command = 0;
    if (this.running) this.print('Motor stopped.', 'Late cycles: 0');
    if (this.running === 'experiment' && cutOff) this.print(`Cut off: ${cutOff}.`);
    this.running = null;
  }

  *sines({ amplitude, waitS, cycles }: Plan, frequenciesHz: number[]): Sweep {
    const waitTicks = Math.round(waitS / TICK_S);
    for (const [index, hz] of frequenciesHz.entries()) {
      yield* this.rest();
      this.print(`Trial ${index + 1} of ${frequenciesHz.length}`);
      this.printHead(amplitude, hz);
      this.running = 'sine';
      for (let tick = 0; tick < waitTicks + Math.round(cycles / hz / TICK_S); tick++) {
        const ramp = Math.min(1, (2 * tick) / waitTicks);
        this.chassis.command = Math.round(ramp * amplitude * Math.sin(2 * Math.PI * hz * tick * TICK_S));
        const { timeUs, jitterUs } = this.chassis.readClock();
        if (tick < WARM_UP_LINES) this.print(`0 ${12 + jitterUs}`);
        this.printRow(tick - waitTicks, timeUs);
        yield;
      }
      this.end();
    }
    return true;
  }

  *experiments(experiments: Experiment[]): Sweep {
    for (const [index, experiment] of experiments.entries()) {
      yield* this.rest();
      if (this.refusesBattery()) return false;
      this.print(
        `Trial ${index + 1} of ${experiments.length}`,
        EXPERIMENT_PREFIX + experimentText(experiment),
      );
      this.printHead(
        'level' in experiment ? Math.abs(experiment.level) + experiment.peak : COURSE.commandLimit,
        experiment.kind === 'tone' ? experiment.frequencyHz : null,
      );
      this.running = 'experiment';
      const cutOff = yield* this.drive(experiment);
      this.end(cutOff);
      if (this.refusesBattery() || cutOff) return false;
    }
    return true;
  }

  private *drive(experiment: Experiment): Generator<void, string | undefined> {
    if (isClosedLoop(experiment)) yield* this.awaitStillness(experiment.output);
    const { lead, rows } = experimentTicks(experiment, COURSE_RIG);
    const drive = startDrive(experiment, COURSE_RIG);
    for (let tick = 0; tick < lead + rows; tick++) {
      const { input, cutOff } = drive(tick, this.chassis.counts);
      this.chassis.command = input;
      this.printRow(tick - lead, this.chassis.readClock().timeUs);
      if (cutOff) return cutOff;
      yield;
      if (this.chassis.volts < LOWEST_VOLTS) return 'the battery is low';
    }
    return undefined;
  }

  private *rest(): Generator<void> {
    for (let tick = 0; tick < REST_TICKS; tick++) yield;
  }

  private *awaitStillness(output: number): Generator<void> {
    let [stillAt, stillTicks] = [this.chassis.counts[output], 0];
    for (let tick = 0; tick < TICKS.longestWait && stillTicks < TICKS.still; tick++) {
      yield;
      const count = this.chassis.counts[output];
      if (Math.abs(count - stillAt) <= 1) stillTicks++;
      else [stillAt, stillTicks] = [count, 0];
    }
  }

  private refusesBattery(): boolean {
    if (this.chassis.volts >= LOWEST_VOLTS) return false;
    this.printVoltage();
    this.print(`Refused: the battery is under ${LOWEST_VOLTS.toFixed(1)} V. Switch it on, or recharge it.`);
    return true;
  }

  private printVoltage(): void {
    const raw = this.chassis.readBattery();
    this.print(`Current voltage ${(raw * COURSE.voltsPerCount).toFixed(2)} ${raw}`);
  }

  private printHead(largestInput: number, frequencyHz: number | null): void {
    this.print(`Max command: ${largestInput.toFixed(2)}`);
    if (frequencyHz !== null) this.print(`Frequency: ${frequencyHz.toFixed(2)}`);
    this.printVoltage();
  }

  /** Rows before 0 are not printed. */
  private printRow(row: number, timeUs: number): void {
    if (row === 0) this.print('Data');
    if (row >= 0) this.print(`${timeUs} ${this.chassis.counts.join(' ')} ${this.chassis.command}`);
  }
}
