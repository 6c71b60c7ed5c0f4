import { escapeHtml, printable } from '../text';

type Attributes = Record<string, unknown>;

/** A plotly figure. Building one needs no plotly, so figures are plain data that tests can read. */
export interface Figure {
  title: string;
  data: Attributes[];
  layout: Attributes;
}

export interface Theme {
  text: string;
  grid: string;
  paper: string;
  muted: string;
  danger: string;
  /** After Okabe and Ito, for readers with any kind of colour blindness. */
  colours: string[];
}

export const LIGHT: Theme = {
  text: '#1c2128',
  grid: '#dfe3e8',
  paper: '#ffffff',
  muted: '#737b85',
  danger: '#b3261e',
  colours: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'],
};

export const DARK: Theme = {
  text: '#e3e7ec',
  grid: '#353b44',
  paper: '#1b1f24',
  muted: '#929ba6',
  danger: '#ff8a80',
  colours: ['#56b4e9', '#e69f00', '#2bc79b', '#cc79a7', '#f0e442', '#d55e00', '#ffffff'],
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

/** A longer title would run into the next panel's, so its unit goes on a second line. */
const LONGEST_AXIS_TITLE = 20;

export function axis(theme: Theme, title: string, more: Attributes = {}): Attributes {
  const logarithmic = more.type === 'log' && { tickformat: '~g', minorloglabels: 'complete' };
  return {
    title: {
      text: plotText(title).replace(title.length > LONGEST_AXIS_TITLE ? ' (' : '\n', '<br>('),
      standoff: 6,
      font: { size: 12 },
    },
    gridcolor: theme.grid,
    linecolor: theme.muted,
    zeroline: false,
    showline: true,
    mirror: true,
    ticks: 'outside',
    ticklen: 3,
    automargin: true,
    ...logarithmic,
    ...more,
  };
}

/** Labels at 1, 2 and 5, or at whole decades for a wide span. Plotly's own choice crowds them. */
export function logTicks(values: number[]): Attributes {
  const positive = values.filter((value) => value > 0 && Number.isFinite(value));
  const decades = Math.log10(
    positive.reduce((a, b) => Math.max(a, b), 0) / positive.reduce((a, b) => Math.min(a, b), Infinity),
  );
  if (!(decades > 0.7)) return {};
  // Whole labels, unlike plotly's, all sit on one baseline.
  const steps = decades > 2.6 ? [1] : [1, 2, 5];
  return {
    tickvals: Array.from({ length: 31 }, (_, k) => steps.map((step) => Number(`${step}e${k - 15}`))).flat(),
  };
}

/** The values that traces plot in one panel: along `x`, or along that panel's `y`. */
export function plotted(data: Attributes[], along: 'x' | 'y', panelIndex = 0): number[] {
  return data
    .filter((trace) => trace.yaxis === panel(panelIndex).yaxis)
    .flatMap((trace) => trace[along] as number[]);
}

/** `revision` names what is shown. Zoom is kept for as long as it stays the same. */
export function baseLayout(theme: Theme, revision: string): Attributes {
  return {
    paper_bgcolor: theme.paper,
    plot_bgcolor: theme.paper,
    font: { color: theme.text, size: 12, family: 'system-ui, "DejaVu Sans", Arial, sans-serif' },
    margin: { l: 64, r: 16, t: 8, b: 44 },
    showlegend: true,
    legend: {
      orientation: 'h',
      x: 0,
      y: 1,
      yref: 'container',
      yanchor: 'top',
      itemwidth: 30,
      font: { size: 11 },
    },
    hovermode: 'closest',
    hoverlabel: { align: 'left' },
    uirevision: revision,
  };
}

/** Panels one above another on a shared x axis, the first on top. Traces name theirs with `panel`. */
export function stackedAxes(
  xAxis: Attributes,
  yAxes: Attributes[],
  heights = yAxes.map(() => 1),
): Attributes {
  const gap = 0.04;
  const unit = (1 - gap * (yAxes.length - 1)) / heights.reduce((a, b) => a + b);
  const layout: Attributes = { xaxis: { ...xAxis, anchor: panel(yAxes.length - 1).yaxis, mirror: 'all' } };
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

/** The layout for a file or a report, where the figure must say what it is. */
export function titledLayout({ layout, title }: Figure): Attributes {
  return {
    ...layout,
    title: { text: plotText(title), x: 0.5, y: 1, yanchor: 'top', pad: { t: 14 }, font: { size: 16 } },
    margin: { l: 72, r: 24, t: 48, b: 52 },
    legend: { orientation: 'v', x: 1.02, y: 1 },
  };
}
