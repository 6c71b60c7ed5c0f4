import { useSignal } from '@preact/signals';
import { Copy, ImageDown, Spline, ZoomOut } from 'lucide-preact';
import type { PlotlyHTMLElement } from 'plotly.js-dist';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { type Figure, LIGHT, type Theme } from '../../shared/plots/figure';
import type { Zoom } from '../../shared/plots/fit-to-size';
import { request } from '../bridge';
import { Button, IconButton } from '../controls/buttons';
import { theme } from '../state/app';
import { showDone } from '../state/notices';
import { saveFile } from '../state/save-file';
import { Drawing } from './drawing';
import { Key, withoutGroups } from './key';
import { listenForPicks } from './pick';
import { figureImage, type ImageFormat } from './plotly';
import { noteZoom, resetZoom, zoomOf } from './zoom';

export interface PlotProps {
  /** Which plot it is. Its zoom is kept under this. */
  id: string;
  /** The stem of its exported files' names. */
  fileStem: string;
  /** It is called again with the light theme for a file. */
  figure(theme: Theme): Figure | null;
  onPick?(pointData: unknown): void;
  /** What stands before its key, such as a choice of plots. */
  heading?: ComponentChildren;
}

function Canvas(props: Pick<PlotProps, 'id' | 'onPick'> & { figure: Figure; zoom: Zoom }): JSX.Element {
  const canvas = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const drawing = useRef<Drawing>(null);
  useLayoutEffect(() => {
    const element = canvas.current as HTMLDivElement;
    const plot = element as unknown as PlotlyHTMLElement;
    const own = new Drawing(
      element,
      () => latest.current,
      () => {
        plot.on('plotly_relayout', (changes) => {
          own.forgetShown();
          noteZoom(latest.current.id, latest.current.figure, changes, plot.layout as never);
        });
        plot.on('plotly_doubleclick', () => resetZoom(latest.current.id));
      },
    );
    drawing.current = own;
    listenForPicks(element, (point) => latest.current.onPick?.(point));
    return () => own.end();
  }, []);
  useLayoutEffect(() => drawing.current?.update(), [props.figure, props.zoom]);
  return <div class="canvas" role="img" ref={canvas} />;
}

export function Plot({ id, fileStem, figure: figureIn, onPick, heading }: PlotProps): JSX.Element {
  const hidden = useSignal<string[]>([]);
  const whole = useMemo(() => figureIn(theme.value), [figureIn, theme.value]);
  const figure = useMemo(() => whole && withoutGroups(whole, hidden.value), [whole, hidden.value]);
  if (!whole || !figure) return <figure class="plot" />;
  const zoom = zoomOf(id, figure);
  const toggle = (group: string): void => {
    const others = hidden.value.filter((other) => other !== group);
    hidden.value = others.length < hidden.value.length ? others : [...others, group];
  };
  const output = async (format: ImageFormat, to: 'file' | 'clipboard'): Promise<unknown> => {
    const bytes = await figureImage(withoutGroups(figureIn(LIGHT) ?? whole, hidden.value), format, zoom);
    if (to === 'file') return saveFile({ path: `${fileStem}.${format}`, bytes });
    await request('copyImage', bytes);
    return showDone('Copied the plot.');
  };
  return (
    <figure class="plot">
      <figcaption>
        {heading}
        <Key figure={whole} hidden={hidden.value} onToggle={toggle} />
        <div class="tools">
          {Object.keys(zoom).length > 0 && (
            <Button label="Reset zoom" icon={ZoomOut} kind="quiet" onClick={() => resetZoom(id)} />
          )}
          <IconButton label="Copy" icon={Copy} onClick={() => output('png', 'clipboard')} />
          <IconButton label="Save PNG" icon={ImageDown} onClick={() => output('png', 'file')} />
          <IconButton label="Save SVG" icon={Spline} onClick={() => output('svg', 'file')} />
        </div>
      </figcaption>
      <div class="stage">
        <Canvas id={id} figure={figure} zoom={zoom} onPick={onPick} />
      </div>
    </figure>
  );
}
