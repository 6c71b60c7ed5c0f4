import { median } from '../maths/statistics';
import type { SignalDetail, TrialDetail } from '../reading/pipeline/trial-detail';
import { withoutUnit } from '../reading/text/units';
import { type Axis, axis, baseLayout, type Figure, panel, plotText, stackedAxes, type Theme } from './figure';
import type { Paint } from './paint';

/** A clock whose intervals stay within this share of the usual one is good. */
const EVEN = 0.1;

/** The unit that values are drawn in replaces the one that their name may end with. */
export function titled(name: string, unit: string | null): string {
  return unit ? `${withoutUnit(name)} (${unit})` : name;
}

function inputTitle({ input }: TrialDetail): string {
  return titled(input.name === 'command' ? 'Command' : input.name, input.unit);
}

function outputTitle({ isAngle, outputs }: TrialDetail): string {
  const units = [...new Set(outputs.map(({ unit }) => unit))];
  const name = isAngle ? 'Angle' : outputs.length === 1 ? outputs[0].name : 'Output';
  return titled(name, units.includes(null) ? null : units.join(', '));
}

/** Only the first letter changes, as mV and MV differ. */
function amplitudeOf(title: string): string {
  return `Amplitude of ${title.replace(/^[A-Z](?=[a-z]{3})/, (letter) => letter.toLowerCase())}`;
}

function styleOf(signal: SignalDetail, line: object): Record<string, unknown> {
  return {
    mode: 'lines',
    name: plotText(signal.name),
    legendgroup: signal.name,
    line: { width: 1.3, ...line },
  };
}

/** A good clock is a flat line in a thin panel, on a scale that does not magnify its jitter. */
function clockPanel({ intervalMs }: TrialDetail, theme: Theme): { clock: Axis; isEven: boolean } {
  const usualMs = Number(median(Float64Array.from(intervalMs)).toPrecision(3));
  const isEven = intervalMs.every((ms) => Math.abs(ms / usualMs - 1) < EVEN);
  const clock = isEven
    ? axis(theme, 'Δt (ms)', { range: [usualMs * (1 - EVEN), usualMs * (1 + EVEN)], tickvals: [usualMs] })
    : axis(theme, 'Row interval (ms)', { rangemode: 'tozero' });
  return { clock, isEven };
}

/** Command, outputs with their fitted curves, and clock intervals, against time. */
export function trialFigure(detail: TrialDetail, label: string, paint: Paint, theme: Theme): Figure {
  const { clock, isEven } = clockPanel(detail, theme);
  const x = detail.timeS;
  const fitted = detail.outputs.filter((output) => output.fitted);
  const grey = { fillcolor: theme.muted, opacity: 0.22, line: { width: 0 }, layer: 'below' };
  return {
    title: `Trial: ${label}`,
    data: [
      {
        ...styleOf(detail.input, { color: theme.muted }),
        showlegend: false,
        ...panel(0),
        x,
        y: detail.input.values,
      },
      ...detail.outputs.map((output, k) => ({
        ...styleOf(output, paint(theme, k)),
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
        line: { color: theme.text, width: 0.7, dash: '2px,3px' },
        opacity: 0.7,
        x,
        y: output.fitted,
      })),
      {
        ...panel(2),
        mode: 'lines',
        name: 'interval',
        showlegend: false,
        line: { color: isEven ? theme.muted : theme.doubt, width: 1 },
        yhoverformat: '.4~f',
        x,
        y: detail.intervalMs,
      },
    ],
    layout: {
      ...baseLayout(theme, label),
      ...stackedAxes(
        axis(theme, 'Time (s)'),
        [axis(theme, inputTitle(detail)), axis(theme, outputTitle(detail)), clock],
        [2.5, 6, isEven ? 1 : 3],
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

function floored(amplitudes: number[]): number[] {
  const floor = 1e-6 * amplitudes.reduce((a, b) => Math.max(a, b), 0);
  return amplitudes.map((amplitude) => Math.max(floor, amplitude));
}

export function spectraFigure(detail: TrialDetail, label: string, paint: Paint, theme: Theme): Figure {
  const trace = (signal: SignalDetail, line: object, at: number): Figure['data'][number] => ({
    ...styleOf(signal, line),
    showlegend: at > 0,
    ...panel(at),
    x: signal.spectrum.frequencyHz,
    // Rounding noise, down to nothing, would take most of the axis.
    y: floored(signal.spectrum.amplitude),
  });
  const logarithmic = { scale: 'log' } as const;
  return {
    title: `Spectra: ${label}`,
    data: [
      trace(detail.input, { color: theme.muted }, 0),
      ...detail.outputs.map((output, k) => trace(output, paint(theme, k), 1)),
    ],
    layout: {
      ...baseLayout(theme, label),
      ...stackedAxes(axis(theme, 'Frequency (Hz)', logarithmic), [
        axis(theme, amplitudeOf(inputTitle(detail)), logarithmic),
        axis(theme, amplitudeOf(outputTitle(detail)), logarithmic),
      ]),
    },
  };
}
