import { significant } from '../../shared/common/text';
import type { Theme } from '../../shared/plots/figure';
import { linearTicks, logTicks, type Range, roundStep, type Ticks } from '../../shared/plots/ticks';
import type { Frame } from '../../shared/scope/frame';
import type { Channel } from '../../shared/scope/overview';
import type { ChannelSpectrum } from '../../shared/scope/spectra';
import type { Points } from '../../shared/scope/thinner';
import { frequencyFigure, timeLabel } from '../../shared/scope/wording';

export interface Curve extends Points {
  name: string;
  /** Follows the name in the key, and is never cut short. */
  note?: string;
  colour: string;
}

export interface Axis {
  range: Range;
  ticks(lengthPx: number): Ticks;
}

/** Curves that share a vertical axis. */
export interface Lane extends Axis {
  curves: Curve[];
}

/** What a chart draws. */
export interface Scene {
  theme: Theme;
  x: Axis & { label: string };
  lanes: Lane[];
  cursors: number[];
  resets: number[];
}

/** More lanes than this would be too low to show a shape. */
const MOST_LANES = 24;
const [X_GAP_PX, Y_GAP_PX] = [70, 22];
const SPECTRUM_DECADES = 5;
/** With fewer in view, a peak cannot be told from drift. */
const FEWEST_CYCLES = 3;

/** The theme's colours, and the text's for an eighth channel. */
export function colourOf(theme: Theme, channels: Channel[], id: number): string {
  const place = channels.findIndex((channel) => channel.id === id);
  return [...theme.colours, theme.text][place % (theme.colours.length + 1)];
}

/** A canvas reads no tags, and small values are told apart by all their digits. */
function plain(ticks: Ticks): Ticks {
  const labels = ticks.labels.map((label, k) =>
    label.includes('<')
      ? Number(ticks.values[k].toPrecision(12)).toExponential().replaceAll('-', '−')
      : label,
  );
  return { ...ticks, labels };
}

/** Round limits around the values. Those from before are kept while they suit, so that a live axis holds still. */
function rangeAround(low: number, high: number, before?: Range): Range {
  if (!(low <= high)) return before ?? [0, 1];
  if (before && low >= before[0] && high <= before[1] && high - low > 0.4 * (before[1] - before[0]))
    return before;
  const isFlat = high - low <= 1e-10 * Math.abs(high);
  const step = roundStep(isFlat ? Math.abs(high) / 10 || 1 : (high - low) / 10);
  const margin = isFlat ? 1 : 0;
  return [(Math.floor(low / step) - margin) * step, (Math.ceil(high / step) + margin) * step];
}

function valueAxis(range: Range): Axis {
  const ticks = (lengthPx: number): Ticks => {
    const usual = linearTicks(range, lengthPx, Math.max(Y_GAP_PX, lengthPx / 10));
    if (usual.values.length >= 2) return plain(usual);
    // A low lane is labelled at its limits, which are round.
    const ends = range.map((end) => linearTicks([end, end], 1, 1, () => Math.abs(end) || 1));
    return plain({ values: range, labels: ends.map(({ labels }) => labels[0]), minor: [] });
  };
  return { range, ticks };
}

function curveOf({ overview: { channels } }: Frame, theme: Theme, id: number, { x, y }: Points): Curve {
  const name = channels.find((channel) => channel.id === id)?.name ?? '';
  return { x, y, name, colour: colourOf(theme, channels, id) };
}

/** `before` is the scene that this one follows in a moving picture. */
export function tracesScene(
  frame: Frame,
  theme: Theme,
  isStacked: boolean,
  cursors: number[],
  before?: Scene,
): Scene {
  const { fromS, toS, traces } = frame.picture;
  const groups = isStacked && traces.length <= MOST_LANES ? traces.map((trace) => [trace]) : [traces];
  const lanes = groups.map((group, place) => {
    const low = Math.min(...group.map(({ totals }) => totals.min));
    const high = Math.max(...group.map(({ totals }) => totals.max));
    const curves = group.map((trace) => curveOf(frame, theme, trace.channel, trace));
    return { ...valueAxis(rangeAround(low, high, before?.lanes[place]?.range)), curves };
  });
  const ticks = (lengthPx: number): Ticks => {
    const digits = Math.log10(Math.max(Math.abs(fromS), Math.abs(toS)) / (toS - fromS));
    const { values } = linearTicks([fromS, toS], lengthPx, X_GAP_PX + 7 * Math.max(0, digits - 4));
    return { values, labels: values.map((value) => significant(value, 12).replace('-', '−')), minor: [] };
  };
  const x = { range: [fromS, toS] as Range, ticks, label: timeLabel(frame.timings[0]) };
  return { theme, x, lanes, cursors, resets: frame.overview.resetsS };
}

function decadeAxis(range: Range, gapPx: number): Axis {
  const ticks = (lengthPx: number): Ticks => {
    const { values, labels, minor } = plain(logTicks(range, lengthPx, gapPx));
    return { values: values.map(Math.log10), labels, minor: minor.map(Math.log10) };
  };
  return { range, ticks };
}

/** Amplitude against frequency, both in decades. Null if no channel moves. */
export function spectrumScene(frame: Frame, theme: Theme, all: ChannelSpectrum[]): Scene | null {
  const spectra = all.filter(({ peakHz }) => peakHz > 0);
  if (spectra.length === 0) return null;
  const tops = spectra.map(({ y }) => Math.log10(Math.max(...y)));
  const top = Math.ceil(Math.max(...tops));
  const bottom = Math.min(top - SPECTRUM_DECADES, Math.floor(Math.min(...tops)) - 2);
  const curves = spectra.map(({ channel, x, y, peakHz, resolutionHz }) => {
    const points = { x: x.map(Math.log10), y: y.map((value) => Math.max(bottom, Math.log10(value))) };
    const { value, unit } = frequencyFigure(peakHz, frame.timings[0]);
    const note = peakHz < FEWEST_CYCLES * resolutionHz ? 'too few cycles' : `${value} ${unit}`;
    return { ...curveOf(frame, theme, channel, points), note };
  });
  const band: Range = [
    Math.min(...curves.map(({ x }) => x[0])),
    Math.max(...curves.map(({ x }) => x[x.length - 1])),
  ];
  const unit = frame.timings[0].kind === 'rows' ? 'cycles a row' : 'Hz';
  const part = spectra.some(({ isPartial }) => isPartial) ? ', longest unbroken part' : '';
  const uneven = spectra.some(({ isResampled }) => isResampled)
    ? '. Uneven samples: fast tones read low'
    : '';
  const x = { ...decadeAxis(band, 40), label: `Amplitude by frequency (${unit})${part}${uneven}` };
  return { theme, x, lanes: [{ ...decadeAxis([bottom, top], Y_GAP_PX), curves }], cursors: [], resets: [] };
}
