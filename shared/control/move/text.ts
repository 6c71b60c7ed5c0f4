import type { Law } from '../../common/experiment';
import { plural, prefixed, readable, significant } from '../../common/text';
import type { DesignFigure } from '../design-text';
import type { Margins } from '../margins';
import type { MeasuredLoop } from './measured-loop';
import type { MoveDesign } from './outcome';
import { type MoveStudy, shownLoop, shownTry } from './proof';
import type { MoveTask } from './task';
import type { Try } from './tries';
import { spreadWords } from './verdict';

function secondsText(seconds: number | null): string {
  return seconds === null ? 'never' : Object.values(prefixed(seconds, 's')).join(' ');
}

function secondsFigure(label: string, seconds: number | null, note?: string): DesignFigure {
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

export function moveFigures({ prediction, supply, leastS, margins, task }: MoveDesign): DesignFigure[] {
  const { phase } = margins;
  return [
    secondsFigure('Settles in', prediction.settleS, supply ? `at ${supply.usualVolts} V` : undefined),
    secondsFigure('Full power', leastS, task.range.low < 0 ? 'then full brake' : 'then none, to a stop'),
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

function phaseText(margins: Margins): string {
  return margins.phase ? `${margins.phase.marginDeg.toFixed(0)}°` : 'none';
}

/** The design's figures, or a try's where one is on show, with the measured margin if there is one. */
export function provenFigures(study: MoveStudy): DesignFigure[] {
  const [tried, loop] = [shownTry(study), shownLoop(study)];
  const [settling, least, margin] = moveFigures(study.design);
  const isOwn = !tried || lawText(tried.law) === lawText(study.design.law);
  const volts = tried?.volts ? `at ${tried.volts.toFixed(2)} V` : undefined;
  const measured = loop?.margins.phase && {
    label: 'Measured margin',
    value: loop.margins.phase.marginDeg.toFixed(0),
    unit: '°',
    note: `± ${Math.ceil(loop.phaseHalfDeg)}°, at ${readable(loop.margins.phase.frequencyHz, 2)} Hz`,
  };
  return [
    ...(tried
      ? [
          tried.isWhole
            ? secondsFigure('Settled in', tried.settleS, 'measured')
            : { label: 'Settled in', value: '–', note: 'ended early' },
          secondsFigure('Predicted', tried.prediction.settleS, volts),
        ]
      : [settling, least]),
    ...(isOwn ? [margin] : []),
    ...(measured ? [measured] : []),
  ];
}

export function settledText({ isWhole, settleS }: Try): string {
  return isWhole ? secondsText(settleS) : 'ended early';
}

export const TRY_HEADINGS = ['Try', 'Move', 'Gains', 'Measured', 'Predicted', 'Verdict'];

export function tryRow(tried: Try): string[] {
  const { label, task, law, volts, prediction, verdict } = tried;
  const when = volts ? `${label}, ${volts.toFixed(2)} V` : label;
  return [
    when,
    moveText(task),
    lawText(law),
    settledText(tried),
    secondsText(prediction.settleS),
    verdict.headline,
  ];
}

export function loopText({
  label,
  law,
  margins,
  predicted,
  phaseHalfDeg,
  gainHalfDb,
  leastGainDb,
  verdict,
}: MeasuredLoop): string {
  const phase = margins.phase
    ? ` Phase margin ${phaseText(margins)} ± ${Math.ceil(phaseHalfDeg)}° at ${readable(margins.phase.frequencyHz)} Hz, predicted ${phaseText(predicted)}.`
    : '';
  const measuredDb =
    margins.gain && gainHalfDb !== null
      ? `${margins.gain.marginDb.toFixed(1)} ± ${gainHalfDb.toFixed(1)}`
      : leastGainDb !== null && `at least ${leastGainDb.toFixed(1)}`;
  const gain = measuredDb
    ? ` Gain margin ${measuredDb} dB, predicted ${predicted.gain?.marginDb.toFixed(1) ?? 'none'}.`
    : phase && ' The gain margin lies beyond what could be measured.';
  return `${label}, with ${lawText(law)}: ${verdict.headline}.${phase}${gain}`;
}
