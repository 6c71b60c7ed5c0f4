import { COURSE } from '../common/course';
import { seededRandom } from '../maths/random';
import { Battery, type BatteryCharge } from './battery';
import { Motor, type MotorParameters } from './motor';

export const TICK_S = COURSE.sampleIntervalUs / 1e6;
const SUBSTEPS = 4;

/** The simulated robot's body: two motors, a battery and a clock. */
export class Chassis {
  command = 0;
  private clockUs = 1_500_000;
  private readonly random: () => number;
  private readonly motors: Motor[];
  private readonly battery: Battery;

  constructor(motors: MotorParameters[], charge: BatteryCharge, seed: number) {
    this.random = seededRandom(seed);
    this.motors = motors.map((parameters) => new Motor(parameters));
    this.battery = new Battery(charge);
  }

  get counts(): number[] {
    return this.motors.map((motor) => motor.counts);
  }

  get volts(): number {
    return this.battery.volts;
  }

  /** As the converter reads it, with its noise. */
  readBattery(): number {
    return Math.round(this.volts / COURSE.voltsPerCount + this.random() - 0.5);
  }

  /** `micros()` just after the tick, and how long after. */
  readClock(): { timeUs: number; jitterUs: number } {
    const jitterUs = 4 * Math.floor(3 * this.random());
    return { timeUs: (this.clockUs + jitterUs) % 2 ** 32, jitterUs };
  }

  tick(): void {
    const { volts } = this;
    for (const motor of this.motors) {
      const roughness = 0.5 + this.random();
      for (let i = 0; i < SUBSTEPS; i++) motor.step(this.command, volts, TICK_S / SUBSTEPS, roughness);
    }
    this.battery.drain(Math.abs(this.command) / COURSE.commandLimit, TICK_S);
    this.clockUs += COURSE.sampleIntervalUs;
  }
}
