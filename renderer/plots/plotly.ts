import type { Data, Layout } from 'plotly.js-dist';
import { utf8 } from '../../shared/common/text';
import {
  type Attributes,
  axis,
  baseLayout,
  type Figure,
  LIGHT,
  panel,
  stackedAxes,
} from '../../shared/plots/figure';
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

export async function draw(element: HTMLElement, data: Attributes[], layout: Attributes): Promise<void> {
  const plotly = await loadPlotly();
  await plotly.react(element, data as Data[], structuredClone(layout) as Partial<Layout>, {
    displayModeBar: false,
    showSendToCloud: false,
    showTips: false,
    showAxisRangeEntryBoxes: false,
    doubleClick: false,
  });
}

export function erase(element: HTMLElement): void {
  window.Plotly?.purge(element);
}

/** Loads plotly and has it draw unseen, since its first plots take several times as long as later ones. */
export async function warmUpPlotly(): Promise<void> {
  const scale = axis(LIGHT, 'Frequency', { scale: 'log' });
  const layout = { ...baseLayout(LIGHT, ''), ...stackedAxes(scale, [scale, scale]) };
  const element = document.createElement('div');
  for (const x of [[1], [1, 20]]) {
    const data = [0, 1].map((k) => ({ ...panel(k), mode: 'markers', x, y: x, error_y: { array: x } }));
    await draw(element, data, fitToSize({ title: '', data, layout }, { width: 400, height: 300 }));
    await new Promise((rested) => setTimeout(rested));
  }
  erase(element);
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
