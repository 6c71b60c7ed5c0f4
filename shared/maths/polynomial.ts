import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Complex } from './complex';

/** Coefficients from the highest power down, as in MATLAB. */
export type Polynomial = number[];

function trimmed(polynomial: Polynomial): Polynomial {
  const first = polynomial.findIndex((coefficient) => coefficient !== 0);
  return first < 0 ? [0] : polynomial.slice(first);
}

export function product(a: Polynomial, b: Polynomial): Polynomial {
  const result = new Array<number>(a.length + b.length - 1).fill(0);
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) result[i + j] += a[i] * b[j];
  return trimmed(result);
}

export function sum(a: Polynomial, b: Polynomial): Polynomial {
  const length = Math.max(a.length, b.length);
  return trimmed(
    Array.from({ length }, (_, i) => (a[a.length - length + i] ?? 0) + (b[b.length - length + i] ?? 0)),
  );
}

/** The value at s = i `radPerS`. */
export function valueAt(polynomial: Polynomial, radPerS: number): Complex {
  let re = 0;
  let im = 0;
  for (const coefficient of polynomial) {
    const turned = coefficient - im * radPerS;
    im = re * radPerS;
    re = turned;
  }
  return { re, im };
}

/** The lowest term, which rules at low frequency. */
export function lowestTerm(polynomial: Polynomial): { coefficient: number; power: number } {
  const last = Math.max(
    0,
    polynomial.findLastIndex((coefficient) => coefficient !== 0),
  );
  return { coefficient: polynomial[last], power: polynomial.length - 1 - last };
}

/** The roots other than those at exactly zero. */
export function nonzeroRoots(polynomial: Polynomial): Complex[] {
  const own = trimmed(polynomial.slice(0, polynomial.length - lowestTerm(polynomial).power));
  const order = own.length - 1;
  if (order < 1 || !own.every(Number.isFinite)) return [];
  // Scaling s by the roots' geometric mean keeps the companion matrix well conditioned.
  const scale = Math.abs(own[order] / own[0]) ** (1 / order);
  const companion = Matrix.zeros(order, order);
  for (let i = 0; i < order; i++) {
    companion.set(0, i, -own[i + 1] / own[0] / scale ** (i + 1));
    if (i > 0) companion.set(i, i - 1, 1);
  }
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  return realEigenvalues.map((re, i) => ({ re: re * scale, im: imaginaryEigenvalues[i] * scale }));
}
