import { type Attributes, type Axis, type Figure, plotText, type Scale } from './figure';
import { angleStep, linearTicks, logTicks, type Range, roundStep, type Ticks } from './ticks';

export interface Size {
  width: number;
  height: number;
}

/** The ranges that the user has zoomed to, by the axis's name in the layout. A log axis's are in decades. */
export type Zoom = Record<string, Range>;

interface Margin {
  l: number;
  r: number;
  t: number;
  b: number;
}

const MARGIN: Margin = { l: 78, r: 16, t: 6, b: 44 };
const TITLED_MARGIN: Margin = { l: 82, r: 24, t: 72, b: 52 };
const CAPTION_PX = 20;
/** The least room for a label along each axis, and the width of a title's letter, in pixels. */
const [LABEL_GAP_PX, LETTER_PX] = [{ x: 36, y: 22 }, 6.4];
/** A lone point gets this much axis around it. */
const LEAST_SPAN: Record<Scale, number> = { log: 0.6, dB: 12, phase: 30 };

function valuesOn(name: string, { data }: Figure): number[] {
  const along = name[0];
  const id = name.replace('axis', '');
  return data
    .filter((trace) => (trace[`${along}axis`] ?? along) === id)
    .flatMap((trace) => trace[along] as number[]);
}

/** It takes in the points and not their error bars, so that one wild point cannot squeeze the rest. */
function rangeOver(scale: Scale, all: number[]): Range {
  const values = all.map((value) => (scale === 'log' ? Math.log10(value) : value)).filter(Number.isFinite);
  if (values.length === 0) values.push(0);
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const room = Math.max(0.05 * (high - low), (LEAST_SPAN[scale] - (high - low)) / 2);
  if (scale !== 'phase') return [low - room, high + room];
  const step = high - low > 150 ? 45 : 15;
  return [step * Math.floor((low - room / 2) / step), step * Math.ceil((high + room / 2) / step)];
}

function ticksOn(scale: Scale, range: Range, lengthPx: number, gapPx: number): Ticks {
  if (scale === 'log') return logTicks(range, lengthPx, gapPx);
  return linearTicks(range, lengthPx, gapPx, scale === 'phase' ? angleStep : roundStep);
}

function fitAxis(name: string, figure: Figure, lengthPx: number, zoomed?: Range): Attributes {
  const { scale, include = [], label, minorColour, ...own } = figure.layout[name] as Axis;
  // A title that would run into the next panel's has its unit on a second line.
  const text = plotText(label).replace(label.length * LETTER_PX > lengthPx ? ' (' : '\n', '<br>(');
  const longestPx = LETTER_PX * Math.max(...text.split('<br>').map(({ length }) => length));
  const size = Math.max(8, Math.min(12, Math.floor((12 * lengthPx) / longestPx)));
  const plain = { ...own, title: { text, standoff: 6, font: { size } } };
  if (!scale) return zoomed ? { ...plain, range: [...zoomed] } : plain;
  const range = zoomed ?? rangeOver(scale, [...valuesOn(name, figure), ...include]);
  const ticks = ticksOn(scale, range, lengthPx, LABEL_GAP_PX[name[0] as 'x' | 'y']);
  return {
    ...plain,
    type: scale === 'log' ? 'log' : 'linear',
    range: [...range],
    tickvals: ticks.values,
    ticktext: ticks.labels,
    minor: { tickvals: ticks.minor, showgrid: ticks.minor.length > 0, gridcolor: minorColour },
  };
}

/** The layout for drawing at this size and zoom, with ticks that are legible there. */
export function fitToSize(figure: Figure, size: Size, zoom: Zoom = {}, margin = MARGIN): Attributes {
  const layout: Attributes = { ...figure.layout, ...size, margin };
  for (const name of Object.keys(layout).filter((key) => /^[xy]axis/.test(key))) {
    const [from, to] = (layout[name] as Axis).domain ?? [0, 1];
    const wholePx = name[0] === 'x' ? size.width - margin.l - margin.r : size.height - margin.t - margin.b;
    layout[name] = fitAxis(name, figure, Math.max(1, (to - from) * wholePx), zoom[name]);
  }
  return layout;
}

/** The layout for a file or a report, where the figure must say what it is, in a font that is found anywhere. */
export function titledLayout(
  figure: Figure,
  size: Size,
  zoom: Zoom = {},
  margin = TITLED_MARGIN,
): Attributes {
  const { caption } = figure;
  const below = {
    xref: 'paper',
    yref: 'paper',
    x: 0.5,
    y: 0,
    yanchor: 'top',
    yshift: 4 - margin.b,
    showarrow: false,
  };
  return {
    ...fitToSize(figure, size, zoom, caption ? { ...margin, b: margin.b + CAPTION_PX } : margin),
    ...(caption && { annotations: [{ ...below, text: plotText(caption), font: { size: 11 } }] }),
    font: {
      ...(figure.layout.font as Attributes),
      family: 'Arial, Helvetica, "Liberation Sans", sans-serif',
    },
    title: { text: plotText(figure.title), x: 0.5, y: 1, yanchor: 'top', pad: { t: 14 }, font: { size: 16 } },
    showlegend: true,
    legend: { orientation: 'h', x: 0.5, xanchor: 'center', y: 1.005, yanchor: 'bottom' },
  };
}
