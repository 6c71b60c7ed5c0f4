import { type Signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Segments } from '../controls/buttons';
import { Plot, type PlotProps } from './plot';

interface GroupProps {
  /** The main one first. */
  plots: (PlotProps & { title: string })[];
  /** From this width on, a second plot stands beside the main one. */
  pairFromPx?: number;
  /** The id of the plot to show, for a view that turns to one by itself. */
  turnedTo?: Signal<string>;
}

/** A view's plots. Those that there is no room for are a click away, so none is ever scrolled to. */
export function PlotGroup({ plots, pairFromPx = 960, turnedTo }: GroupProps): JSX.Element {
  const [widthPx, picked] = [useSignal(0), useSignal('')];
  const wanted = turnedTo ?? picked;
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = box.current as HTMLDivElement;
    const observer = new ResizeObserver(() => (widthPx.value = element.clientWidth));
    widthPx.value = element.clientWidth;
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const fixed = plots.length > 1 && widthPx.value >= pairFromPx ? plots[0] : null;
  const others = plots.filter((plot) => plot !== fixed);
  const chosen = others.find(({ id }) => id === wanted.value) ?? others[0];
  const titles = Object.fromEntries(others.map(({ id, title }) => [id, title]));
  const heading =
    others.length > 1 ? (
      <Segments label="Plot" value={chosen.id} options={titles} onChange={(id) => (wanted.value = id)} />
    ) : (
      <h3>{chosen?.title}</h3>
    );
  return (
    <div class="plots" ref={box}>
      {widthPx.value > 0 && fixed && <Plot key={fixed.id} {...fixed} heading={<h3>{fixed.title}</h3>} />}
      {widthPx.value > 0 && chosen && <Plot key={chosen.id} {...chosen} heading={heading} />}
    </div>
  );
}
