import { withInterval } from '../common/measured';
import { percent, plural, prefixed, significant } from '../common/text';
import type { Polynomial } from '../maths/polynomial';
import type { Estimate, OutputModel } from './output-model';
import type { TransferFunction } from './transfer-function';

export const LANGUAGES = { matlab: 'MATLAB', python: 'python-control', latex: 'LaTeX' } as const;
export type Language = keyof typeof LANGUAGES;

const DIGITS = 6;

export function latexNumber(value: number, digits = 4): string {
  return (
    Math.abs(value) >= 1e6 || (value !== 0 && Math.abs(value) < 1e-4)
      ? value.toExponential(digits - 1)
      : significant(value, digits)
  ).replace(/e\+?(-?\d+)/, ' \\times 10^{$1}');
}

export function latexPolynomial(polynomial: Polynomial, digits = 4): string {
  const terms = polynomial.flatMap((coefficient, index) => {
    const power = polynomial.length - 1 - index;
    const size = Math.abs(coefficient) === 1 && power > 0 ? '' : latexNumber(Math.abs(coefficient), digits);
    const s = power === 0 ? '' : `${size && '\\,'}s${power > 1 ? `^{${power}}` : ''}`;
    return coefficient === 0 ? [] : `${coefficient < 0 ? '-' : '+'} ${size}${s}`;
  });
  return terms.join(' ').replace(/^\+ /, '') || '0';
}

/** Only numbers go into the text, so nothing from a file can end up in someone's code. */
export function modelText({ numerator, denominator, delayS }: TransferFunction, language: Language): string {
  const [top, bottom] = [numerator, denominator].map(
    (row) => `[${row.map((value) => significant(value, DIGITS)).join(', ')}]`,
  );
  const delay = significant(delayS, DIGITS);
  if (language === 'latex') {
    const fraction = `G(s) = \\frac{${latexPolynomial(numerator)}}{${latexPolynomial(denominator)}}`;
    return delayS > 0 ? `${fraction}\\,e^{-${latexNumber(delayS)}\\,s}` : fraction;
  }
  if (language === 'matlab')
    return `G = tf(${top}, ${bottom}${delayS > 0 ? `, 'InputDelay', ${delay}` : ''});`;
  const pade = `\n# python-control has no exact delay, so this is a Pade approximation.\nG = G * control.tf(*control.pade(${delay}, 5))`;
  return `import control\nG = control.tf(${top}, ${bottom})${delayS > 0 ? pade : ''}`;
}

/** The value with its 95% interval and unit. */
export function estimateText({ value, sigma, unit, determined }: Estimate): string {
  const hasMeaning = sigma < 10 * Math.abs(value) || value === 0;
  const number = hasMeaning ? withInterval(value, sigma) : value.toExponential(1);
  return `${number} ${unit}`.trim() + (determined ? '' : ' (undetermined)');
}

/** How well each form does. The first need not be the one chosen, as a simpler one wins a near tie. */
export function comparisonText({ comparison }: OutputModel): string {
  const forms = comparison.map(({ model, rmsError }) => `${model} (${percent(rmsError)})`);
  return `Forms tried, in order of support, with their rms errors: ${forms.join(', ')}.`;
}

/** What it was fitted to, such as `24 points` or `3 trials in time`. */
export function basisText({ points, inTime }: OutputModel): string {
  return inTime ? `${plural(inTime.trials, 'trial')} in time` : plural(points.length, 'point');
}

/** Sentences on a fit in time: its errors, its operating point and its step. None for a fit to points. */
export function qualityTexts({ inTime }: OutputModel): string[] {
  if (!inTime) return [];
  const { error, noise, unseen, position, operatingPoint: at, step } = inTime;
  const seconds = (value: number): string => Object.values(prefixed(value, 's')).join(' ');
  const what = position ? 'speed' : 'output';
  return [
    `It misses the ${what} by ${percent(error)} rms, and the sensor's noise alone would leave ${percent(noise)}.`,
    unseen && `On ${unseen.of} that the fit did not see, it misses by ${percent(unseen.error)}.`,
    at &&
      `It holds for changes about an input of ${significant(at.input)}, where the ${what} is ${significant(at.output)}.`,
    step &&
      `After a step the model's ${what} rises in ${seconds(step.riseTimeS)} (10% to 90%), overshoots by ${percent(step.overshoot)} and settles in ${seconds(step.settlingTimeS)} (to 2%).`,
  ].filter((text) => text !== null);
}
