import { Matrix } from 'ml-matrix';
import type { TransferFunction } from './transfer-function';

/** dx/dt = A x + B u, or x[k+1] = A x[k] + B u[k] if it is discrete, and y = C x + D u. It has no delay. */
export interface StateSpace {
  a: number[][];
  b: number[];
  c: number[];
  d: number;
}

/** With no zeros, the states are the output and its derivatives: for a motor, position and speed. */
export function stateSpaceOf({ numerator, denominator }: TransferFunction): StateSpace {
  const order = denominator.length - 1;
  const ofPower = (row: number[], power: number): number =>
    (row[row.length - 1 - power] ?? 0) / denominator[0];
  const powers = [...Array(order).keys()];
  const a = powers.map((row) =>
    powers.map((k) => (row < order - 1 ? Number(k === row + 1) : 0 - ofPower(denominator, k))),
  );
  const d = ofPower(numerator, order);
  const weights = powers.map((k) => ofPower(numerator, k) - d * ofPower(denominator, k));
  const scale = numerator.length === 1 ? weights[0] || 1 : 1;
  return {
    a,
    b: powers.map((k) => (k === order - 1 ? scale : 0)),
    c: weights.map((weight) => weight / scale),
    d,
  };
}

function exponential(matrix: Matrix): Matrix {
  const squarings = Math.max(0, Math.min(60, Math.ceil(Math.log2(matrix.norm('frobenius'))) + 2));
  const small = Matrix.div(matrix, 2 ** squarings);
  let term = Matrix.eye(matrix.rows);
  let total = term.clone();
  for (let k = 1; k <= 12; k++) {
    term = term.mmul(small).div(k);
    total.add(term);
  }
  for (let k = 0; k < squarings; k++) total = total.mmul(total);
  return total;
}

/** Exact for an input that is held for each step. */
export function discretised({ a, b, c, d }: StateSpace, stepS: number): StateSpace {
  const order = a.length;
  // With time counted in steps, each state being the one before's rate, the entries are of like size.
  const unit = (k: number): number => stepS ** k;
  const system = Matrix.zeros(order + 1, order + 1);
  for (const [row, entries] of a.entries()) {
    for (const [k, entry] of entries.entries()) system.set(row, k, (entry * stepS * unit(row)) / unit(k));
  }
  const inputScale = Math.hypot(...b.map((entry, row) => entry * stepS * unit(row))) || 1;
  for (const [row, entry] of b.entries()) system.set(row, order, (entry * stepS * unit(row)) / inputScale);
  const held = exponential(system);
  return {
    a: a.map((entries, row) => entries.map((_, k) => (held.get(row, k) * unit(k)) / unit(row))),
    b: b.map((_, row) => (held.get(row, order) * inputScale) / unit(row)),
    c,
    d,
  };
}
