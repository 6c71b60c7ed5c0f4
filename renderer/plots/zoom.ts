import { signal } from '@preact/signals';
import type { Figure } from '../../shared/plots/figure';
import type { Zoom } from '../../shared/plots/fit-to-size';

/** By plot. They outlast a look at another view, and exports use them too. */
const zooms = signal<Record<string, { revision: unknown; ranges: Zoom }>>({});
const WHOLE: Zoom = {};

export function zoomOf(id: string, figure: Figure): Zoom {
  const zoom = zooms.value[id];
  return zoom && zoom.revision === figure.layout.meta ? zoom.ranges : WHOLE;
}

export function resetZoom(id: string): void {
  const { [id]: _, ...others } = zooms.value;
  zooms.value = others;
}

/** Takes plotly's account of a drag, such as `{ 'xaxis.range[0]': 1, 'xaxis.range[1]': 2 }`. */
export function noteZoom(
  id: string,
  figure: Figure,
  changes: object,
  layout: Record<string, { range: number[] }>,
): void {
  const axes = Object.keys(changes).flatMap((key) => /^([xy]axis\d*)\.range/.exec(key)?.[1] ?? []);
  if (axes.length === 0) return;
  const ranges = { ...zoomOf(id, figure) };
  for (const name of axes) {
    const [a, b] = layout[name].range;
    // Beyond this the ticks could not be told apart.
    if (Math.abs(b - a) > 1e-7 * Math.abs(a)) ranges[name] = [Math.min(a, b), Math.max(a, b)];
  }
  zooms.value = { ...zooms.value, [id]: { revision: figure.layout.meta, ranges } };
}
