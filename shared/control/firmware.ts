import { COURSE } from '../common/course';
import type { OutputModel } from '../model/output-model';
import type { TransferFunction } from '../model/transfer-function';

/** How the board runs a controller. */
export interface Firmware {
  tickS: number;
  /** The largest size of a command. */
  limit: number;
}

export const COURSE_FIRMWARE: Firmware = { tickS: COURSE.sampleIntervalUs / 1e6, limit: COURSE.commandLimit };

/** Until they are set: the tick that it was measured at and, for a rig of unknown limit, the largest input that it had. */
export function usualFirmware({ tickS, peakInput, magnitudeUnit, rig }: OutputModel): Firmware {
  if (rig) return { tickS: rig.tickUs / 1e6, limit: rig.input.high };
  const isCourses = magnitudeUnit.endsWith('per command unit');
  return { tickS: tickS ?? COURSE_FIRMWARE.tickS, limit: (!isCourses && peakInput) || COURSE_FIRMWARE.limit };
}

/** A measured delay already holds the half tick that comes from holding the command. */
export function withoutHold(plant: TransferFunction, tickS: number): TransferFunction {
  return { ...plant, delayS: Math.max(0, plant.delayS - tickS / 2) };
}

/** The friction-free model as a controller at this tick sees it, if it was measured at another. Margins come from this. */
export function plantFor(
  { transferFunction: plant, tickS: measuredS }: Pick<OutputModel, 'transferFunction' | 'tickS'>,
  { tickS }: Firmware,
): TransferFunction {
  if (measuredS === undefined || measuredS === tickS) return plant;
  return { ...plant, delayS: withoutHold(plant, measuredS).delayS + tickS / 2 };
}
