import type { Attributes, Figure } from '../../shared/plots/figure';
import { fitToSize, type Zoom } from '../../shared/plots/fit-to-size';
import { growthOf, isSame } from '../../shared/plots/growth';
import { pacer } from './paced';
import { draw, erase } from './plotly';
import { addStandIns, removeStandIns } from './stand-ins';

/** Stand-ins give way to plotly's own points after this long with no new one, or once the pointer moves over them. */
const STAND_IN_MS = 1000;

/** Keeps an element showing the latest figure, with as little drawing as will do. */
export class Drawing {
  private readonly pace = pacer(1);
  private readonly resizes = new ResizeObserver(() => this.update());
  /** Null if the next update must draw it all. */
  private shown: { data: Attributes[]; layout: Attributes } | null = null;
  private standInTimer: number | undefined;
  private hasDrawn = false;

  constructor(
    private readonly element: HTMLElement,
    private readonly wanted: () => { figure: Figure; zoom: Zoom },
    private readonly onFirstDrawn: () => void,
  ) {
    this.resizes.observe(element);
    element.addEventListener('pointermove', () => this.replaceStandIns());
    element.addEventListener('pointerenter', () => this.replaceStandIns());
  }

  update(): void {
    this.pace(() => this.show());
  }

  /** For when plotly has changed the view by itself, as in a drag. */
  forgetShown(): void {
    this.shown = null;
  }

  end(): void {
    this.resizes.disconnect();
    clearTimeout(this.standInTimer);
    erase(this.element);
  }

  private replaceStandIns(): void {
    if (this.standInTimer === undefined) return;
    this.forgetShown();
    this.update();
  }

  private async show(): Promise<void> {
    const { element, shown } = this;
    if (!element.clientWidth) return;
    const { figure, zoom } = this.wanted();
    const { data } = figure;
    const layout = fitToSize(figure, { width: element.clientWidth, height: element.clientHeight }, zoom);
    const growth = shown && isSame(shown.layout, layout) && growthOf(shown.data, data);
    this.shown = null;
    if (!growth || !addStandIns(element, data, growth)) await this.drawWhole(data, layout);
    else if (growth.length > 0) {
      clearTimeout(this.standInTimer);
      this.standInTimer = window.setTimeout(() => this.replaceStandIns(), STAND_IN_MS);
    }
    this.shown = { data, layout };
    element.setAttribute('aria-label', figure.title);
  }

  private async drawWhole(data: Attributes[], layout: Attributes): Promise<void> {
    clearTimeout(this.standInTimer);
    this.standInTimer = undefined;
    removeStandIns(this.element);
    await draw(this.element, data, layout);
    if (!this.hasDrawn) this.onFirstDrawn();
    this.hasDrawn = true;
  }
}
