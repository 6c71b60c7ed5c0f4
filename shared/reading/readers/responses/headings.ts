import { TIME_NAME, wordsOf } from '../../text/header';

export type Quantity =
  'frequency' | 'size' | 'angle' | 'shift' | 'real' | 'imaginary' | 'battery' | 'time' | 'other';

/** What a column's name says of it. */
export interface Heading {
  name: string;
  column: number;
  quantity: Quantity;
  /** As it is spelled. Empty if there is none. */
  unit: string;
  /** What tells it from others of its kind, such as `CH3` or `left`. */
  label: string;
  side: 'input' | 'output' | null;
  /** Whether a size is already output over input, as against the level of one signal. */
  isRatio: boolean;
}

const word = (words: string): RegExp => new RegExp(`(?:^| )(?:${words})\\d*(?= |$)`, 'u');

const UNIT = String.raw`[kKMGm]?[hH][zZ]|hertz|rad(?:ians?)?(?:\/|[_ ]per[_ ]|[_ ]|p)?s(?:ec(?:ond)?)?|d[bB](?:[vV]|m|u)?|D[bB]|deg(?:rees?|s)?|Deg(?:rees?)?|DEG|[rR]ad(?:ians?)?|°|º|m?V(?:pp|rms|pk)?`;
const UNIT_AT_END = new RegExp(`(?:^|[_ /,]+(?:in )?|(?<=[a-z])(?=[A-Z°]))(${UNIT})$`);
const UNIT_IN_BRACKETS = /^(.*?)\s*(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\]]*)\])$/;
/** A circuit simulator's trace, such as `V(out)`, `vdb(2)` or `ph(v(out))`, with the part of it that is given. */
const TRACE = /^(v|i|vm|vdb|vp|vr|vi|db|mag|c?ph|phase|real|imag)\((.+)\)$/i;
const TRACE_PARTS: [RegExp, Quantity][] = [
  [/^(vp|c?ph|phase)$/i, 'angle'],
  [/^(vr|real)$/i, 'real'],
  [/^(vi|imag)$/i, 'imaginary'],
];

const FREQUENCY = word('fr[eé][qc]\\p{L}*|frekvens|f|omega|w|wout|ω');
/** A setting such as `Frequency: 2`, or a logarithm that may not be to base 10. */
const NO_FREQUENCY_COLUMN = /[:=]| [\d.]+$|^(ln|log2)/i;
const RATIO = word(
  'gain|ratio|mag|magnitude|attenuation|loss|response|transfer|h|g|av?|tf|modulus|abs|ganancia|verstärkung|betrag',
);
const LEVEL = word('amp|ampl|amplitude?|level|voltage|volts|v|u|vpp|vrms|pp|rms|peak');
const INPUT = word('in|input|vin|vi|uin|ue|drive|source|stimulus|excitation|command|cmd|pwm|ref|reference');
const OUTPUT = word('out|output|vout|vo|uout|ua');
const QUANTITIES: [RegExp, Quantity][] = [
  [word('std|stdev|sd|sigma|σ|err|error|uncertainty|margin|coherence|group|index|start|stop'), 'other'],
  [word('battery|batt|vbat|vbatt'), 'battery'],
  [word('phas\\p{L}*|dephasage|déphasage|fase|phi|ph|φ|ϕ|θ|theta|lag|lead|arg|angle'), 'angle'],
  [word('delay|shift|dt|δt|delta t'), 'shift'],
  [word('real|re'), 'real'],
  [word('imag\\p{L}*|im'), 'imaginary'],
];
const FILLER = word('shift|difference|diff|part|of|measured|wrapped|unwrapped|linear|lin|log|db|deg|rad|in');
const NOT_A_LABEL = new RegExp(
  [...QUANTITIES.slice(2).map(([test]) => test), RATIO, LEVEL, INPUT, OUTPUT, FILLER]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);

export const isDecibels = (unit: string): boolean => /^db[a-zµ]{0,2}$/i.test(unit);
const isTimeUnit = (unit: string): boolean => /^([mnuµμ]?s|sec)$/.test(unit);

export function hertzPer(unit: string): number | undefined {
  if (
    /^(rad(ians?)?(\/|[_ ]per[_ ]|[_ ]|p)?s(ec(ond)?)?|rad[ ·.*]?s\^?(-1|⁻¹))$/i.test(unit) &&
    !/^radians$/i.test(unit)
  )
    return 1 / (2 * Math.PI);
  const prefix = /^([kmg]?)(?:hz|hertz)$/i.exec(unit)?.[1];
  // All in small letters, `mhz` may be either of two, and only `mHz` is surely the small one.
  return prefix === undefined
    ? undefined
    : unit === 'mHz'
      ? 1e-3
      : 1000 ** ' kmg'.indexOf(prefix.toLowerCase() || ' ');
}

export function angleUnit(unit: string): 'deg' | 'rad' | undefined {
  return /^(deg\w*|grad(os)?|Â?[°º˚]|\ufffd|\*)$/i.test(unit)
    ? 'deg'
    : /^rad(s|ians?)?$/i.test(unit)
      ? 'rad'
      : undefined;
}

