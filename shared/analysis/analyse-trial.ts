import type { Method, OutputResponse, ResponseCurve } from '../common/run';
import { plural, significant } from '../common/text';
import { type LineRange, type Warning, warningAt, warningOver } from '../common/warnings';
import { abs } from '../maths/complex';
import type { Layout } from '../reading/columns/layout';
import type { Stated } from '../reading/text/block-reader';
import { broadbandResponse } from './broadband';
import { findLoop, type Loop } from './feedback';
import { sinusoidFlags } from './flags';
import { type Recording, slice, spanOfLines, withoutLines } from './recording';
import { fittedRatio, nearestBinRatios, toResponse } from './response';
import { repeatedRounding } from './rounding';
import type { Piece } from './split-trials';
import { findSwing } from './swing';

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

function withoutPoint(recording: Recording, warnings: Warning[], curves?: ResponseCurve[]): TrialAnalysis {
  return { recording, frequencyHz: null, outputs: [], curves, warnings, corruptLines: [], fittedLines: null };
}

function feedbackFlag({ outputs }: Layout, { output }: Loop): Warning {
  const message =
    `The command follows ${outputs[output].name}, as under feedback, so their ratio would show the controller and ` +
    'not the plant. Drive the loop from outside: add a strong sinusoid, chirp or noise to the command or its target.';
  return { code: 'feedback', message };
}

function analyseOther(recording: Recording, layout: Layout): TrialAnalysis {
  const names = layout.outputs.map((output) => output.name);
  const loop = findLoop(recording);
  const found =
    layout.openLoop && !loop?.isUndriven ? broadbandResponse(recording, names, layout.scale, loop) : null;
  const isDrowned = found?.curves[loop?.output ?? 0].points.length === 0;
  const flags = loop && (loop.isUndriven || isDrowned) ? [feedbackFlag(layout, loop)] : [];
  const message = 'The input is not a sinusoid of at least one cycle, so this trial gives no Bode point.';
  return withoutPoint(
    recording,
    [...flags, ...(found?.warnings ?? [{ code: 'not-sinusoid', message }])],
    found?.curves,
  );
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
  const swing = findSwing(whole, piece, layout, stated);
  if (!swing) return analyseOther(slice(whole, piece), layout);
  const { fit, loop } = swing;
  if (loop?.isUndriven) return withoutPoint(slice(whole, piece), [feedbackFlag(layout, loop)]);
  const names = layout.outputs.map((output) => output.name);
  const { frequencyHz, corruptLines } = fit;
  const recording = withoutLines(slice(whole, piece), corruptLines);
  const binRatios = method === 'fft' ? nearestBinRatios(recording, frequencyHz) : null;
  const outputs = names.map((name, index) => {
    const { ratio, sigma } = fittedRatio(fit.input, fit.outputs[index]);
    const reported = binRatios?.[index] ?? ratio;
    // The nearest bin's error is mostly leakage, which its distance from the fit measures.
    const leakage = Math.hypot(reported.re - ratio.re, reported.im - ratio.im);
    const [along, across] = repeatedRounding(fit, index).map((error) =>
      Math.hypot(sigma, leakage / Math.SQRT2, error / abs(fit.input.phasor)),
    );
    return { name, ...toResponse(reported, along, layout.scale, across) };
  });
  const fittedLines: LineRange = [fit.steady.lines[0], fit.steady.lines[fit.steady.lines.length - 1]];
  const warnings = sinusoidFlags(fit, piece.driven.to - piece.driven.from, names, stated).filter(
    ({ code }) => !swing.explained.includes(code),
  );
  if (method === 'fit') warnings.push(...leftOutNotes(recording, fittedLines));
  if (corruptLines.length > 0) {
    const what = `${plural(corruptLines.length, 'row')} with a value far from its neighbours left out`;
    warnings.push(warningAt('corrupt-values', what, corruptLines));
  }
  return { recording, frequencyHz, outputs, warnings, corruptLines, fittedLines };
}
