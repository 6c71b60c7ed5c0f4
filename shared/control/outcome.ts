import type { Point } from '../analysis/compare/points';
import type { Verdict } from '../common/verdict';
import type { TransferFunction } from '../model/transfer-function';
import type { Margins } from './margins';
import type { Pid } from './pid';
import type { StepResponse } from './step';

/** The smallest margins over several runs, and whose they are. */
export interface WorstMargins extends Margins {
  phaseFrom?: string;
  gainFrom?: string;
}

/** What some gains would do. */
export interface Design {
  pid: Pid;
  loop: TransferFunction;
  stable: boolean;
  /** Of the continuous loop, which the plots show. */
  margins: Margins;
  sampledMargins: Margins;
  /** From the points alone, between their lowest and highest frequency. */
  worstMeasured: WorstMargins;
  /** From a model fitted to each run alone, at the voltage that it ran at. */
  worstModelled: WorstMargins;
  /** The controller times each point that the model was fitted to. */
  loopPoints: Point[];
  stepSize: number;
  limited: StepResponse;
  linear: StepResponse;
  /** Of the limited step. Overshoot and shortfall are shares of the step's size. */
  step: { overshoot: number; shortfall: number; settlingS: number | null };
  /** The model's own. */
  countsPerTurn: number[];
  verdict: Verdict;
  warnings: string[];
}
