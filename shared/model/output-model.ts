import type { Point } from '../analysis/compare/points';
import type { BoardRig } from '../common/board-rig';
import { RADIANS_PER_COMMAND } from '../common/run';
import type { Verdict } from '../common/verdict';
import type { ModelName, Parameter } from './forms';
import type { StepFigures } from './step-figures';
import type { Quality, Unseen } from './time/quality';
import type { TransferFunction } from './transfer-function';

export interface Estimate {
  key: string;
  label: string;
  value: number;
  sigma: number;
  unit: string;
  /** False when the data cannot tell it from zero, or from twice its value. A term that is surely small is determined. */
  determined: boolean;
}

/** What is known of a model that was fitted by simulating it. */
export interface InTime extends Quality {
  trials: number;
  rows: number;
  /** True if the output is a position, whose changes were compared. False if it is a speed or the like. */
  position: boolean;
  /** Rows were averaged over this long before they were compared. */
  binS: number;
  /** Whether trials of steps were taken to start in a steady state. */
  settled: boolean;
  /** True if it misses by well more than the sensor's noise. Its intervals are then widened to match. */
  incomplete: boolean;
  /** The error on data that were kept from the fit. Null if there is only one trial. */
  unseen: Unseen | null;
  /** A linear model holds for changes about this input and output (a position's speed). Null if both are 0. */
  operatingPoint: { input: number; output: number } | null;
  /** The friction-free model's, if the data hold steps, it is not poor and it settles. For a position they are its speed's. */
  step: StepFigures | null;
}

/** What a fit says, whether it was made to points or in time. */
export interface Fitted {
  model: ModelName;
  formula: string;
  estimates: Estimate[];
  /** For `motor-friction`, the model without its friction, dead band and offset. */
  transferFunction: TransferFunction;
  /** The rms of |model / measured - 1| over the points. In time, the rms error as a share of the output's. */
  rmsError: number;
  poor: boolean;
  verdict: Verdict;
  /** Of the slowest pole. Null if the data do not determine it. */
  cornerHz: number | null;
  /** The frequencies that the data speak for. */
  bandHz: [low: number, high: number];
  /** Every form that was fitted in the same way, the best supported first. `score` counts from the best's. */
  comparison: { model: ModelName; rmsError: number; score: number }[];
  warnings: string[];
  /** Missing for a model that was fitted to Bode points. */
  inTime?: InTime;
}

export interface OutputModel extends Fitted {
  name: string;
  magnitudeUnit: string;
  /** The output's place in its run, which gives its marker. */
  index: number;
  parameters: Record<string, number>;
  /** The typeset formula, where `withMathml` has added it. */
  mathml?: string;
  /** Each different scale that its runs' counts were turned into radians with. A table states none. */
  countsPerTurn: number[];
  /** One step of its sensor, in the output's units, if that is known. The coarsest, if its runs differ. */
  count?: number;
  /** What the board of its latest run said of itself. */
  rig?: BoardRig;
  /** True if the board counts the other way, and its latest run was turned round. */
  turnedRound?: boolean;
  /** The time between the rows that it was measured from, half of which is in its delay. A table states none. */
  tickS?: number;
  /** True if the input in those rows never came to 0 or changed its sign, so that friction cannot show. */
  isOneWay?: boolean;
  /** The largest size of the input in those rows. */
  peakInput?: number;
  /** As measured, and scaled to the nominal volts. There may be none if it was fitted in time. */
  points: Point[];
}

/** A parameter's unit, for data in `magnitudeUnit`. */
export function unitText(template: Parameter['unit'], magnitudeUnit: string): string {
  if (template === 'input') return magnitudeUnit.split(' per ').slice(-1)[0].replace(/unit$/, 'units');
  const isSpeed = template === '* per s' && magnitudeUnit === RADIANS_PER_COMMAND;
  return isSpeed ? 'rad/s per command unit' : template.replace('*', () => magnitudeUnit);
}
