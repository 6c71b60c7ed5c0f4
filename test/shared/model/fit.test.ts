import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../shared/common/errors';
import { suggestGains } from '../../../shared/control/suggest';
import { seededRandom } from '../../../shared/maths/random';
import { fitForm } from '../../../shared/model/fit';
import { fitRuns } from '../../../shared/model/fit-runs';
import { fitToPoints } from '../../../shared/model/fit-to-points';
import { formOf } from '../../../shared/model/forms';
import { modelText } from '../../../shared/model/model-text';
import { parseTransferFunction } from '../../../shared/model/parse-transfer-function';
import { analyse } from '../../support/analysis';
import { numbersIn, octave, printed } from '../../support/cli';
import { sweepBytes, truth, WHEELS } from '../../support/sweep';

const OPTIONS = { model: 'motor', poles: 3, zeros: 0, nominalVolts: 8 };
const HZ = Array.from({ length: 24 }, (_, k) => Number((1.1 * 1.12 ** k).toFixed(2)));
const relativeTo = (expected, digits) =>
  expect.toSatisfy((value) => Math.abs(value / expected - 1) < 10 ** -digits);

/** Points of a system as Octave evaluates it, with 0.3% of noise. */
function pointsFrom(expression) {
  const rows = numbersIn(
    octave(
      `f = logspace(-0.5, 1.5, 40)'; s = 2i * pi * f; H = ${expression}; T = [f abs(H) -angle(H) * 180 / pi]; ${printed('T')}`,
    ),
  );
  const random = seededRandom(2);
  const noise = () => 0.01 * (random() - 0.5);
  return rows.map(([frequencyHz, magnitude, lagDeg]) => ({
    frequencyHz,
    magnitude: magnitude * (1 + noise()),
    lagDeg: lagDeg + 57 * noise(),
    relativeSigma: 0.003,
  }));
}

it.each([
  ['motor', '-180 * exp(-0.17 * s) ./ (s .* (0.07 * s + 1))', [-180, 0.07, 0.17]],
  ['first-order', '18 * exp(-0.004 * s) ./ (0.03 * s + 1)', [18, 0.03, 0.004]],
  ['second-order', '2 * 900 * exp(-0.01 * s) ./ (s .^ 2 + 2 * 0.05 * 30 * s + 900)', [2, 30, 0.05, 0.01]],
  [
    'general',
    '(500 * s + 2000) .* exp(-0.003 * s) ./ ((s + 20) .* (s .^ 2 + 8 * s + 2500))',
    [500, 2000, 28, 2660, 50_000, 0.003],
  ],
])('recovers a %s system with no starting guess', (model, expression, values) => {
  const fit = fitForm(formOf({ model, poles: 3, zeros: 1 }), pointsFrom(expression));
  expect(fit.values).toEqual(values.map((value) => relativeTo(value, 1.7)));
});

it('gives intervals that hold the true parameters about 95% of the time', () => {
  const random = seededRandom(7);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const held = Array.from({ length: 60 }).flatMap(() => {
    const points = HZ.map((frequencyHz) => {
      const { magnitude, lagDeg } = truth(WHEELS[0], frequencyHz);
      // An fff table states no errors, so the fit must find them.
      return {
        frequencyHz,
        magnitude: magnitude * (1 + 0.01 * normal()),
        lagDeg: lagDeg + 0.573 * normal(),
        relativeSigma: 0,
      };
    });
    const { values, sigmas } = fitForm(formOf(OPTIONS), points);
    return Object.values(WHEELS[0]).map((value, k) => Math.abs(values[k] - value) < 1.96 * sigmas[k]);
  });
  expect(held.filter(Boolean).length / held.length).toSatisfy((share) => share > 0.9 && share < 0.99);
});

describe('a sweep on a sinking battery', () => {
  const volts = (k) => (k < 21 ? 8.3 - 0.08 * k : 4);
  const sweep = () => analyse(sweepBytes(HZ, { volts }));

  it('gives the parameters at the nominal voltage, without the trials after the collapse', async () => {
    const { outputs, warnings } = fitRuns([await sweep()], OPTIONS);
    expect(warnings).toEqual(["3 trials after the battery's collapse left out."]);
    WHEELS.forEach(({ gain, tau, delay }, k) => {
      expect(outputs[k].parameters).toEqual({
        gain: relativeTo(gain, 2.3),
        timeConstantS: relativeTo(tau, 2.3),
        delayS: expect.closeTo(delay, 4),
      });
      expect([outputs[k].comparison[0].model, outputs[k].warnings, outputs[k].points.length]).toEqual([
        'motor',
        [],
        21,
      ]);
    });
  });

  it('counts the same data once, however often it is open', async () => {
    const run = await sweep();
    expect(fitRuns([run, run], OPTIONS).outputs[0].points).toHaveLength(21);
  });

  it('says when the form is poor, and when a parameter cannot be told', async () => {
    const run = await sweep();
    const warnings = (model) => fitRuns([run], { ...OPTIONS, model }).outputs[0].warnings.join(' ');
    expect(warnings('first-order')).toMatch(/fit is poor.*support the motor form better/);
    expect(warnings('second-order')).toMatch(/natural frequency ω cannot be told/);
  });
});

