import { effect, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { showError } from '../state/notices';
import { Chart, loadUplot, MARGIN } from './chart';
import type { Scene } from './scene';

interface ChartCanvasProps {
  label: string;
  /** Called again whenever a signal that it reads changes, with no rendering of the page. */
  scene(before?: Scene): Scene | null;
  onColumns?(columns: number): void;
}

export function ChartCanvas({ label, scene, onColumns }: ChartCanvasProps): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = holder.current as HTMLDivElement;
    const [chart, size] = [signal<Chart | null>(null), signal([0, 0])];
    const observer = new ResizeObserver(() => {
      size.value = [element.clientWidth, element.clientHeight];
      onColumns?.(Math.max(1, element.clientWidth - MARGIN.left - MARGIN.right));
    });
    observer.observe(element);
    loadUplot().then((library) => (chart.value = new Chart(library, element)), showError);
    let before: Scene | undefined;
    const stop = effect(() => {
      const [width, height] = size.value;
      before = scene(before) ?? undefined;
      if (before && height > 2 * MARGIN.bottom) chart.value?.draw(before, width, height);
      else chart.value?.destroy();
    });
    return () => {
      stop();
      observer.disconnect();
      chart.peek()?.destroy();
    };
  }, []);
  return <div class="scope-canvas" role="img" aria-label={label} ref={holder} />;
}
