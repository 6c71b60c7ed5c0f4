import { COUNTS_PER_COMMAND } from '../common/course';
import { RADIANS_PER_COMMAND } from '../common/run';
import { percent, prefixed, readable, significant } from '../common/text';
import type { Tone } from '../common/verdict';
import { THIN_MARGIN } from './design-verdict';
import type { Design, WorstMargins } from './outcome';
import { firmwareGains, type Pid } from './pid';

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
  const { tickS } = design.firmware;
  const line = (error: string, countsPerUnit: number): string => {
    const { kp, ki, kd } = firmwareGains(design.pid, countsPerUnit, tickS);
    return (
      `// Every ${significant(1000 * tickS)} ms, with e in ${error}:\n` +
      `command = ${significant(kp)} * e + ${significant(ki)} * sumOfE + ${significant(kd)} * (e - lastE);`
    );
  };
  if (magnitudeUnit === COUNTS_PER_COMMAND) return line('encoder counts', 1);
  const isStated = design.countsPerTurn.length > 0;
  if (!isStated && magnitudeUnit !== RADIANS_PER_COMMAND) return line("the output's units as plotted", 1);
  return (isStated ? design.countsPerTurn : [assumedCountsPerTurn])
    .map((counts) =>
      line(`encoder counts, ${isStated ? '' : 'assuming '}${counts} a turn`, counts / (2 * Math.PI)),
    )
    .join('\n');
}

function shortfallText({ step }: Design): string | undefined {
  return Math.abs(step.shortfall) > 0.005
    ? `${percent(Math.abs(step.shortfall))} ${step.shortfall > 0 ? 'short' : 'past'}`
    : undefined;
}

export function stepText(design: Design): string {
  const { overshoot, settlingS } = design.step;
  if (!design.stable || settlingS === null) return 'The predicted step does not settle.';
  const short = shortfallText(design);
  return `The predicted step overshoots by ${(100 * overshoot).toFixed(0)}% and settles to 2% in ${significant(settlingS, 2)} s${short ? `, ending ${short}` : ''}.`;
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

export function figuresText(figures: DesignFigure[]): string[] {
  return figures.map(
    ({ label, value, unit = '', note }) =>
      `${label} ${value}${/^\w/.test(unit) ? ' ' : ''}${unit}${note ? ` (${note})` : ''}`,
  );
}

interface Crossing {
  size: number;
  frequencyHz: number;
}

/** The margin of the loop as the board runs it. The plotted, continuous one is noted where it differs. */
function marginFigure(
  label: string,
  unit: string,
  thin: number,
  stable: boolean,
  sampled?: Crossing,
  plotted?: Crossing,
): DesignFigure {
  const shown = sampled ?? plotted;
  // A delay can wrap an unstable loop's margins round to look healthy.
  if (!stable && !(shown && shown.size < 0)) return { label, value: 'none', tone: 'bad' };
  if (!shown) return { label, value: '∞', note: 'no crossing' };
  const text = (size: number): string => size.toFixed(1).replace('-', '−');
  const differs = !(plotted && Math.abs(shown.size - plotted.size) < 1);
  const note =
    stable && shown.size < 0
      ? 'if the gain falls'
      : differs
        ? `${plotted ? text(plotted.size) : '∞'} if continuous`
        : `at ${readable(shown.frequencyHz)} Hz`;
  return {
    label,
    value: text(shown.size),
    unit,
    note,
    tone: !stable ? 'bad' : Math.abs(shown.size) < thin ? 'doubt' : undefined,
  };
}

/** Phase margin, gain margin, overshoot and settling time. */
export function designFigures(design: Design): DesignFigure[] {
  const { stable, step } = design;
  const both = [design.sampledMargins, design.margins];
  const phases = both.map(({ phase }) => (phase ? { ...phase, size: phase.marginDeg } : undefined));
  const gains = both.map(({ gain }) => (gain ? { ...gain, size: gain.marginDb } : undefined));
  const settlingS = stable ? step.settlingS : null;
  return [
    marginFigure('Phase margin', '°', THIN_MARGIN.phaseDeg, stable, ...phases),
    marginFigure('Gain margin', 'dB', THIN_MARGIN.gainDb, stable, ...gains),
    {
      label: 'Overshoot',
      ...(stable ? { value: (100 * step.overshoot).toFixed(0), unit: '%' } : { value: '–' }),
    },
    {
      label: 'Settling time',
      ...(settlingS === null
        ? { value: '–', note: stable && step.swing > 0 ? 'it hunts' : undefined }
        : { ...prefixed(settlingS, 's'), note: shortfallText(design) }),
    },
  ];
}