describe('a typed transfer function', () => {
  it.each([
    ['0.09 exp(-0.001 s) / (s (0.06 s + 1))', [0.09], [0.06, 1, 0], 0.001],
    ['2*(s-1)^2/(s**2+3s+4)*e^(-s/4)', [2, -4, 2], [1, 3, 4], 0.25],
    ['1/s + 1e1', [10, 1], [1, 0], 0],
    ['-s^-2', [-1], [1, 0, 0], 0],
  ])('reads %s', (text, numerator, denominator, delayS) => {
    const system = parseTransferFunction(text);
    expect([...system.numerator, ...system.denominator, system.delayS]).toEqual(
      [...numerator, ...denominator, delayS].map((n) => expect.closeTo(n, 12)),
    );
  });

  it.each([
    ['1/s(s+1)', /unclear what is divided/],
    ['1/(s+1', /ends too soon/],
    ['alert(1)', /"a" is not expected/],
    ['1/(s-s)', /zero/],
    ['exp(s)', /negative/],
    ['1 + exp(-s)', /multiply the whole/],
    ['(s+1)^999', /order/],
  ])('refuses %s', (text, message) => {
    expect(() => parseTransferFunction(text)).toThrow(message);
  });

  it('is finite or refused, whatever is typed', () => {
    const tokens = fc.array(
      fc.constantFrom('s', 'e', 'exp', '(', ')', '+', '-', '*', '/', '^', '0', '2', '1e300', '.'),
      { maxLength: 14 },
    );
    fc.assert(
      fc.property(tokens, (words) => {
        try {
          return Object.values(parseTransferFunction(words.join(' ')))
            .flat()
            .every(Number.isFinite);
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { seed: 5, numRuns: 3000 },
    );
  });
});

it('writes a model for MATLAB, python-control and LaTeX', () => {
  const system = { numerator: [0.09], denominator: [0.06, 1, 0], delayS: 0 };
  // Octave's tf has no delay, so it checks the text without one.
  expect(
    Number(octave(`pkg load control; ${modelText(system, 'matlab')} printf('%.9g', abs(freqresp(G, 10)))`)),
  ).toBeCloseTo(0.009 / Math.hypot(1, 0.6), 8);
  const delayed = { ...system, delayS: 0.001 };
  expect(modelText(delayed, 'matlab')).toBe("G = tf([0.09], [0.06, 1, 0], 'InputDelay', 0.001);");
  expect(modelText(delayed, 'python')).toMatch(
    /control\.tf\(\[0\.09\], \[0\.06, 1, 0\]\)[\s\S]*control\.pade\(0\.001, 5\)/,
  );
  expect(modelText(delayed, 'latex')).toBe(String.raw`G(s) = \frac{0.09}{0.06\,s^{2} + s}\,e^{-0.001\,s}`);
});

it.each([
  ['a motor', '0.09 * exp(-0.003 * s) ./ (s .* (0.06 * s + 1))', 2, 0, 1],
  ['a motor with a lag', '0.09 ./ (s .* (0.06 * s + 1) .* (0.01 * s + 1))', 3, 0, 1],
  ['a tank', '3 * exp(-0.01 * s) ./ s', 1, 0, 1],
  ['a free mass', '40 ./ (s .^ 2 .* (0.02 * s + 1))', 3, 0, 2],
  ['a slow pole below the points', '2 ./ ((s + 0.2) .* (0.06 * s + 1))', 2, 0, 0],
  ['a slow unstable pole', '2 ./ ((s - 0.2) .* (0.06 * s + 1))', 2, 0, 0],
  ['a lag, with a pole and a zero to spare', '18 ./ (0.03 * s + 1)', 2, 1, 0],
])('holds at zero only the poles that are there, for %s', (_, expression, poles, zeros, atZero) => {
  const { denominator } = fitToPoints(
    formOf({ model: 'general', poles, zeros }),
    pointsFrom(expression),
  ).transferFunction;
  expect([denominator.length, denominator.filter((value) => value === 0).length]).toEqual([
    poles + 1,
    atZero,
  ]);
});

it('lists a coefficient that is held at zero, so that a general motor is stable and can be tuned', async () => {
  const { outputs } = fitRuns([await analyse(sweepBytes(HZ))], { ...OPTIONS, model: 'general', poles: 2 });
  for (const [wheel, model] of outputs.entries()) {
    expect(model.parameters).toMatchObject({ a1: relativeTo(1 / WHEELS[wheel].tau, 2), a0: 0 });
    expect([model.verdict.tone, suggestGains(model, 'PD', 0.002).kp > 0]).toEqual(['good', true]);
  }
});

it('blames the runs, and not the form, when two rigs are fitted as one', async () => {
  const run = await analyse(sweepBytes(HZ));
  const doubled = (output) => ({ ...output, magnitude: 2 * output.magnitude });
  const other = {
    ...run,
    trials: run.trials.map((trial) => ({ ...trial, outputs: trial.outputs.map(doubled) })),
  };
  expect(fitRuns([run, other], { ...OPTIONS, model: 'auto' }).outputs[0].verdict.advice).toContain(
    'runs disagree',
  );
});
