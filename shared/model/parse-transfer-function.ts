import { InputError } from '../common/errors';
import { printable } from '../common/text';
import { product, sum } from '../maths/polynomial';
import { inSeries, type TransferFunction } from './transfer-function';

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|exp|\*\*|\S/gi;
const MOST_ORDER = 20;
const MOST_LENGTH = 500;

const constant = (value: number): TransferFunction => ({ numerator: [value], denominator: [1], delayS: 0 });

function inverse({ numerator, denominator, delayS }: TransferFunction): TransferFunction {
  if (numerator[0] === 0) throw new InputError('It divides by zero.');
  return { numerator: denominator, denominator: numerator, delayS: -delayS };
}

function plus(a: TransferFunction, b: TransferFunction): TransferFunction {
  if (a.delayS !== b.delayS) throw new InputError('A delay must multiply the whole function.');
  const numerator = sum(product(a.numerator, b.denominator), product(b.numerator, a.denominator));
  return { numerator, denominator: product(a.denominator, b.denominator), delayS: a.delayS };
}

function exponential({ numerator, denominator, delayS }: TransferFunction): TransferFunction {
  if (numerator.length !== 2 || numerator[1] !== 0 || denominator.length !== 1 || delayS !== 0) {
    throw new InputError('Write a delay as exp(-0.002 s).');
  }
  return { ...constant(1), delayS: -numerator[0] / denominator[0] };
}

class Parser {
  constructor(private readonly tokens: string[]) {}

  whole(): TransferFunction {
    const value = this.terms();
    if (this.tokens.length > 0) this.refuse();
    return value;
  }

  private take(...wanted: string[]): string | undefined {
    return wanted.includes(this.tokens[0]) ? this.tokens.shift() : undefined;
  }

  private refuse(): never {
    const found = this.tokens.length
      ? `"${printable(this.tokens[0])}" is not expected there`
      : 'It ends too soon';
    throw new InputError(`${found}. Write it like 0.09 exp(-0.001 s) / (s (0.06 s + 1)).`);
  }

  private terms(): TransferFunction {
    let value = this.factors();
    // The sign stays with the term that follows it.
    while (this.tokens[0] === '+' || this.tokens[0] === '-') value = plus(value, this.factors());
    return value;
  }

  private factors(): TransferFunction {
    let value = this.signed();
    for (let divided = false; ; ) {
      const operator = this.take('*', '/');
      if (!operator && !/^[se(]/.test(this.tokens[0] ?? '')) return value;
      if (!operator && divided)
        throw new InputError('It is unclear what is divided by. Put brackets around the whole denominator.');
      divided = operator === '/';
      value = inSeries(value, divided ? inverse(this.signed()) : this.signed());
    }
  }

  private signed(): TransferFunction {
    const sign = this.take('+', '-');
    return sign ? inSeries(constant(sign === '-' ? -1 : 1), this.signed()) : this.power();
  }

  private power(): TransferFunction {
    const base = this.atom();
    if (!this.take('^', '**')) return base;
    const negative = this.take('-');
    const count = Number(this.tokens.shift());
    if (
      !Number.isInteger(count) ||
      count * Math.max(1, base.numerator.length - 1, base.denominator.length - 1) > MOST_ORDER
    ) {
      throw new InputError(`A power must be a whole number, and the order at most ${MOST_ORDER}.`);
    }
    return new Array<TransferFunction>(count)
      .fill(negative ? inverse(base) : base)
      .reduce(inSeries, constant(1));
  }

  private atom(): TransferFunction {
    if (this.take('s')) return { ...constant(1), numerator: [1, 0] };
    if (this.take('exp') || (this.take('e') && (this.take('^') ?? this.refuse())))
      return exponential(this.atom());
    if (this.take('(')) {
      const value = this.terms();
      return this.take(')') ? value : this.refuse();
    }
    return /^\.?\d/.test(this.tokens[0] ?? '') ? constant(Number(this.tokens.shift())) : this.refuse();
  }
}

/** Reads an expression in s, such as `0.09 exp(-0.001 s) / (s (0.06 s + 1))`. Nothing in it is executed. */
export function parseTransferFunction(text: string): TransferFunction {
  if (text.length > MOST_LENGTH) throw new InputError(`It is longer than ${MOST_LENGTH} characters.`);
  const system = new Parser(text.toLowerCase().match(TOKEN) ?? []).whole();
  const { numerator, denominator, delayS } = system;
  if (Math.max(numerator.length, denominator.length) > MOST_ORDER + 1)
    throw new InputError(`Its order is above ${MOST_ORDER}.`);
  if (![...numerator, ...denominator, delayS].every(Number.isFinite))
    throw new InputError('A number in it is too large.');
  if (numerator[0] === 0 || denominator[0] === 0) throw new InputError('It is zero, or divides by zero.');
  if (delayS < 0) throw new InputError('Its delay is negative. Write a delay as exp(-0.002 s).');
  return system;
}
