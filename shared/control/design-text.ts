import { RADIANS_PER_COMMAND } from '../run';
import { percent, significant } from '../text';
import { type Design, settlingSamples, type WorstMargins } from './design';
import { firmwareGains, SAMPLE_S } from './pid';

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

export function firmwareText({ pid }: Design, magnitudeUnit: string, countsPerTurn: number): string {
  const inCounts = magnitudeUnit === RADIANS_PER_COMMAND;
  const { kp, ki, kd } = firmwareGains(pid, inCounts ? countsPerTurn / (2 * Math.PI) : 1);
  const error = inCounts ? `encoder counts, ${countsPerTurn} a turn` : "the output's own units";
  return (
    `// Every ${1000 * SAMPLE_S} ms, with e in ${error}:\n` +
    `command = ${significant(kp)} * e + ${significant(ki)} * sumOfE + ${significant(kd)} * (e - lastE);`
  );
}

export function stepText({ stable, limited, stepSize }: Design): string {
  const settling = settlingSamples(limited);
  if (!stable || settling === null)
    return 'With the command limit, the step response does not settle within 24 s.';
  const peak = limited.output.reduce((most, value) => Math.max(most, value / stepSize), 0);
  const end = limited.output[limited.output.length - 1] / stepSize;
  const shortfall = Math.abs(1 - end) > 0.005 ? `, ending ${percent(1 - end)} short` : '';
  const overshoot = Math.max(0, 100 * (peak - 1)).toFixed(0);
  return `With the command limit, the step overshoots by ${overshoot}% and settles to 2% in ${significant(settling * SAMPLE_S, 2)} s${shortfall}.`;
}
