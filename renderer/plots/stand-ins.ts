import type { Attributes } from '../../shared/plots/figure';
import type { Growth } from '../../shared/plots/growth';

interface DrawnAxis {
  autorange: unknown;
  /** From a value to pixels within its panel. */
  c2p(value: number): number;
}

/** What plotly keeps on an element that it has drawn in. */
type Drawn = HTMLElement & {
  _fullData: { uid: string; xaxis: string; yaxis: string }[];
  _fullLayout: Record<string, DrawnAxis>;
};

interface Points {
  x: number[];
  y: number[];
  error_y?: { visible?: boolean; width?: number; array: number[]; arrayminus?: number[] };
}

const STAND_IN = 'stand-in';

/** False if there is nothing to copy, or a place is no number. */
function addCopy(model: Element | undefined, attribute: string, value: string): boolean {
  if (!model || /NaN|Infinity|undefined/.test(value)) return false;
  const copy = model.cloneNode() as Element;
  copy.setAttribute(attribute, value);
  copy.classList.add(STAND_IN);
  model.parentNode?.append(copy);
  return true;
}

function addToTrace(plot: Drawn, { x, y, error_y: bars }: Points, { traceIndex, from }: Growth): boolean {
  const { uid, xaxis, yaxis } = plot._fullData[traceIndex];
  const [across, up] = [xaxis, yaxis].map((id) => plot._fullLayout[`${id[0]}axis${id.slice(1)}`]);
  const hasBars = bars && bars.visible !== false;
  if (across.autorange || up.autorange || (hasBars && bars.width !== 0)) return false;
  const last = (part: string): Element | undefined =>
    [...plot.querySelectorAll(`.trace${uid} ${part}`)].at(-1);
  const [marker, bar] = [last('.point'), last('.yerror')];
  for (let i = from; i < x.length; i++) {
    const left = across.c2p(x[i]);
    if (!addCopy(marker, 'transform', `translate(${left},${up.c2p(y[i])})`)) return false;
    if (!hasBars) continue;
    const [top, bottom] = [y[i] + bars.array[i], y[i] - (bars.arrayminus ?? bars.array)[i]];
    if (!addCopy(bar, 'd', `M${left},${up.c2p(top)}V${up.c2p(bottom)}`)) return false;
  }
  return true;
}

/**
 * Shows new points as copies of their traces' markers and error bars. Plotly would lay out and paint the whole
 * figure for them. They look the same, but cannot be hovered or picked. False if the figure must be drawn after all.
 */
export function addStandIns(plot: HTMLElement, data: Attributes[], growth: Growth[]): boolean {
  return growth.every((own) => addToTrace(plot as Drawn, data[own.traceIndex] as unknown as Points, own));
}

export function removeStandIns(plot: HTMLElement): void {
  for (const standIn of plot.querySelectorAll(`.${STAND_IN}`)) standIn.remove();
}
