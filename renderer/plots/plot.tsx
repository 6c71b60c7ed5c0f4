import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { type Figure, LIGHT, type Theme } from '../../shared/plots/figure';
import { request } from '../bridge';
import { saveFile } from '../exports';
import { theme } from '../state/app';
import { showDone } from '../state/notices';
import { pacer } from './paced';
import { listenForPicks } from './pick';
import { draw, figureImage, type ImageFormat } from './plotly';

interface PlotProps {
  /** The stem of its exported files' names. */
  name: string;
  /** It is called again with the light theme for a file. */
  figure(theme: Theme): Figure | null;
  onPick?(pointData: unknown): void;
}

export function Plot(props: PlotProps): JSX.Element {
  const canvas = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const redraw = useMemo(() => {
    const pace = pacer(1);
    return (): void =>
      pace(async () => {
        const element = canvas.current;
        if (!element?.clientWidth) return;
        const figure = latest.current.figure(theme.peek());
        if (!figure) return;
        await draw(element, figure);
        element.setAttribute('aria-label', figure.title);
      });
  }, []);
  useLayoutEffect(redraw, [props.figure, theme.value]);
  useLayoutEffect(() => {
    const element = canvas.current as HTMLDivElement;
    const observer = new ResizeObserver(redraw);
    observer.observe(element);
    listenForPicks(element, (point) => latest.current.onPick?.(point));
    return () => {
      observer.disconnect();
      window.Plotly?.purge(element);
    };
  }, []);

  const output = async (format: ImageFormat, to: 'file' | 'clipboard'): Promise<void> => {
    const figure = props.figure(LIGHT);
    if (!figure) return;
    const bytes = await figureImage(figure, format);
    if (to === 'file') return saveFile({ path: `${props.name}.${format}`, bytes });
    await request('copyImage', bytes);
    showDone('Copied the plot.');
  };
  return (
    <figure class="plot">
      {/* biome-ignore lint/a11y/useSemanticElements: plotly draws into it, with buttons of its own */}
      <div class="canvas" role="group" ref={canvas} />
      <figcaption>
        <button type="button" class="quiet" onClick={() => output('png', 'clipboard')}>
          Copy
        </button>
        <button type="button" class="quiet" onClick={() => output('png', 'file')}>
          Save PNG
        </button>
        <button type="button" class="quiet" onClick={() => output('svg', 'file')}>
          Save SVG
        </button>
      </figcaption>
    </figure>
  );
}
