import { InputError } from '../../../common/errors';
import { LIMITS } from '../../../common/limits';
import { printable } from '../../../common/text';
import type { Cell } from '../reader';

/** A vector, or a single number or text, with the keys that lead to it. */
export interface Variable {
  path: string[];
  values: ArrayLike<Cell>;
  /** Its number from 1, for a column of a matrix. */
  column?: number;
}

export function nameOf({ path, column }: Variable): string {
  return printable(path.join('.') + (column ? `_${column}` : ''), 60);
}

/** Counts what a walk through nested data meets, and ends it at the limits. */
export function nestingGuard(): (path: string[]) => void {
  let count = 0;
  return (path) => {
    if (path.length > LIMITS.nesting)
      throw new InputError(`it is nested deeper than the limit of ${LIMITS.nesting} levels.`);
    if (++count > LIMITS.variables)
      throw new InputError(`it holds more than the limit of ${LIMITS.variables} variables.`);
  };
}

/** A matrix as its columns, or as its rows if it is wider than it is tall. */
export function matrixVariables(
  path: string[],
  [height, width]: number[],
  at: (row: number, column: number) => Cell,
): Variable[] {
  const [length, count] = [Math.max(height, width), Math.min(height, width)];
  if (count > LIMITS.columns) return [];
  return Array.from({ length: count }, (_, k) => ({
    path,
    values: Array.from({ length }, (_, i) => (height >= width ? at(i, k) : at(k, i))),
    column: count > 1 ? k + 1 : undefined,
  }));
}
