import type { TransferFunction } from './transfer-function';

export const FORM_NAMES = ['motor', 'first-order', 'second-order', 'general'] as const;
export type FormName = (typeof FORM_NAMES)[number];

/** The linear forms, and the one that is fitted only in time. */
export type ModelName = FormName | 'motor-friction';

/** `auto` stands for the best-supported form. */
export const FORM_CHOICES = ['auto', ...FORM_NAMES, 'motor-friction'] as const;

export const MOST_POLES = 8;

export interface FormChoice {
  model: (typeof FORM_CHOICES)[number];
  /** For the general form. */
  poles: number;
  zeros: number;
}

export const AUTO_FORM: FormChoice = { model: 'auto', poles: 3, zeros: 0 };

export interface Parameter {
  key: string;
  label: string;
  /** `*` stands for the data's magnitude unit, and `input` for the input's. */
  unit: string;
  /** True if it keeps its sign, and is searched for on a logarithmic scale. */
  logarithmic: boolean;
}

/** A family of models. Its parameters end with the delay. */
export interface Form {
  name: FormName;
  formula: string;
  parameters: Parameter[];
  /** The shape of the linear fit that gives a first guess: (zeros, poles) times 1 / s^integrators. */
  shape: { zeros: number; poles: number; integrators: number };
  /** Parameters, less the delay, from such a fit with a monic denominator. */
  fromRational(numerator: number[], denominator: number[]): number[];
  toRational(values: number[]): Omit<TransferFunction, 'delayS'>;
  /** The same form with one more pole held at zero, if it has one to spare. */
  withPoleAtZero?(): Form;
  withOnePoleLess?(): Form;
}

const DELAY: Parameter = { key: 'delayS', label: 'delay d', unit: 's', logarithmic: false };
const TIME_CONSTANT: Parameter = {
  key: 'timeConstantS',
  label: 'time constant τ',
  unit: 's',
  logarithmic: true,
};
const gain = (unit: string): Parameter => ({ key: 'gain', label: 'gain K', unit, logarithmic: true });

/** What `motor-friction` adds to a gain, a time constant and a delay. */
export const FRICTION_FORM = {
  name: 'motor-friction',
  formula: 'τ dw/dt = K (drive + offset - friction sign(w)) - w',
  terms: [
    { key: 'friction', label: 'friction', unit: 'input', logarithmic: false },
    { key: 'deadBand', label: 'dead band', unit: 'input', logarithmic: false },
    { key: 'offset', label: 'offset', unit: 'input', logarithmic: false },
  ],
} as const;

function firstOrder(name: FormName, formula: string, integrators: number): Form {
  return {
    name,
    formula,
    parameters: [gain(integrators ? '* per s' : '*'), TIME_CONSTANT, DELAY],
    shape: { zeros: 0, poles: 1, integrators },
    fromRational: ([b0], [, a0]) => [b0 / Math.abs(a0), 1 / Math.abs(a0)],
    toRational: ([k, tau]) => ({ numerator: [k], denominator: integrators ? [tau, 1, 0] : [tau, 1] }),
  };
}

const SECOND_ORDER: Form = {
  name: 'second-order',
  formula: 'K ω² e^(-sd) / (s² + 2ζω s + ω²)',
  parameters: [
    gain('*'),
    { key: 'naturalFrequencyRadPerS', label: 'natural frequency ω', unit: 'rad/s', logarithmic: true },
    { key: 'dampingRatio', label: 'damping ratio ζ', unit: '', logarithmic: true },
    DELAY,
  ],
  shape: { zeros: 0, poles: 2, integrators: 0 },
  fromRational: ([b0], [, a1, a0]) => {
    const natural = Math.sqrt(Math.abs(a0));
    return [b0 / natural ** 2, natural, Math.abs(a1) / (2 * natural)];
  },
  toRational: ([k, natural, damping]) => ({
    numerator: [k * natural ** 2],
    denominator: [1, 2 * damping * natural, natural ** 2],
  }),
};

/** `integrators` of its poles are held at zero, and so are `differentiators` of its zeros. */
export function general(poles: number, zeros: number, { integrators = 0, differentiators = 0 } = {}): Form {
  const freeZeros = zeros - differentiators;
  const powers = (highest: number): number[] => Array.from({ length: highest + 1 }, (_, i) => highest - i);
  const term = (letter: string, power: number): string =>
    `${letter}${power}${power ? ` s${power > 1 ? `^${power}` : ''}` : ''}`;
  const coefficient = (letter: string, power: number): Parameter => {
    const perTime = poles === power ? '' : ` per s${poles - power > 1 ? `^${poles - power}` : ''}`;
    return {
      key: letter + power,
      label: letter + power,
      unit: `${letter === 'b' ? '*' : ''}${perTime}`.trim(),
      logarithmic: false,
    };
  };
  const [top, bottom] = [powers(zeros).map((n) => term('b', n)), powers(poles - 1).map((n) => term('a', n))];
  return {
    name: 'general',
    formula: `(${top.join(' + ')}) e^(-sd) / (s${poles > 1 ? `^${poles}` : ''} + ${bottom.join(' + ')})`,
    parameters: [
      ...powers(zeros)
        .filter((n) => n >= differentiators)
        .map((n) => coefficient('b', n)),
      ...powers(poles - 1)
        .filter((n) => n >= integrators)
        .map((n) => coefficient('a', n)),
      DELAY,
    ],
    shape: { zeros: freeZeros, poles: poles - integrators, integrators: integrators - differentiators },
    fromRational: (numerator, denominator) => [...numerator, ...denominator.slice(1)],
    toRational: (values) => ({
      numerator: [...values.slice(0, freeZeros + 1), ...Array(differentiators).fill(0)],
      denominator: [
        1,
        ...values.slice(freeZeros + 1, freeZeros + 1 + poles - integrators),
        ...Array(integrators).fill(0),
      ],
    }),
    withOnePoleLess: poles > 1 ? () => general(poles - 1, Math.min(zeros, poles - 1)) : undefined,
    withPoleAtZero:
      integrators < poles && differentiators === 0
        ? () => general(poles, zeros, { integrators: integrators + 1 })
        : undefined,
  };
}

export function formOf({ model, poles, zeros }: FormChoice & { model: FormName }): Form {
  if (model === 'motor') return firstOrder(model, 'K e^(-sd) / (s (τ s + 1))', 1);
  if (model === 'first-order') return firstOrder(model, 'K e^(-sd) / (τ s + 1)', 0);
  return model === 'second-order' ? SECOND_ORDER : general(poles, Math.min(zeros, poles));
}

export function transferFunctionOf(form: Form, values: number[]): TransferFunction {
  return { ...form.toRational(values), delayS: values[values.length - 1] };
}
