/** A `flag` casts doubt on a trial's point. A `note` reports a repair or choice that does not. */
const SEVERITY = {
  'few-cycles': 'flag',
  'small-motion': 'flag',
  'clipped-command': 'flag',
  'clipped-output': 'flag',
  'distorted-command': 'flag',
  harmonics: 'flag',
  'dropped-samples': 'flag',
  'near-nyquist': 'flag',
  'low-battery': 'flag',
  uncertain: 'flag',
  unsteady: 'flag',
  'lag-ambiguous': 'flag',
  'frequency-mismatch': 'flag',
  'output-jump': 'flag',
  feedback: 'flag',
  stalled: 'flag',
  'reversed-output': 'note',
  'assumed-columns': 'note',
  'header-conflict': 'note',
  'coarse-clock': 'note',
  'not-sinusoid': 'note',
  transient: 'note',
  'damaged-rows': 'note',
  'bad-timestamps': 'note',
  'corrupt-values': 'note',
  'text-in-trial': 'note',
  'long-lines': 'note',
  'clock-wrap': 'note',
  'counter-wrap': 'note',
  'board-reset': 'note',
  'cut-short': 'note',
  'no-markers': 'note',
  'trial-split': 'note',
  'voltage-mismatch': 'note',
  'assumed-time-unit': 'note',
  'ignored-rows': 'note',
  'skipped-file': 'note',
  'listing-mismatch': 'note',
  'fft-leakage': 'note',
} as const;

export type WarningCode = keyof typeof SEVERITY;

/** First and last line, counted from 1. */
export type LineRange = [number, number];

export interface Warning {
  code: WarningCode;
  message: string;
  /** How many rows or lines it concerns. */
  count?: number;
  lines?: LineRange[];
}

export function isWarningCode(code: unknown): code is WarningCode {
  return typeof code === 'string' && Object.hasOwn(SEVERITY, code);
}

export function isFlag(warning: Warning): boolean {
  return SEVERITY[warning.code] === 'flag';
}

const RANGES_KEPT = 200;
const RANGES_SPELLED = 6;

/** A warning about ascending line numbers, which its message ends with. */
export function warningAt(
  code: WarningCode,
  what: string,
  lines: readonly number[],
  count?: number,
): Warning {
  const ranges: LineRange[] = [];
  for (const line of lines) {
    const last = ranges.at(-1);
    if (last && line <= last[1] + 1) last[1] = line;
    else ranges.push([line, line]);
  }
  return warningOver(code, what, ranges, count ?? lines.length);
}

export function warningOver(code: WarningCode, what: string, ranges: LineRange[], count: number): Warning {
  const spelled = ranges.slice(0, RANGES_SPELLED).map(([a, b]) => (a === b ? `${a}` : `${a}-${b}`));
  if (ranges.length > RANGES_SPELLED) spelled.push(`and ${ranges.length - RANGES_SPELLED} more places`);
  const noun = ranges.length === 1 && ranges[0][0] === ranges[0][1] ? 'line' : 'lines';
  const message = `${what} (${noun} ${spelled.join(', ')}).`;
  return { code, message, count, lines: ranges.slice(0, RANGES_KEPT) };
}