export function isUnit(text: string): boolean {
  return !!(hertzPer(text) || angleUnit(text) || isDecibels(text) || /^m?V(pp|rms|pk|olts?)?$/.test(text));
}

function traceHeading(name: string, column: number): Heading | null {
  const [, own, part] = /^(.*?)(?: (magnitude|phase|real|imaginary))?$/.exec(name) ?? [];
  const [, kind, node] = TRACE.exec(own) ?? [];
  // `Phase(deg)` and `V(mV)` have units, not nodes.
  if (!kind || UNIT_AT_END.exec(node)?.index === 0 || angleUnit(node) || /^(|[muµ]?[sA]|-|V\/V)$/.test(node))
    return null;
  const quantity =
    TRACE_PARTS.find(([test]) => test.test(part?.slice(0, part === 'imaginary' ? 4 : 9) ?? kind))?.[1] ??
    'size';
  const label = /^[vi]$/i.test(kind) ? own : /^[vi]\(/i.test(node) ? node : `v(${node})`;
  const side = /^v\(v?(in|input)\)$/i.test(label) ? 'input' : null;
  return {
    name,
    column,
    quantity,
    unit: /db$/i.test(kind) ? 'dB' : '',
    label,
    side,
    isRatio: own.includes('/'),
  };
}

function quantityOf(words: string, unit: string): Quantity {
  const named = QUANTITIES.find(([test]) => test.test(words))?.[1];
  if (named === 'angle') return isTimeUnit(unit) ? 'shift' : named;
  if (named) return named === 'shift' && angleUnit(unit) ? 'angle' : named;
  if (hertzPer(unit) && (FREQUENCY.test(words) || words === '' || /hz/i.test(unit))) return 'frequency';
  const isSize = isDecibels(unit) || [RATIO, LEVEL].some((test) => test.test(words));
  if (FREQUENCY.test(words) && !isSize) return 'frequency';
  if (angleUnit(unit) && !isSize) return 'angle';
  if (TIME_NAME.test(words)) return isTimeUnit(unit) && /diff|offset/.test(words) ? 'shift' : 'time';
  return isSize || INPUT.test(words) || OUTPUT.test(words) || /^m?V/.test(unit) ? 'size' : 'other';
}

export function headingOf(name: string, column: number): Heading {
  const trace = name.length > 200 ? null : traceHeading(name, column);
  if (trace) return trace;
  const text = name
    .slice(0, 200)
    .trim()
    .replace(/(?<=^|[ _([])([kKMG])[ _](?=[hH][zZ])/, '$1');
  const bracketed = UNIT_IN_BRACKETS.exec(text);
  // The brackets of `Re(H)` and `H(jw)` hold no unit.
  const isArgument =
    bracketed &&
    /^(re|im|abs|arg|angle|[gh])$/i.test(bracketed[1]) &&
    /^([GHZ]|j?[wωsf]|[GH]\(.*)$/.test(bracketed[2] ?? '');
  const atEnd = /^(V|Vpp)$|\/V$/.test(text) ? null : UNIT_AT_END.exec(text);
  const isLogarithm = /^(20 ?\*? ?)?(log(10)?|lg) ?\(/i.test(text);
  const [stem, ending] =
    bracketed && !(isLogarithm && !isUnit(bracketed[2] ?? bracketed[3]))
      ? [bracketed[1], isArgument ? '' : (bracketed[2] ?? bracketed[3]).trim().replace(/^in /, '')]
      : [text.slice(0, atEnd?.index), atEnd?.[1] ?? ''];
  const unit =
    ending ||
    (stem
      .split(/[_\s]+/)
      .slice(1)
      .find((own) => isUnit(own) || own === 'rpm') ??
      '');
  const words = wordsOf(stem.replace(/\(j?[wωsf]\)/, '').replace('∠', ' angle '));
  const [isInput, isOutput] = [INPUT.test(words), OUTPUT.test(words)];
  const isQuotient = (isInput && isOutput) || /\w ?\/ ?\w/.test(stem);
  const side = isQuotient ? null : isInput ? 'input' : isOutput ? 'output' : null;
  const own = words.replace(NOT_A_LABEL, '').trim();
  const spelled = new RegExp(own.replaceAll(' ', '[\\W_]*'), 'i').exec(stem)?.[0] ?? own;
  const quantity = quantityOf(words, unit);
  const isLevel = side !== null || /^(m?V(pp|rms|pk)?|dB[Vm])$/.test(unit);
  return {
    name,
    column,
    quantity: quantity === 'frequency' && NO_FREQUENCY_COLUMN.test(stem) ? 'other' : quantity,
    unit: unit || (/^db(?![a-z])|20 ?\*? ?log/i.test(stem) ? 'dB' : ''),
    label: { l: 'left', r: 'right' }[own] ?? spelled,
    side,
    isRatio: isQuotient || /gain|ratio/.test(words) || (!isLevel && (RATIO.test(words) || isDecibels(unit))),
  };
}
