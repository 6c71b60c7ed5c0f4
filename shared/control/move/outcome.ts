import type { Law } from '../../common/experiment';
import type { Verdict } from '../../common/verdict';
import type { TransferFunction } from '../../model/transfer-function';
import type { Margins } from '../margins';
import type { Prediction } from './predict';
import type { Supply } from './supply';
import type { MoveTask } from './task';

/** A law for a move, and what it would do. */
export interface MoveDesign {
  task: MoveTask;
  law: Law;
  supply: Supply | null;
  /** At the usual volts, as are the next four. In counts, and without its friction. */
  plant: TransferFunction;
  /** Of full input and then full brake. */
  leastS: number;
  prediction: Prediction;
  margins: Margins;
  /** Over the model's intervals and the battery's range, as is the next. Null if it does not settle in all of them. */
  settleRangeS: number[] | null;
  leastPhaseMarginDeg: number;
  verdict: Verdict;
  warnings: string[];
}
