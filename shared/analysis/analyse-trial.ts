import type { Experiment } from '../common/experiment';
import type { Method, OutputResponse, ResponseCurve } from '../common/run';
import { plural, significant } from '../common/text';
import { type LineRange, type Warning, warningAt, warningOver } from '../common/warnings';
import { abs } from '../maths/complex';
import { extreme } from '../maths/statistics';
import { analyseMultisine, offsetFlags, toneRatio } from './announced-trial';
import { broadbandResponse } from './broadband';
import { findLoop, type Loop } from './feedback';
import { sinusoidFlags } from './flags';
import { type Recording, type Rig, type Stated, slice, spanOfRows, withoutRows } from './recording';
import { fittedRatio, nearestBinRatios, toResponse } from './response';
import { repeatedRounding } from './rounding';
import type { Piece } from './split-trials';
import { findSwing } from './swing';

export interface TrialAnalysis {
  /** The trial's rows, less those with corrupted values. */
  recording: Recording;
  frequencyHz: number | null;
  inputAmplitude: number;
  inputMean?: number;
  outputs: OutputResponse[];
  curves?: ResponseCurve[];
  warnings: Warning[];
  corruptRows: number[];
  /** The first and last row that the fit used. */
  fittedRows: LineRange | null;
}

/** An input that never changes is a step from 0. */
function amplitudeOf(input: Float64Array): number {
  const range = extreme(input, 1) - extreme(input, -1);
  const change = input.findIndex((value) => value !== input[0]);
  const isOneStep = input.subarray(change).every((value) => value === input[change]);
  return change < 0 ? Math.abs(input[0]) : isOneStep ? range : range / 2;
}

function withoutPoint(recording: Recording, warnings: Warning[], curves?: ResponseCurve[]): TrialAnalysis {
  const inputAmplitude = amplitudeOf(recording.input);
  return {
    recording,
    frequencyHz: null,
    inputAmplitude,
    outputs: [],
    curves,
    warnings,
    corruptRows: [],
    fittedRows: null,
  };
}

function feedbackFlag({ outputs }: Rig, { output }: Loop): Warning {
  const message =
    `The command follows ${outputs[output].name}, as under feedback, so their ratio would show the controller and ` +
    'not the plant. Drive the loop from outside: add a strong sinusoid, chirp or noise to the command or its target.';
  return { code: 'feedback', message };
}

function analyseOther(recording: Recording, rig: Rig): TrialAnalysis {
  const names = rig.outputs.map((output) => output.name);
  const loop = findLoop(recording);
  const found =
    rig.openLoop && !loop?.isUndriven ? broadbandResponse(recording, names, rig.scale, loop) : null;
  const isDrowned = found?.curves[loop?.output ?? 0].points.length === 0;
  const flags = loop && (loop.isUndriven || isDrowned) ? [feedbackFlag(rig, loop)] : [];
  const message = 'The input is not a sinusoid of at least one cycle, so this trial gives no Bode point.';
  return withoutPoint(
    recording,
    [...flags, ...(found?.warnings ?? [{ code: 'not-sinusoid', message }])],
    found?.curves,
  );
}

function corruptNotes(corruptRows: number[]): Warning[] {
  const what = `${plural(corruptRows.length, 'row')} with a value far from its neighbours left out`;
  return corruptRows.length > 0 ? [warningAt('corrupt-values', what, corruptRows)] : [];
}

/** Steps and closed loops are kept as they are, for a fit in time or for a verdict. */
function analyseAnnounced(whole: Recording, rig: Rig, experiment: Experiment): TrialAnalysis {
  if (experiment.kind !== 'multi') return withoutPoint(whole, []);
  const { recording, corruptRows, curves, warnings } = analyseMultisine(whole, rig, experiment);
  return { ...withoutPoint(recording, [...warnings, ...corruptNotes(corruptRows)], curves), corruptRows };
}

function leftOutNotes(recording: Recording, [first, last]: LineRange): Warning[] {
  const { rowIds, timeS } = recording;
  const { from, to } = spanOfRows(recording, first, last);
  const count = rowIds.length - (to - from);
  if (count === 0) return [];
  const ranges: LineRange[] = [];
  if (from > 0) ranges.push([rowIds[0], rowIds[from - 1]]);
  if (to < rowIds.length) ranges.push([rowIds[to], rowIds[rowIds.length - 1]]);
  const why =
    to === rowIds.length
      ? `the first ${significant(timeS[from] - timeS[0], 2)} s, before steady state`
      : 'they lie outside the longest steady stretch';
  return [warningOver('transient', `${plural(count, 'row')} left out of the fit: ${why}`, ranges, count)];
}

export function analyseTrial(
  whole: Recording,
  piece: Piece,
  rig: Rig,
  method: Method,
  stated: Stated,
): TrialAnalysis {
  const { experiment } = stated;
  if (experiment && experiment.kind !== 'tone') return analyseAnnounced(slice(whole, piece), rig, experiment);
  const swing = findSwing(whole, piece, rig, stated);
  if (!swing) return analyseOther(slice(whole, piece), rig);
  const { fit, loop } = swing;
  if (loop?.isUndriven) return withoutPoint(slice(whole, piece), [feedbackFlag(rig, loop)]);
  const names = rig.outputs.map((output) => output.name);
  const { frequencyHz, corruptRows } = fit;
  const recording = withoutRows(slice(whole, piece), corruptRows);
  const binRatios = method === 'fft' ? nearestBinRatios(recording, frequencyHz) : null;
  const outputs = names.map((name, index) => {
    const { ratio, sigma } = experiment ? toneRatio(fit, index) : fittedRatio(fit.input, fit.outputs[index]);
    const reported = binRatios?.[index] ?? ratio;
    // The nearest bin's error is mostly leakage, which its distance from the fit measures.
    const leakage = Math.hypot(reported.re - ratio.re, reported.im - ratio.im);
    const [along, across] = repeatedRounding(fit, index).map((error) =>
      Math.hypot(sigma, leakage / Math.SQRT2, error / abs(fit.input.phasor)),
    );
    return { name, ...toResponse(reported, along, rig.scale, across) };
  });
  const fittedRows: LineRange = [fit.steady.rowIds[0], fit.steady.rowIds[fit.steady.rowIds.length - 1]];
  const warnings = sinusoidFlags(fit, piece.driven.to - piece.driven.from, names, stated).filter(
    ({ code }) => !swing.explained.includes(code),
  );
  if (method === 'fit') warnings.push(...leftOutNotes(recording, fittedRows));
  warnings.push(...offsetFlags(fit.steady, rig, experiment), ...corruptNotes(corruptRows));
  const inputAmplitude = abs(fit.input.phasor);
  const inputMean = (extreme(fit.steady.input, 1) + extreme(fit.steady.input, -1)) / 2;
  return { recording, frequencyHz, inputAmplitude, inputMean, outputs, warnings, corruptRows, fittedRows };
}
