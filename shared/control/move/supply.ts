import { COURSE } from '../../common/course';
import type { Run } from '../../common/run';
import { mean } from '../../maths/statistics';

/** The voltages to design for, and the one that the model holds at. */
export interface Supply {
  nominalVolts: number;
  usualVolts: number;
  lowVolts: number;
  highVolts: number;
}

/** From this mean reading up, the battery is not the course's. */
const OTHER_BATTERY_VOLTS = 8.7;

/** Null if the model was not scaled by voltage. Another battery is taken to fall by the same share as the course's. */
export function supplyOf(nominalVolts: number | null, runs: Run[]): Supply | null {
  const readings = runs.flatMap(({ trials }) => trials.flatMap(({ voltage }) => voltage || []));
  if (nominalVolts === null || readings.length === 0) return null;
  const [lowVolts, highVolts, volts] = [COURSE.rechargeVolts, COURSE.fullVolts, mean(readings)];
  if (volts > COURSE.collapseVolts && volts < OTHER_BATTERY_VOLTS)
    return { nominalVolts, usualVolts: nominalVolts, lowVolts, highVolts };
  const scaled = (own: number): number => Number(((volts * own) / COURSE.nominalVolts).toPrecision(3));
  return {
    nominalVolts,
    usualVolts: scaled(COURSE.nominalVolts),
    lowVolts: scaled(lowVolts),
    highVolts: scaled(highVolts),
  };
}
