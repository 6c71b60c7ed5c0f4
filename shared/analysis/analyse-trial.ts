import type { Stated } from '../parse/block-reader';
import type { Layout } from '../parse/layout';
import type { Method, OutputResponse, ResponseCurve } from '../run';
import { plural, significant } from '../text';
import { type LineRange, type Warning, warningAt, warningOver } from '../warnings';
import { broadbandResponse } from './broadband';
import { CLEAN } from './drive';
import { sinusoidFlags } from './flags';
import { type Recording, slice, spanOfLines, withoutLines } from './recording';
import { fittedRatio, nearestBinRatios, toResponse } from './response';
import type { Piece } from './split-trials';
import { fitSteadyPart } from './steady-fit';

export interface TrialAnalysis {
  /** The trial's rows, less those with corrupted values. */
  recording: Recording;
  frequencyHz: number | null;
  outputs: OutputResponse[];
  curves?: ResponseCurve[];
  warnings: Warning[];
  corruptLines: number[];
  /** The lines that the fit used. */
  fittedLines: LineRange | null;
}

function analyseOther(recording: Recording, layout: Layout): TrialAnalysis {
  const responses = layout.openLoop ? broadbandResponse(recording, layout.scale) : null;
  const curves = responses?.map((points, index) => ({ name: layout.outputs[index].name, points }));
  const message = curves
    ? 'The input is not a sinusoid. It is taken as a chirp or noise, and gives a curve in place of a point.'
    : 'The input is not a sinusoid of at least one cycle, so this trial gives no Bode point.';
  const warnings: Warning[] = [{ code: 'not-sinusoid', message }];
  return { recording, frequencyHz: null, outputs: [], curves, warnings, corruptLines: [], fittedLines: null };
}

function leftOutNotes(recording: Recording, [first, last]: LineRange): Warning[] {
  const { lines, timeS } = recording;
  const { from, to } = spanOfLines(recording, first, last);
  const count = lines.length - (to - from);
  if (count === 0) return [];
  const ranges: LineRange[] = [];
  if (from > 0) ranges.push([lines[0], lines[from - 1]]);
  if (to < lines.length) ranges.push([lines[to], lines[lines.length - 1]]);
  const why =
    to === lines.length
      ? `the first ${significant(timeS[from] - timeS[0], 2)} s, before steady state`
      : 'they lie outside the longest steady stretch';
  return [warningOver('transient', `${plural(count, 'row')} left out of the fit: ${why}`, ranges, count)];
}

export function analyseTrial(
  whole: Recording,
  piece: Piece,
  layout: Layout,
  method: Method,
  stated: Stated,
): TrialAnalysis {
  if (!piece.drive) return analyseOther(slice(whole, piece), layout);
  const fit = fitSteadyPart(slice(whole, piece.driven), piece.drive);
  // A robot under feedback can rock almost periodically. That is not a response to a drive.
  const mayBeFeedback = !layout.openLoop && stated.frequencyHz === undefined;
  if (mayBeFeedback && fit.drive.unexplained > CLEAN) return analyseOther(slice(whole, piece), layout);
  const { frequencyHz, corruptLines } = fit;
  const recording = withoutLines(slice(whole, piece), corruptLines);
  const names = layout.outputs.map((output) => output.name);
  const binRatios = method === 'fft' ? nearestBinRatios(recording, frequencyHz) : null;
  const outputs = names.map((name, index) => {
    const { ratio, sigma } = fittedRatio(fit.input, fit.outputs[index]);
    const reported = binRatios?.[index] ?? ratio;
    // The nearest bin's error is mostly leakage, which its distance from the fit measures.
    const leakage = Math.hypot(reported.re - ratio.re, reported.im - ratio.im);
    return { name, ...toResponse(reported, Math.hypot(sigma, leakage / Math.SQRT2), layout.scale) };
  });
  const fittedLines: LineRange = [fit.steady.lines[0], fit.steady.lines[fit.steady.lines.length - 1]];
  const warnings = sinusoidFlags(fit, piece.driven.to - piece.driven.from, names, stated);
  if (method === 'fit') warnings.push(...leftOutNotes(recording, fittedLines));
  if (corruptLines.length > 0) {
    const what = `${plural(corruptLines.length, 'row')} with a value far from its neighbours left out`;
    warnings.push(warningAt('corrupt-values', what, corruptLines));
  }
  return { recording, frequencyHz, outputs, warnings, corruptLines, fittedLines };
}
