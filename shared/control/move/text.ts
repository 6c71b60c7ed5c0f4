import type { Law } from '../../common/experiment';
import { plural, prefixed, readable, significant } from '../../common/text';
import type { DesignFigure } from '../design-text';
import type { MoveDesign } from './outcome';
import type { MoveTask } from './task';
import { spreadWords } from './verdict';

export function secondsText(seconds: number | null): string {
  return seconds === null ? 'never' : Object.values(prefixed(seconds, 's')).join(' ');
}

export function secondsFigure(label: string, seconds: number | null, note?: string): DesignFigure {
  return { label, note, ...(seconds === null ? { value: 'never', tone: 'bad' } : prefixed(seconds, 's')) };
}

export function moveText({ move, within }: Pick<MoveTask, 'move' | 'within'>): string {
  return `${plural(move, 'count')} to within ${within}`;
}

export function lawText({ kp, ki, kd, filter, friction }: Law): string {
  return Object.entries({ kp, ki, kd, filter, friction })
    .map(([name, value]) => `${name} ${significant(value)}`)
    .join(', ');
}

export function moveFigures({ prediction, supply, leastS, margins }: MoveDesign): DesignFigure[] {
  const { phase } = margins;
  return [
    secondsFigure('Settles in', prediction.settleS, supply ? `at ${supply.usualVolts} V` : undefined),
    secondsFigure('Full power', leastS, 'then full brake'),
    phase
      ? {
          label: 'Phase margin',
          value: phase.marginDeg.toFixed(1),
          unit: '°',
          note: `at ${readable(phase.frequencyHz)} Hz`,
        }
      : { label: 'Phase margin', value: '∞', note: 'no crossing' },
  ];
}

/** What holds besides the figures, in sentences. */
export function moveNotes({
  supply,
  settleRangeS,
  leastPhaseMarginDeg,
  margins,
  law,
  task,
}: MoveDesign): string[] {
  const settling = settleRangeS
    ? `settles in ${settleRangeS.map(secondsText).join(' to ')}`
    : 'does not always settle';
  return [
    `It ${settling} ${spreadWords(supply)}, and keeps ${leastPhaseMarginDeg.toFixed(0)} degrees of phase margin.`,
    ...(margins.gain
      ? [
          `The gain margin is ${margins.gain.marginDb.toFixed(1)} dB, at ${readable(margins.gain.frequencyHz)} Hz.`,
        ]
      : []),
    `On counts, every ${secondsText(task.tickS)}: ${lawText(law)}.`,
  ];
}
