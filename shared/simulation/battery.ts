import { COURSE } from '../common/course';

export type BatteryCharge = 'full' | 'tired';

const COLLAPSED_VOLTS = 4;
const SAG_VOLTS_AT_FULL_COMMAND = 0.1;
/** `drain` is the volts lost in a second at full command. A tired battery collapses within one sweep. */
const CELLS = { full: { volts: 8.3, drain: 0.004 }, tired: { volts: 7.5, drain: 0.034 } };

export class Battery {
  private restingVolts: number;

  constructor(private readonly charge: BatteryCharge) {
    this.restingVolts = CELLS[charge].volts;
  }

  /** The voltage under a load from 0 to 1. */
  volts(load: number): number {
    const resting = this.restingVolts < COURSE.collapseVolts ? COLLAPSED_VOLTS : this.restingVolts;
    return resting - SAG_VOLTS_AT_FULL_COMMAND * load;
  }

  drain(load: number, seconds: number): void {
    this.restingVolts -= CELLS[this.charge].drain * load * seconds;
  }
}
