/** A unit, and how many of its kind's base unit it is. Units of one kind can be turned into each other. */
export interface Unit {
  symbol: string;
  kind: string;
  factor: number;
  /** For a unit with a multiplier, such as `0.1 mV`, the same without it. */
  plain?: Unit;
}

const TURN = 2 * Math.PI;
const PREFIXES: [spellings: RegExp, symbol: string, factor: number][] = [
  [/^$/, '', 1],
  [/^(?:m|milli)$/, 'm', 1e-3],
  [/^(?:[uµμ]|micro)$/, 'µ', 1e-6],
  [/^(?:n|nano)$/, 'n', 1e-9],
  [/^(?:c|centi)$/, 'c', 1e-2],
  [/^(?:k|kilo)$/, 'k', 1e3],
];
/** In small letters, as headers are careless of case. `nm` is therefore a torque. */
const TAKING_PREFIXES: Record<string, string> = {
  N·m: 'n[ .·*-]?m',
  V: 'v|volts?',
  A: 'a|amps?|amperes?',
  s: 's|secs?|seconds?',
  m: 'm|meters?|metres?',
  N: 'n|newtons?',
  rad: 'rad|rads|radians?',
  Hz: 'hz',
  W: 'w|watts?',
  Pa: 'pa',
};
const PREFIXED = Object.entries(TAKING_PREFIXES).map(([kind, spellings]) => ({
  kind,
  pattern: new RegExp(`^(.*?) ?(?:${spellings})$`),
}));
const OTHERS: [spellings: RegExp, symbol: string, kind?: string, factor?: number][] = [
  [/^(?:°|º|deg|degs|degrees?)$/, 'deg', 'rad', TURN / 360],
  [/^(?:revs?|revolutions?|turns?)$/, 'turns', 'rad', TURN],
  [/^(?:rpm|[1ru]\/min)$/, 'rpm', 'rad/s', TURN / 60],
  [/^rps$/, 'turns/s', 'rad/s', TURN],
  [/^dps$/, 'deg/s', 'rad/s', TURN / 360],
  [/^(?:min|mins|minutes?)$/, 'min', 's', 60],
  [/^(?:h|hrs?|hours?)$/, 'h', 's', 3600],
  [/^(?:counts?|cnts?)$/, 'counts'],
  [/^ticks?$/, 'ticks'],
  [/^steps?$/, 'steps'],
  [/^pulses?$/, 'pulses'],
  [/^(?:%|pct|percent)$/, '%'],
  [/^(?:[°º] ?c|deg ?c)$/, '°C'],
  [/^g$/, 'g'],
  [/^bar$/, 'bar'],
];

function simpleUnit(text: string): Unit | null {
  const other = OTHERS.find(([spellings]) => spellings.test(text));
  if (other) return { symbol: other[1], kind: other[2] ?? other[1], factor: other[3] ?? 1 };
  for (const { kind, pattern } of PREFIXED) {
    const start = pattern.exec(text)?.[1];
    const prefix = start === undefined ? undefined : PREFIXES.find(([spellings]) => spellings.test(start));
    if (prefix) return { symbol: prefix[1] + kind, kind, factor: prefix[2] };
  }
  return null;
}

/** Reads `mV`, `Volt`, `degrees` or `steps/s`. Null for anything that is not known as a unit. */
export function readUnit(spelled: string): Unit | null {
  const text = spelled.trim().toLowerCase();
  const whole = simpleUnit(text);
  const rate = whole ? null : /^(.+?) ?(?:\/| per ) ?(\p{L}+?)(\^?2|²)?$/u.exec(text);
  const [above, below] = rate ? [simpleUnit(rate[1]), simpleUnit(rate[2])] : [];
  if (!rate || !above || below?.kind !== 's') return whole;
  const [power, raised] = rate[3] ? [2, '²'] : [1, ''];
  return {
    symbol: `${above.symbol}/${below.symbol}${raised}`,
    kind: `${above.kind}/s${raised}`,
    factor: above.factor / below.factor ** power,
  };
}

export function withoutBrackets(text: string): string {
  return text.replace(/^[[(]\s*|\s*[\])]$/g, '');
}

/** A letter after a name is more often a label, as in `Channel A`, `pos_m` for measured, or `speed_n`. */
function isLabel(word: string, name: string): boolean {
  if (/^(?:steps?|count|ticks?|min|turn|rev|amp|pulse)$/i.test(word)) return !/s$/i.test(word);
  if (word.length > 1) return false;
  const fits: Record<string, RegExp> = { v: /./, a: /curr|^i\b/i, m: /pos|dist|^[xyz]\b/i, n: /force/i };
  return !fits[word.toLowerCase()]?.test(name.replaceAll('_', ' '));
}

/** The unit in a column's name: `Speed (rpm)`, `U / mV`, `angle in degrees`, `speed_rad_s` or `angleDeg`. */
export function unitOfName(name: string): Unit | null {
  const marked = /[[(]([^[\]()]+)[\])]\s*$/.exec(name) ?? /^[^/]+?(?:\/| in )(.+)$/.exec(name);
  const inMarks = marked && readUnit(marked[1]);
  if (inMarks) return inMarks;
  const words = name.split(/[\s_]+/).filter((word) => word !== 'per');
  const last = words[words.length - 1] ?? '';
  const rate = words.length > 2 ? readUnit(words.slice(-2).join('/')) : null;
  if (rate) return rate;
  if (words.length > 1) return isLabel(last, name) ? null : readUnit(last);
  const suffix = /^(?:rpm|m?volts?|millivolts|mv|deg|degrees|radians|counts)$/i.test(name)
    ? name
    : /[a-z]{2}(Deg|Rad|Rpm|RPM|Mv|MV|Mm|Counts)$/.exec(name)?.[1];
  return suffix ? readUnit(suffix) : null;
}

const UNIT_ENDINGS = [
  /\s*[[(][^[\]()]+[\])]\s*$/,
  /\s*(?:\/| in ).+$/,
  /(?:[ _][^ _]+(?:[ _]per)?(?=[ _]s$))?[ _][^ _]+$/,
];

/** `Speed` for `Speed (rpm)` and `speed` for `speed_rpm`. A name that is only a unit stays. */
export function withoutUnit(name: string): string {
  const ending = UNIT_ENDINGS.find((pattern) => pattern.test(name));
  return (ending && unitOfName(name) && name.replace(ending, '')) || name;
}
