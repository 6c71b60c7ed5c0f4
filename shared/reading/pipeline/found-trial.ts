import { analyseTrial } from '../../analysis/analyse-trial';
import { batteryFlags, lostRowFlags } from '../../analysis/flags';
import { type Stated, slice } from '../../analysis/recording';
import type { Piece } from '../../analysis/split-trials';
import { COURSE } from '../../common/course';
import { isCourseRobot } from '../../common/course-rig';
import type { Method, Trial } from '../../common/run';
import { plural, significant } from '../../common/text';
import { isFlag, type LineRange, type Warning, type WarningCode, warningAt } from '../../common/warnings';
import type { Extraction } from '../columns/extract';
import type { Layout } from '../columns/layout';
import type { Block } from '../text/block';
import type { BlockEnd } from '../text/block-reader';
import type { Encoding, Position } from '../text/lines';

/** Enough to read a trial's samples again, so that none need stay in memory. */
export interface TrialOrigin {
  start: Position;
  endByte: number;
  layout: Layout;
  corruptRows: number[];
  fittedRows: LineRange | null;
}

/** A trial as the pipeline finds it, before it has a name and a place in a run. */
export interface FoundTrial {
  trial: Omit<Trial, 'name' | 'startS' | 'file'>;
  origin: TrialOrigin;
  statedHz: number | undefined;
  /** On the board's clock. */
  startS: number;
  endS: number;
}

/** Whether they give neither points nor curves, as steps do. A folder of such files is one run. */
export function isSteps(found: FoundTrial[]): boolean {
  return found.every(({ trial }) => trial.frequencyHz === null && !trial.curves);
}

export interface PieceContext {
  block: Block;
  extraction: Extraction;
  layout: Layout;
  encoding: Encoding;
  method: Method;
  stated: Stated;
  /** Faults on these lines are this trial's to report. */
  ownLines: LineRange;
  notes: Warning[];
}

function repairNotes({ block, extraction, layout, ownLines: [first, last] }: PieceContext): Warning[] {
  const note = (code: WarningCode, what: (count: number) => string, ...lists: number[][]): Warning[] => {
    const lines = lists.flat().filter((line) => line >= first && line <= last);
    lines.sort((a, b) => a - b);
    return lines.length ? [warningAt(code, what(lines.length), lines)] : [];
  };
  const sizes = [...new Set(layout.outputs.flatMap(({ wrap }) => (wrap ? significant(wrap, 10) : [])))];
  const wrapped = sizes.length ? `at ${sizes.join(' or ')}` : 'of a 16-bit count';
  const rows = (count: number): string => plural(count, 'row');
  return [
    ...note(
      'damaged-rows',
      (n) => `${rows(n)} left out as torn, merged or unreadable`,
      block.damagedLines,
      extraction.damagedLines,
    ),
    ...note(
      'bad-timestamps',
      (n) => `${rows(n)} left out for a time that is out of order`,
      extraction.badTimeLines,
    ),
    ...note('text-in-trial', (n) => `${plural(n, 'line')} of text among the rows skipped`, block.textLines),
    ...note('clock-wrap', (n) => `${plural(n, 'wrap')} of the clock undone`, extraction.clockWrapLines),
    ...note('counter-wrap', (n) => `${plural(n, 'wrap')} ${wrapped} undone`, extraction.counterWrapLines),
  ];
}

/** A damaged digit in the voltage would otherwise pass into the table unnoticed. */
function voltageNotes({ volts, raw }: Stated): Warning[] {
  if (volts === undefined || !raw || Math.abs(raw * COURSE.voltsPerCount - volts) <= 0.06) return [];
  const message =
    `The stated ${volts} V does not match the raw reading ${raw}, which on the course's robot means ` +
    `${(raw * COURSE.voltsPerCount).toFixed(2)} V. The stated one is used.`;
  return [{ code: 'voltage-mismatch', message }];
}

/**
 * Says why a trial ends where it does, unless that is where it should. Its place in its block is `last`,
 * `among` other trials, or `split` from the rest of what was meant to be one.
 */
export function endingNotes(
  block: Block,
  end: BlockEnd | null,
  lastLine: number,
  place: 'last' | 'among' | 'split',
): Warning[] {
  const endedBy = (why: string): Warning[] => [
    warningAt('trial-split', `The trial was ended because ${why}`, [lastLine]),
  ];
  if (place === 'split') return endedBy('its clock or frequency breaks off');
  if (place === 'last' && end === 'full') return endedBy('it reached the size limit');
  if (!block.framed || end === 'stopped') return [];
  return [warningAt('cut-short', 'The trial ends with no "Motor stopped." line', [lastLine])];
}

export function describePiece(piece: Piece, context: PieceContext): FoundTrial {
  const { block, extraction, layout, stated } = context;
  const { recording, rowOf } = extraction;
  const { experiment } = block.announced;
  const analysis = analyseTrial(recording, piece, layout, context.method, { ...stated, experiment });
  const hasCourseBattery = isCourseRobot(layout.rig);
  const voltage = stated.volts ?? null;
  const lost = lostRowFlags(slice(recording, piece), layout.time === null ? 0 : layout.secondsPerTick);
  const warnings = [
    ...(hasCourseBattery ? batteryFlags(voltage) : []),
    ...lost,
    ...analysis.warnings,
    ...context.notes,
    ...repairNotes(context),
    ...(hasCourseBattery ? voltageNotes(stated) : []),
  ];
  const [first, last] = [piece.from, piece.to - 1];
  const rowAfter = rowOf[last] + 1;
  return {
    trial: {
      frequencyHz: analysis.frequencyHz,
      inputAmplitude: analysis.inputAmplitude,
      inputMean: analysis.inputMean,
      points: analysis.recording.timeS.length,
      voltage,
      voltageRaw: stated.raw ?? null,
      lostRows: lost[0]?.count ?? 0,
      lines: [recording.rowIds[first], recording.rowIds[last]],
      flagged: warnings.some(isFlag),
      warnings,
      outputs: analysis.outputs,
      ...(analysis.curves && { curves: analysis.curves }),
      ...(experiment && { experiment }),
    },
    origin: {
      start: {
        encoding: context.encoding,
        byte: block.rows.startBytes[rowOf[first]],
        line: recording.rowIds[first],
      },
      endByte: rowAfter < block.rows.count ? block.rows.startBytes[rowAfter] : block.rows.endByte,
      layout,
      corruptRows: analysis.corruptRows,
      fittedRows: analysis.fittedRows,
    },
    statedHz: stated.frequencyHz,
    startS: recording.timeS[first],
    endS: recording.timeS[last],
  };
}
