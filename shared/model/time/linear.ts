import { leastSquares, residualOf } from '../../maths/least-squares';
import { type Form, transferFunctionOf } from '../forms';
import type { TransferFunction } from '../transfer-function';
import { type Binned, errorsOf, reduce } from './bins';
import type { Family } from './family';
import { forcedResponse, freeResponses, type Modes, modesOf } from './modes';
import { isOneLevel } from './stretch';

/** The operating point is a level of the output, or a steady speed if the output is a position. */
function simulate(modes: Modes, binned: Binned, settled: boolean): { output: Float64Array; level: number } {
  const { stretch, differenced, counts } = binned;
  const forced = forcedResponse(modes, stretch);
  // Where the input never changes, nothing but the start tells a step's size.
  const isSettled = isOneLevel(stretch) || (settled && stretch.stepped);
  const level = differenced ? stretch.timeS : new Float64Array(forced.length).fill(1);
  const isStill = differenced && isSettled && stretch.before === 0;
  const free = [...(isStill ? [] : [level]), ...(isSettled ? [] : freeResponses(modes, stretch))];
  if (free.length === 0) return { output: forced, level: 0 };
  const columns = free.map((signal) => {
    const column = reduce(binned, signal);
    for (let bin = 0; bin < column.length; bin++) column[bin] *= counts[bin];
    return column;
  });
  const [sizes] = leastSquares(columns, [errorsOf(binned, forced)]);
  return {
    output: residualOf(
      forced,
      free,
      sizes.map((size) => -size),
    ),
    level: sizes[0],
  };
}

/** The output, or a position's speed, that goes with a stretch's earlier input. */
export function operatingLevel(system: TransferFunction, binned: Binned, settled: boolean): number {
  return simulate(modesOf(system), binned, settled).level;
}

export function linearSimulator(system: TransferFunction, settled: boolean): ReturnType<Family['simulator']> {
  const modes = modesOf(system);
  return (binned) => simulate(modes, binned, settled).output;
}

export function linearFamily(form: Form): Family {
  const { name, formula, parameters } = form;
  return {
    name,
    formula,
    parameters,
    transferFunction: (values) => transferFunctionOf(form, values),
    simulator: (values, settled) => linearSimulator(transferFunctionOf(form, values), settled),
  };
}
