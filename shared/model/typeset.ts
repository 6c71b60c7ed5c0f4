import temml from 'temml';
import type { FitResult, OutputModel } from './fit-runs';
import { latexNumber, latexPolynomial } from './model-text';

const DIGITS = 3;

/** The model in its own form, less any friction. A parameter that the data do not determine stays a letter. */
export function modelLatex({ model, estimates, transferFunction }: OutputModel): string {
  const term = (k: number, letter: string): string =>
    estimates[k].determined ? latexNumber(estimates[k].value, DIGITS) : letter;
  const last = estimates.findIndex(({ key }) => key === 'delayS');
  // A delay that cannot be told from none is left out.
  const { value, sigma, determined } = estimates[last];
  const delay =
    transferFunction.delayS === 0 || (determined && value <= sigma) ? '' : `\\,e^{-${term(last, 'd')}\\,s}`;
  const fraction = (top: string, bottom: string): string => `\\frac{${top}}{${bottom}}${delay}`;
  if (model === 'general')
    return fraction(
      latexPolynomial(transferFunction.numerator, DIGITS),
      latexPolynomial(transferFunction.denominator, DIGITS),
    );
  if (model === 'second-order') {
    const scaled = `s/${term(1, '\\omega')}`;
    return fraction(term(0, 'K'), `(${scaled})^2 + 2 \\cdot ${term(2, '\\zeta')}\\,${scaled} + 1`);
  }
  const lag = `${term(1, '\\tau')}\\,s + 1`;
  return fraction(term(0, 'K'), transferFunction.denominator.length > 2 ? `s\\,(${lag})` : lag);
}

/** A `math` element. Only numbers go into it, so it is safe to put in a page. */
export function modelMathml(model: OutputModel): string {
  return temml.renderToString(`\\displaystyle ${modelLatex(model)}`);
}

export function withMathml(fit: FitResult): FitResult {
  return { ...fit, outputs: fit.outputs.map((model) => ({ ...model, mathml: modelMathml(model) })) };
}
