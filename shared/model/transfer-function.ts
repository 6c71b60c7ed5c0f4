import { abs, type Complex, DEG_PER_RAD, divide, fromLag, multiply } from '../maths/complex';
import { lowestTerm, nonzeroRoots, type Polynomial, product, valueAt } from '../maths/polynomial';

/** numerator(s) / denominator(s) times e^(-s delayS). */
export interface TransferFunction {
  numerator: Polynomial;
  denominator: Polynomial;
  delayS: number;
}

export function responseAt(
  { numerator, denominator, delayS }: TransferFunction,
  frequencyHz: number,
): Complex {
  const radPerS = 2 * Math.PI * frequencyHz;
  return multiply(
    divide(valueAt(numerator, radPerS), valueAt(denominator, radPerS)),
    fromLag(1, 360 * frequencyHz * delayS),
  );
}

export function inSeries(a: TransferFunction, b: TransferFunction): TransferFunction {
  return {
    numerator: product(a.numerator, b.numerator),
    denominator: product(a.denominator, b.denominator),
    delayS: a.delayS + b.delayS,
  };
}

/** Whether it has a pole at zero, as a motor's position does. */
export function integrates({ denominator }: TransferFunction): boolean {
  return denominator.at(-1) === 0;
}

export function isUnstable({ denominator }: TransferFunction): boolean {
  return nonzeroRoots(denominator).some(({ re }) => re > 0);
}

/** -1 if a steady push moves the output backwards, as with swapped encoder wires. */
export function lowFrequencySign({ numerator, denominator }: TransferFunction): number {
  return lowestTerm(numerator).coefficient * lowestTerm(denominator).coefficient < 0 ? -1 : 1;
}

export type Bode = (frequencyHz: number) => { magnitude: number; lagDeg: number };

/** Magnitude and lag. The lag is summed root by root, so it is continuous from zero frequency up. */
export function bodeOf(system: TransferFunction): Bode {
  const [zeros, poles] = [system.numerator, system.denominator].map(nonzeroRoots);
  const integrators = lowestTerm(system.denominator).power - lowestTerm(system.numerator).power;
  const startDeg = 90 * integrators + (lowFrequencySign(system) < 0 ? 180 : 0);
  return (frequencyHz) => {
    const radPerS = 2 * Math.PI * frequencyHz;
    // The angle of 1 - s/root. A root on the imaginary axis counts as just to its left.
    const lead = (roots: Complex[]): number =>
      roots.reduce(
        (total, { re, im }) => total + Math.atan2(-radPerS * re || 0, re * re + im * im - radPerS * im),
        0,
      );
    const lagDeg = startDeg + DEG_PER_RAD * (lead(poles) - lead(zeros)) + 360 * frequencyHz * system.delayS;
    return { magnitude: abs(responseAt(system, frequencyHz)), lagDeg };
  };
}

export function logSpaced(low: number, high: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => low * (high / low) ** (i / (count - 1)));
}
