import type { Data, Layout } from 'plotly.js-dist';
import { utf8 } from '../../shared/common/text';
import type { Figure } from '../../shared/plots/figure';
import { fitToSize, titledLayout, type Zoom } from '../../shared/plots/fit-to-size';

export type ImageFormat = 'png' | 'svg';

/** 2700 by 1950 pixels: 300 dpi at nine inches wide. */
const REPORT_IMAGE = { width: 900, height: 650, pngScale: 3 };

let loading: Promise<Window['Plotly']> | undefined;

/** Plotly is large, so it is fetched only when there is about to be something to draw. */
function loadPlotly(): Promise<Window['Plotly']> {
  loading ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src: 'plotly.js' });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () =>
      reject(new Error('The plotting library could not be loaded. Install bodeterm again.'));
    document.head.append(script);
  });
  return loading;
}

export async function draw(element: HTMLElement, figure: Figure, zoom: Zoom): Promise<void> {
  const plotly = await loadPlotly();
  const layout = fitToSize(figure, { width: element.clientWidth, height: element.clientHeight }, zoom);
  await plotly.react(element, figure.data as Data[], structuredClone(layout) as Partial<Layout>, {
    displayModeBar: false,
    showSendToCloud: false,
    showTips: false,
    showAxisRangeEntryBoxes: false,
    doubleClick: false,
  });
}

/** Loads plotly and has it draw once, unseen, since its first plot takes several times as long as later ones. */
export async function warmUpPlotly(): Promise<void> {
  const trace = { mode: 'markers', x: [1, 2], y: [1, 2], error_y: { array: [1, 1] } };
  const layout = { xaxis: { type: 'log', title: { text: 'x' } } };
  await (await loadPlotly()).toImage(
    { data: [trace] as Data[], layout: layout as Partial<Layout> },
    { format: 'svg', width: 300, height: 300 },
  );
}

export async function figureImage(figure: Figure, format: ImageFormat, zoom: Zoom = {}): Promise<Uint8Array> {
  const { width, height, pngScale } = REPORT_IMAGE;
  const url = await (await loadPlotly()).toImage(
    { data: figure.data as Data[], layout: titledLayout(figure, { width, height }, zoom) as Partial<Layout> },
    { format, width, height, scale: format === 'png' ? pngScale : 1 },
  );
  const payload = url.slice(url.indexOf(',') + 1);
  if (format === 'svg') return utf8(decodeURIComponent(payload));
  const binary = atob(payload);
  return new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
}
