import { readUnit, type Unit, withoutBrackets } from './units';

/** What a header says that a column's numbers are multiples of. */
export interface Multiplier {
  /** As the header has it. */
  text: string;
  /** Null if it can be read in more than one way, or not at all. */
  meaning: { size: number; unit: Unit } | null;
  /** False for a plain number, as in `(10 V)`, which may also be a range or a rating. */
  isMarked: boolean;
}

const TIMES = '[x×*·]';
const POWER = String.raw`10 ?(?:\^|\*\*) ?[({]?([-+]?\d{1,2})[)}]?`;
const LEADING = new RegExp(
  String.raw`^(${TIMES} ?)?(?:${POWER}|1 ?/ ?(\d{1,9})|(\d{0,9}[.,]?\d{1,9}(e[-+]?\d{1,2})?))(?: ?[×*·])? ?(\D.*)$`,
  'i',
);
/** `rpm x 1000` is written both for thousands of rpm and for thousandths. */
const SCALING =
  /(?:(?<=[\s_[(])x|[×*·/÷]) ?(?:10+|0[.,]\d+)(?!\d)|[×*÷] ?\d|(?<=[\s[(])x ?\d+(?=[\])])|\b10 ?(?:\^|\*\*)|\b1e[-+]?\d|\b10+ ?x\b|\b(?:tenths|hundredths|thousandths|tens|hundreds|thousands)\b/i;

/** `10⁻³` becomes `10^-3`. */
function withPlainPowers(text: string): string {
  return text
    .replace(/(?<=10)[⁻⁺]?[⁰¹²³⁴-⁹]+/g, (power) => `^${power.normalize('NFKC')}`)
    .replaceAll('−', '-');
}

function leadingMultiplier(text: string): Multiplier | null {
  const [, times, power, divisor, digits, exponent, rest] = LEADING.exec(text) ?? [];
  const unit = rest ? readUnit(rest) : null;
  if (!unit) {
    // As in `10 ms steps` or `4.88 mV/count`.
    const isNearly = !!rest && !!readUnit(rest.split(/[\s/]/)[0]);
    return isNearly ? { text, meaning: null, isMarked: false } : null;
  }
  const size = power ? 10 ** Number(power) : divisor ? 1 / Number(divisor) : Number(digits.replace(',', '.'));
  const isSure = size > 0 && Number.isFinite(size) && !/^[1-9]\d*[.,]\d{3}$/.test(digits ?? '');
  return {
    text,
    meaning: isSure ? { size, unit } : null,
    isMarked: !!(times || power || divisor || exponent),
  };
}

/** The multiplier in a column's name, such as `Time (10^-3 s)`, `U / 0.1 mV` or `time_100us`, or in a unit alone. */
export function multiplierIn(spelled: string, isUnitAlone = false): Multiplier | null {
  if (!/\d|ths|tens|hundreds|thousands/i.test(spelled)) return null;
  const name = withPlainPowers(spelled).trim();
  const [, outside = '', marked = ''] = isUnitAlone
    ? ['', '', withoutBrackets(name)]
    : (/^(.*?)[[(](.+)[\])]$/.exec(name) ??
      /^(.+?)(?:\/| in )(.+)$/.exec(name) ??
      /^(.+?)[ _](x\d+[ _]?\p{L}+|\d[\d.]*[muµn]?s(?:ec)?)$/u.exec(name) ??
      []);
  const leading = SCALING.test(outside) ? null : leadingMultiplier(marked.replaceAll('_', ' ').trim());
  return (
    leading ??
    (SCALING.test(isUnitAlone ? `(${marked})` : name)
      ? { text: spelled, meaning: null, isMarked: true }
      : null)
  );
}

/** A signal's multiplier is believed if it is marked as one, or is a tenth, a hundredth or the like. */
export function scaledUnit({ meaning, isMarked }: Multiplier): Unit | null {
  if (!meaning) return null;
  const { size, unit } = meaning;
  const decades = Math.log10(size);
  if (!isMarked && !(size < 1 && Math.abs(decades - Math.round(decades)) < 1e-9)) return null;
  const symbol = `${Number(size.toPrecision(12))} ${unit.symbol}`;
  return size === 1 ? unit : { symbol, kind: unit.kind, factor: size * unit.factor, plain: unit };
}
