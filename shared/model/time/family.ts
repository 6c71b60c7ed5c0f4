import type { ModelName, Parameter } from '../forms';
import type { TransferFunction } from '../transfer-function';
import type { Binned } from './bins';

/** The output at each row, from the starting state that suits the measured one best. */
export type Simulator = (binned: Binned) => Float64Array;

/** A form as it is fitted in time. */
export interface Family {
  name: ModelName;
  formula: string;
  parameters: Parameter[];
  /** With `settled`, a stretch of steps starts in the steady state of its earlier input, and not in an unknown one. */
  simulator(values: number[], settled: boolean): Simulator;
  /** Without friction, dead band and offset. */
  transferFunction(values: number[]): TransferFunction;
}

/** The time constant of a form that has just one, and else 0. */
export function timeConstantOf({ parameters }: Family, values: number[]): number {
  return values[parameters.findIndex(({ key }) => key === 'timeConstantS')] ?? 0;
}

export function delayIndex({ parameters }: Pick<Family, 'parameters'>): number {
  return parameters.findIndex(({ key }) => key === 'delayS');
}
