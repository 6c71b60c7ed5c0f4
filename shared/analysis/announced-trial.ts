import type { Experiment } from '../common/experiment';
import type { CurvePoint, ResponseCurve } from '../common/run';
import type { Warning } from '../common/warnings';
import { abs, type Complex, subtract } from '../maths/complex';
import { PERIOD_TICKS } from '../maths/multisine';
import { resolution } from '../maths/statistics';
import { broadbandResponse } from './broadband';
import { findSpikes, hasAbruptStep } from './outliers';
import { type Recording, type Rig, withoutRows } from './recording';
import { fittedRatio } from './response';
import { fitSinusoid } from './sine-fit';
import { stallFlags } from './stalls';
import type { SteadyFit } from './steady-fit';
import { ROUNDING_LEFT, withLessRounding } from './unrounding';

const TOO_SHORT: Warning = {
  code: 'few-cycles',
  message: 'The multisine ended before it had run twice through, so it gives no Bode points.',
};

/** One wrong digit in a count of thousands would drown every line. */
function corruptRowsOf({ input, outputs, rowIds }: Recording): number[] {
  const spikes = [input, ...outputs].flatMap((signal) =>
    hasAbruptStep(signal, resolution(signal)) ? findSpikes(signal, resolution(signal), 0) : [],
  );
  return [...new Set(spikes)].sort((a, b) => a - b).map((i) => rowIds[i]);
}

/** The clock's jitter would make 1.0000001 Hz of 1 Hz. */
function tidied(point: CurvePoint): CurvePoint {
  return { ...point, frequencyHz: Number(point.frequencyHz.toPrecision(5)) };
}

export function offsetFlags(recording: Recording, rig: Rig, experiment: Experiment | undefined): Warning[] {
  return experiment && 'level' in experiment && experiment.level !== 0 ? stallFlags(recording, rig) : [];
}

/** One output's ratio in a tone, with less of its rounding where that can be had. */
export function toneRatio(
  { steady, frequencyHz, input, outputs }: SteadyFit,
  index: number,
): { ratio: Complex; sigma: number } {
  const asRead = fittedRatio(input, outputs[index]);
  const sharper = withLessRounding(steady.timeS, steady.outputs[index], [frequencyHz]);
  if (sharper === steady.outputs[index]) return asRead;
  const { ratio, sigma } = fittedRatio(input, fitSinusoid(steady.timeS, [sharper], frequencyHz)[0]);
  return { ratio, sigma: Math.hypot(sigma, ROUNDING_LEFT * abs(subtract(ratio, asRead.ratio))) };
}

/** The board has said what the input is, so that needs no finding out and no remark. */
export function analyseMultisine(
  whole: Recording,
  rig: Rig,
  experiment: Experiment,
): { recording: Recording; corruptRows: number[]; curves?: ResponseCurve[]; warnings: Warning[] } {
  if (whole.timeS.length < 2 * PERIOD_TICKS)
    return { recording: whole, corruptRows: [], warnings: [TOO_SHORT] };
  const corruptRows = corruptRowsOf(whole);
  const recording = withoutRows(whole, corruptRows);
  const names = rig.outputs.map((output) => output.name);
  const found = broadbandResponse(recording, names, rig.scale, null, true);
  const message = 'The input is not the multisine that the board announced, so it gives no Bode points.';
  const warnings = found?.warnings.filter(({ code }) => code !== 'not-sinusoid') ?? [
    { code: 'distorted-command', message },
  ];
  return {
    recording,
    corruptRows,
    curves: found?.curves.map(({ name, points, unsoundPoints }) => ({
      name,
      points: points.map(tidied),
      unsoundPoints: unsoundPoints.map(tidied),
    })),
    warnings: [...offsetFlags(recording, rig, experiment), ...warnings],
  };
}
