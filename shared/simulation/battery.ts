import { COURSE } from '../common/course';

export type BatteryCharge = 'full' | 'tired';

const COLLAPSED_VOLTS = 4;
/** `drain` is the volts lost in a second at full command. A tired battery collapses within one sweep. */
const CELLS = { full: { volts: COURSE.fullVolts, drain: 0.004 }, tired: { volts: 7.5, drain: 0.034 } };

export class Battery {
  private restingVolts: number;

  constructor(private readonly charge: BatteryCharge) {
    this.restingVolts = CELLS[charge].volts;
  }

  /** It does not sag under load, so that the motors' gains hold at the voltage that the log states. */
  get volts(): number {
    return this.restingVolts < COURSE.collapseVolts ? COLLAPSED_VOLTS : this.restingVolts;
  }

  drain(load: number, seconds: number): void {
    this.restingVolts -= CELLS[this.charge].drain * load * seconds;
  }
}
