import { COUNTS_PER_COMMAND } from '../common/course';
import { RADIANS_PER_COMMAND } from '../common/run';
import { percent, prefixed, readable, significant } from '../common/text';
import type { Tone } from '../common/verdict';
import { THIN_MARGIN } from './design-verdict';
import type { Design, WorstMargins } from './outcome';
import { firmwareGains, type Pid, SAMPLE_S } from './pid';

export const MARGIN_HEADINGS = ['From', 'Phase margin', 'Gain margin'];

export function marginRows(design: Design): string[][] {
  const row = (label: string, { phase, gain, phaseFrom, gainFrom }: WorstMargins, none: string): string[] => {
    const at = (hz: number, from?: string): string => `at ${significant(hz, 3)} Hz${from ? `, ${from}` : ''}`;
    return [
      label,
      phase ? `${phase.marginDeg.toFixed(1)}° ${at(phase.frequencyHz, phaseFrom)}` : none,
      gain ? `${gain.marginDb.toFixed(1)} dB ${at(gain.frequencyHz, gainFrom)}` : none,
    ];
  };
  return [
    row('Model, continuous', design.margins, 'no crossing'),
    row('Model, sampled', design.sampledMargins, 'no crossing'),
    row('Points, worst run', design.worstMeasured, 'no crossing in the band'),
    row('Own model, worst run', design.worstModelled, 'no crossing'),
  ];
}

/** `assumedCountsPerTurn` serves only for tables, which do not state their scale. */
export function firmwareText(design: Design, magnitudeUnit: string, assumedCountsPerTurn: number): string {
  const line = (error: string, countsPerUnit: number): string => {
    const { kp, ki, kd } = firmwareGains(design.pid, countsPerUnit);
    return (
      `// Every ${1000 * SAMPLE_S} ms, with e in ${error}:\n` +
      `command = ${significant(kp)} * e + ${significant(ki)} * sumOfE + ${significant(kd)} * (e - lastE);`
    );
  };
  if (magnitudeUnit === COUNTS_PER_COMMAND) return line('encoder counts', 1);
  if (magnitudeUnit !== RADIANS_PER_COMMAND) return line("the output's units as plotted", 1);
  const isStated = design.countsPerTurn.length > 0;
  return (isStated ? design.countsPerTurn : [assumedCountsPerTurn])
    .map((counts) =>
      line(`encoder counts, ${isStated ? '' : 'assuming '}${counts} a turn`, counts / (2 * Math.PI)),
    )
    .join('\n');
}

function shortfallText({ step }: Design): string | undefined {
  return Math.abs(step.shortfall) > 0.005 ? `${percent(step.shortfall)} short` : undefined;
}

export function stepText(design: Design): string {
  const { overshoot, settlingS } = design.step;
  if (!design.stable || settlingS === null)
    return 'With the command limit, the step response does not settle.';
  const short = shortfallText(design);
  return `With the command limit, the step overshoots by ${(100 * overshoot).toFixed(0)}% and settles to 2% in ${significant(settlingS, 2)} s${short ? `, ending ${short}` : ''}.`;
}

export function gainsText({ kp, ki, kd }: Pid): string {
  return Object.entries({ Kp: kp, Ki: ki, Kd: kd })
    .flatMap(([name, gain]) => (gain || name === 'Kp' ? `${name} = ${significant(gain)}` : []))
    .join(', ');
}

export interface DesignFigure {
  label: string;
  value: string;
  unit?: string;
  note?: string;
  tone?: Tone;
}

/** Phase margin and gain margin as plotted, overshoot and settling time. */
export function designFigures(design: Design): DesignFigure[] {
  const { stable, margins, sampledMargins, step } = design;
  const margin = (
    label: string,
    unit: string,
    thin: number,
    hz = 0,
    own?: number,
    sampled?: number,
  ): DesignFigure => {
    // A delay can wrap an unstable loop's margins round to look healthy.
    if (!stable && !(own !== undefined && own < 0)) return { label, value: 'none', tone: 'bad' };
    if (own === undefined && sampled === undefined) return { label, value: '∞', note: 'no crossing' };
    const text = (value: number): string => value.toFixed(1).replace('-', '−');
    const differs = stable && sampled !== undefined && !(Math.abs(sampled - (own ?? Number.NaN)) < 1);
    return {
      label,
      value: own === undefined ? '∞' : text(own),
      unit,
      note: differs
        ? `${text(sampled)}${unit === '°' ? '' : ' '}${unit} as sampled`
        : `at ${readable(hz)} Hz`,
      tone: !stable ? 'bad' : Math.abs(sampled ?? own ?? 0) < thin ? 'doubt' : undefined,
    };
  };
  const settlingS = stable ? step.settlingS : null;
  return [
    margin(
      'Phase margin',
      '°',
      THIN_MARGIN.phaseDeg,
      margins.phase?.frequencyHz,
      margins.phase?.marginDeg,
      sampledMargins.phase?.marginDeg,
    ),
    margin(
      'Gain margin',
      'dB',
      THIN_MARGIN.gainDb,
      margins.gain?.frequencyHz,
      margins.gain?.marginDb,
      sampledMargins.gain?.marginDb,
    ),
    {
      label: 'Overshoot',
      ...(stable ? { value: (100 * step.overshoot).toFixed(0), unit: '%' } : { value: '–' }),
    },
    {
      label: 'Settling time',
      ...(settlingS === null ? { value: '–' } : { ...prefixed(settlingS, 's'), note: shortfallText(design) }),
    },
  ];
}
