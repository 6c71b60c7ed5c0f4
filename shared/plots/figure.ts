import { escapeHtml, printable } from '../common/text';

export type Attributes = Record<string, unknown>;

/**
 * A plotly figure, but for its size and ticks, which `fitToSize` adds. Building one needs no plotly, so figures
 * are plain data that tests can read. A trace whose `meta` is `run` is
 * left out of the window's key, where the list of runs stands for it.
 */
export interface Figure {
  title: string;
  /** Numbers that the window has beside it, and that a file or a report states under it. */
  caption?: string;
  data: Attributes[];
  layout: Attributes;
}

export interface Theme {
  text: string;
  grid: string;
  minorGrid: string;
  paper: string;
  muted: string;
  doubt: string;
  danger: string;
  /** After Okabe and Ito, for readers with any kind of colour blindness. */
  colours: string[];
}

export const LIGHT: Theme = {
  text: '#1b2330',
  grid: '#d9dee5',
  minorGrid: '#eff2f5',
  paper: '#ffffff',
  muted: '#76808e',
  doubt: '#b87400',
  danger: '#c0271d',
  colours: ['#0072b2', '#d55e00', '#009e73', '#b85c97', '#6f58c9', '#3aa5dd', '#5b6572'],
};

export const DARK: Theme = {
  text: '#e2e7ee',
  grid: '#363e4a',
  minorGrid: '#232932',
  paper: '#171b21',
  muted: '#8b96a5',
  doubt: '#f0b849',
  danger: '#ff8a80',
  colours: ['#56b4e9', '#f28e4b', '#2bc79b', '#e08fc0', '#a897f5', '#a6dcf7', '#b9c2ce'],
};

export function colourAt(theme: Theme, index: number): string {
  return theme.colours[index % theme.colours.length];
}

const MARKERS = ['circle', 'triangle-up', 'square', 'diamond', 'star', 'pentagon'];
const DASHES = ['solid', 'dash', 'dot', 'dashdot'];

export function markerOf(outputIndex: number): string {
  return MARKERS[outputIndex % MARKERS.length];
}

export function dashOf(outputIndex: number): string {
  return DASHES[outputIndex % DASHES.length];
}

/** Plotly reads tags and links in its text. Names from files must not become those. */
export function plotText(text: string): string {
  return escapeHtml(printable(text, 300));
}

/** The scales whose range and ticks are ours. Others are left to plotly. */
export type Scale = 'log' | 'dB' | 'phase';

export interface Axis extends Attributes {
  label: string;
  scale?: Scale;
  /** Values that the range must take in, besides the data. */
  include?: number[];
  domain?: [number, number];
  minorColour: string;
}

export function axis(theme: Theme, label: string, more: Partial<Axis> = {}): Axis {
  return {
    label,
    gridcolor: theme.grid,
    minorColour: theme.minorGrid,
    linecolor: theme.muted,
    tickcolor: theme.muted,
    tickfont: { size: 11 },
    tickangle: 0,
    exponentformat: 'SI',
    minexponent: 4,
    zeroline: false,
    showline: true,
    mirror: true,
    ticks: 'outside',
    ticklen: 3,
    ...more,
  };
}

/** `revision` names what is shown. Zoom is kept for as long as it stays the same. */
export function baseLayout(theme: Theme, revision: string): Attributes {
  return {
    paper_bgcolor: theme.paper,
    plot_bgcolor: theme.paper,
    font: { color: theme.text, size: 12, family: '"Inter Variable", system-ui, sans-serif' },
    showlegend: false,
    hovermode: 'closest',
    hoverlabel: {
      align: 'left',
      bgcolor: theme.paper,
      bordercolor: theme.muted,
      font: { color: theme.text },
    },
    meta: revision,
  };
}

/** A trace that is only an entry in the key. */
export function keyEntry(name: string, style: Attributes): Attributes {
  return { name: plotText(name), x: [null], y: [null], hoverinfo: 'skip', ...style };
}

/** Panels one above another on a shared x axis, the first on top. Traces name theirs with `panel`. */
export function stackedAxes(
  xAxis: Attributes,
  yAxes: Attributes[],
  heights = yAxes.map(() => 1),
): Attributes {
  const gap = 0.035;
  const unit = (1 - gap * (yAxes.length - 1)) / heights.reduce((a, b) => a + b);
  const layout: Attributes = {
    xaxis: { ...xAxis, anchor: panel(yAxes.length - 1).yaxis, mirror: 'all', ticks: '' },
  };
  let top = 1;
  yAxes.forEach((yAxis, index) => {
    const bottom = top - unit * heights[index];
    layout[`yaxis${index ? index + 1 : ''}`] = { ...yAxis, domain: [Math.max(0, bottom), top] };
    top = bottom - gap;
  });
  return layout;
}

export function panel(index: number): { yaxis: string } {
  return { yaxis: index ? `y${index + 1}` : 'y' };
}
