import { type Recording, slice, spanOfRows } from '../../analysis/recording';
import { fitSinusoid } from '../../analysis/sine-fit';
import type { LineRange } from '../../common/warnings';
import { amplitudesOf } from '../../maths/amplitudes';
import type { Spectrum } from '../../maths/spectrum';
import { drawnIndices } from '../../maths/statistics';
import type { Layout } from '../columns/layout';

export interface SignalDetail {
  name: string;
  unit: string | null;
  values: number[];
  /** Over the fitted span only; null elsewhere. */
  fitted: (number | null)[] | null;
  spectrum: Spectrum;
}

/** What the Trial view draws. Outputs are scaled, and counted from their first value. */
export interface TrialDetail {
  timeS: number[];
  intervalMs: number[];
  input: SignalDetail;
  outputs: SignalDetail[];
  /** Whether counts were turned into radians. */
  isAngle: boolean;
  frequencyHz: number | null;
  /** Spans of time that the fit left out. */
  leftOutS: [number, number][];
}

/** More samples than this are thinned for drawing. The numbers always use them all. */
const MOST_DRAWN = 12_000;
const MOST_BINS = 2000;

function drawnSpectrum(timeS: Float64Array, signal: Float64Array): Spectrum {
  const { frequencyHz, amplitude } = amplitudesOf(timeS, signal);
  const low = Math.min(amplitude.length, MOST_BINS / 2);
  const high = drawnIndices(amplitude.length - low, MOST_BINS / 2, amplitude.slice(low)).map((k) => k + low);
  const bins = [...Array(low).keys(), ...high];
  return { frequencyHz: bins.map((k) => frequencyHz[k]), amplitude: bins.map((k) => amplitude[k]) };
}

export function trialDetail(
  recording: Recording,
  layout: Layout,
  fit: { frequencyHz: number; lines: LineRange } | null,
): TrialDetail {
  const { timeS } = recording;
  const count = timeS.length;
  const outputs = recording.outputs.map((signal) =>
    signal.map((value) => (value - signal[0]) * layout.scale),
  );
  const span = fit ? spanOfRows(recording, ...fit.lines) : { from: 0, to: count };
  const steady = slice({ ...recording, outputs }, span);
  const fits = fit && fitSinusoid(steady.timeS, [steady.input, ...steady.outputs], fit.frequencyHz);
  const intervalMs = timeS.map((time, i) => 1000 * (i > 0 ? time - timeS[i - 1] : timeS[1] - time));
  const drawn = drawnIndices(count, MOST_DRAWN, recording.input, intervalMs, ...outputs);
  const names = [layout.inputName, ...layout.outputs.map((output) => output.name)];
  const [input, ...outputDetails] = [recording.input, ...outputs].map((signal, k) => ({
    name: names[k],
    unit: [layout.inputUnit, ...layout.outputUnits][k],
    values: drawn.map((i) => signal[i]),
    fitted:
      fits &&
      drawn.map((i) => (i >= span.from && i < span.to ? signal[i] - fits[k].residual[i - span.from] : null)),
    spectrum: drawnSpectrum(timeS, signal),
  }));
  const leftOutS: [number, number][] = [];
  if (span.from > 0) leftOutS.push([0, timeS[span.from] - timeS[0]]);
  if (span.to < count) leftOutS.push([timeS[span.to - 1] - timeS[0], timeS[count - 1] - timeS[0]]);
  return {
    timeS: drawn.map((i) => timeS[i] - timeS[0]),
    intervalMs: drawn.map((i) => intervalMs[i]),
    input,
    outputs: outputDetails,
    isAngle: layout.countsPerTurn !== null,
    frequencyHz: fit?.frequencyHz ?? null,
    leftOutS,
  };
}
