import type { Point } from '../analysis/compare/points';
import type { Verdict } from '../common/verdict';
import type { Spread } from '../model/battery-effect';
import type { TransferFunction } from '../model/transfer-function';
import type { Firmware } from './firmware';
import type { Margins } from './margins';
import type { Pid } from './pid';
import type { StepFigures, StepResponse } from './step';

/** The smallest margins over several runs, and whose they are. */
export interface WorstMargins extends Margins {
  phaseFrom?: string;
  gainFrom?: string;
}

/** What some gains would do. */
export interface Design {
  pid: Pid;
  firmware: Firmware;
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
  bandHz: [low: number, high: number];
  stepSize: number;
  /** One step of the encoder, in the output's units, if it is known. */
  count?: number;
  hasFriction: boolean;
  /** What the runs still differ by once their voltages are allowed for. */
  uncertainty?: Spread;
  /** With the limit, and with the friction and the encoder's steps where they are known. */
  limited: StepResponse;
  /** With none of those. */
  linear: StepResponse;
  /** Of the limited step. */
  step: StepFigures;
  /** The model's own. */
  countsPerTurn: number[];
  verdict: Verdict;
  warnings: string[];
}
