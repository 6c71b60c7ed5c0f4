import type uPlot from 'uplot';
import { drawOverlay, type Place, placesOf } from './overlay';
import type { Curve, Scene } from './scene';

/** Around the plotting area, in CSS pixels. */
export const MARGIN = { top: 6, right: 16, bottom: 42, left: 58 };
const FONT_PX = 11;
/** A curve with less width than this for each point is a hairline, which is drawn many times faster. */
const DENSE_PX = 1.5;
/** Samples further apart than this each get a dot. */
const DOTTED_PX = 9;

let loading: Promise<typeof uPlot> | undefined;

export function loadUplot(): Promise<typeof uPlot> {
  loading ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src: 'uplot.js' });
    script.onload = () => resolve(window.uplot.default);
    script.onerror = () =>
      reject(new Error('The plotting library could not be loaded. Install bodeterm again.'));
    document.head.append(script);
  });
  return loading;
}

/** Draws scenes with uplot. Its vertical scale counts pixels from the top, and each lane has a part of it. */
export class Chart {
  private plot: uPlot | null = null;
  private scene!: Scene;
  private places: Place[] = [];
  private curves: { curve: Curve; place: Place }[] = [];
  private width = 0;

  /** A `scale` above 1 makes everything larger, for a sharp image. */
  constructor(
    private readonly library: typeof uPlot,
    private readonly element: HTMLElement,
    private readonly scale = 1,
  ) {}

  get canvas(): HTMLCanvasElement | undefined {
    return this.plot?.ctx.canvas;
  }

  draw(scene: Scene, width: number, height: number): void {
    this.scene = scene;
    this.width = width - MARGIN.left - MARGIN.right;
    this.places = placesOf(scene, this.width, height - MARGIN.top - MARGIN.bottom);
    this.curves = this.places.flatMap((place) => place.lane.curves.map((curve) => ({ curve, place })));
    const size = { width: width * this.scale, height: height * this.scale };
    const data = [
      null,
      ...this.curves.map(({ curve }) => [curve.x, curve.y]),
    ] as unknown as uPlot.AlignedData;
    if (this.plot?.series.length !== data.length) this.destroy();
    if (this.curves.length === 0) return;
    this.plot ??= new this.library({ ...size, ...this.options() }, data, this.element);
    const { plot } = this;
    plot.batch(() => {
      if (plot.width !== size.width || plot.height !== size.height) plot.setSize(size);
      this.curves.forEach(({ curve }, k) => {
        plot.series[k + 1].width =
          this.width / curve.x.length < DENSE_PX && this.scale === 1
            ? 1 / this.library.pxRatio
            : 1.5 * this.scale;
      });
      plot.setData(data, false);
      plot.setScale('x', { min: scene.x.range[0], max: scene.x.range[1] });
      plot.setScale('y', { min: 0, max: height - MARGIN.top - MARGIN.bottom });
      plot.redraw(false, true);
    });
  }

  destroy(): void {
    this.plot?.destroy();
    this.plot = null;
  }

  private spacingPx({ x }: Curve): number {
    const [from, to] = this.scene.x.range;
    return x.length < 2 ? this.width : (this.width * (x[x.length - 1] - x[0])) / (to - from) / (x.length - 1);
  }

  private pathsOf({ bbox }: uPlot, index: number): uPlot.Series.Paths {
    const { curve, place } = this.curves[index - 1];
    const px = this.scale * this.library.pxRatio;
    const [[from, to], [low, high]] = [this.scene.x.range, place.lane.range];
    const [stroke, fill, clip] = [new Path2D(), new Path2D(), new Path2D()];
    const isDotted = this.spacingPx(curve) > DOTTED_PX;
    const { x, y } = curve;
    for (let i = 0; i < x.length; i++) {
      if (Number.isNaN(y[i])) continue;
      const left = bbox.left + (bbox.width * (x[i] - from)) / (to - from);
      const top = bbox.top + px * (place.top + (place.height * (high - y[i])) / (high - low));
      const isJoined = i > 0 && !Number.isNaN(y[i - 1]);
      if (isJoined) stroke.lineTo(left, top);
      else stroke.moveTo(left, top);
      if (!isDotted && (isJoined || (i + 1 < x.length && !Number.isNaN(y[i + 1])))) continue;
      fill.moveTo(left, top);
      fill.arc(left, top, 2 * px, 0, 2 * Math.PI);
    }
    clip.rect(
      bbox.left,
      Math.floor(bbox.top + px * (place.top - 3)),
      bbox.width,
      Math.ceil(px * (place.height + 6)),
    );
    return { stroke, fill, clip, flags: 3 };
  }

  private options(): Omit<uPlot.Options, 'width' | 'height'> {
    const { scale } = this;
    const font = `${FONT_PX * scale}px "Inter Variable", system-ui, sans-serif`;
    const axis = { font, gap: 5 * scale, stroke: () => this.scene.theme.text, ticks: { show: false } };
    const grid = { width: scale, stroke: () => this.scene.theme.grid };
    const colour = (_: uPlot, index: number): string => this.curves[index - 1].curve.colour;
    const facets = [
      { scale: 'x', auto: false },
      { scale: 'y', auto: false },
    ];
    return {
      mode: 2,
      legend: { show: false },
      cursor: { show: false },
      padding: [MARGIN.top * scale, MARGIN.right * scale, 0, 0],
      scales: { x: { time: false, auto: false }, y: { auto: false, dir: -1 } },
      series: [
        {},
        ...this.curves.map(() => ({
          facets,
          stroke: colour,
          fill: colour,
          pxAlign: 0,
          paths: this.pathsOf.bind(this),
        })),
      ],
      axes: [
        {
          ...axis,
          grid,
          scale: 'x',
          size: (MARGIN.bottom - 20) * scale,
          label: () => this.scene.x.label,
          labelFont: font,
          labelSize: 20 * scale,
          splits: () => this.scene.x.ticks(this.width).values,
          values: () => this.scene.x.ticks(this.width).labels,
        },
        {
          ...axis,
          grid,
          scale: 'y',
          size: MARGIN.left * scale,
          splits: () => this.places.flatMap(({ ticks }) => ticks.map(({ top }) => top)),
          values: () => [],
        },
      ],
      hooks: {
        drawAxes: [
          ({ ctx, bbox }) => drawOverlay(ctx, bbox, scale * this.library.pxRatio, this.scene, this.places),
        ],
      },
    };
  }
}
