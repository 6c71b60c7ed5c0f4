/** Facts about the course's robot: an Elegoo Tumbller with an Arduino Nano Every. */
export const COURSE = {
  baudRate: 1_000_000,
  countsPerTurn: 1560,
  sampleIntervalUs: 2000,
  commandLimit: 255,
  voltsPerCount: ((1.1 / 1024) * 11.5) / 1.5,
  fullVolts: 8.3,
  nominalVolts: 8,
  rechargeVolts: 7,
  collapseVolts: 6.2,
  outputNames: ['left', 'right'],
} as const;

/** The unit of a ratio for the six-column robot, whose counts a turn are not known. */
export const COUNTS_PER_COMMAND = 'counts per command unit';

export const GO_KEY = 'g';
export const STOP_KEY = 's';
