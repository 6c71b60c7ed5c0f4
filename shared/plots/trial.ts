import type { SignalDetail, TrialDetail } from '../pipeline/trial-detail';
import {
  axis,
  baseLayout,
  colourAt,
  type Figure,
  logTicks,
  panel,
  plotText,
  stackedAxes,
  type Theme,
} from './figure';

function outputTitle({ outputUnit }: TrialDetail): string {
  return outputUnit === 'rad' ? 'Angle (rad)' : 'Output';
}

function styleOf(signal: SignalDetail, color: string): Record<string, unknown> {
  return {
    mode: 'lines',
    name: plotText(signal.name),
    legendgroup: signal.name,
    line: { color, width: 1.3 },
  };
}

/** Command, outputs with their fitted curves, and clock intervals, against time. */
export function trialFigure(detail: TrialDetail, label: string, theme: Theme): Figure {
  const x = detail.timeS;
  const fitted = detail.outputs.filter((output) => output.fitted);
  const grey = { fillcolor: theme.muted, opacity: 0.22, line: { width: 0 }, layer: 'below' };
  return {
    title: `Trial: ${label}`,
    data: [
      { ...styleOf(detail.input, theme.muted), ...panel(0), x, y: detail.input.values },
      ...detail.outputs.map((output, k) => ({
        ...styleOf(output, colourAt(theme, k)),
        ...panel(1),
        x,
        y: output.values,
      })),
      ...fitted.map((output, k) => ({
        ...panel(1),
        mode: 'lines',
        name: 'fitted',
        legendgroup: 'fitted',
        showlegend: k === 0,
        line: { color: theme.text, width: 1, dash: 'dot' },
        x,
        y: output.fitted,
      })),
      {
        ...panel(2),
        mode: 'lines',
        name: 'interval',
        showlegend: false,
        line: { color: colourAt(theme, 2), width: 1 },
        x,
        y: detail.intervalMs,
      },
    ],
    layout: {
      ...baseLayout(theme, label),
      ...stackedAxes(
        axis(theme, 'Time (s)'),
        [
          axis(theme, detail.input.name === 'command' ? 'Command' : detail.input.name),
          axis(theme, outputTitle(detail)),
          axis(theme, 'Interval (ms)'),
        ],
        [3, 4, 3],
      ),
      shapes: detail.leftOutS.map(([x0, x1], k) => ({
        ...grey,
        type: 'rect',
        yref: 'paper',
        y0: 0,
        y1: 1,
        x0,
        x1,
        name: 'left out',
        showlegend: k === 0,
      })),
    },
  };
}

export function spectraFigure(detail: TrialDetail, label: string, theme: Theme): Figure {
  const trace = (signal: SignalDetail, colour: string, at: number): Figure['data'][number] => ({
    ...styleOf(signal, colour),
    ...panel(at),
    x: signal.spectrum.frequencyHz,
    y: signal.spectrum.amplitude,
  });
  const logarithmic = { type: 'log', tickformat: '', exponentformat: 'power', dtick: 1 };
  return {
    title: `Spectra: ${label}`,
    data: [
      trace(detail.input, theme.muted, 0),
      ...detail.outputs.map((output, k) => trace(output, colourAt(theme, k), 1)),
    ],
    layout: {
      ...baseLayout(theme, label),
      ...stackedAxes(
        axis(theme, 'Frequency (Hz)', { type: 'log', ...logTicks(detail.input.spectrum.frequencyHz) }),
        [
          axis(theme, `Amplitude of ${detail.input.name}`, logarithmic),
          axis(theme, `Amplitude of ${outputTitle(detail).toLowerCase()}`, logarithmic),
        ],
      ),
    },
  };
}
