import { type Attributes, LIGHT } from '../plots/figure';
import { titledLayout } from '../plots/fit-to-size';
import { type FigureName, type Study, studyFigure } from '../plots/study-figures';
import { type Content, type Html, html } from './html';
import { WIDTH_PX } from './style';

/** A table of up to this many rows is kept on one page. A longer one repeats its headings. */
const SHORT_ROWS = 10;
/** The caption stands for the title, so the top needs room for the legend alone. */
const MARGIN = { l: 78, r: 24, t: 34, b: 46 };

/** Numbers a report's figures and tables, in the order in which they are asked for. */
export class Exhibits {
  readonly plots: Record<string, { data: Attributes[]; layout: Attributes }> = {};
  private tables = 0;

  constructor(private readonly study: Study) {}

  /** Null if there is nothing to draw. */
  figure(name: FigureName, heightPx: number, explanation: string): Html | null {
    const figure = studyFigure(this.study, name, LIGHT);
    if (!figure) return null;
    const { title: _, ...layout } = titledLayout(figure, { width: WIDTH_PX, height: heightPx }, {}, MARGIN);
    const legend = { ...(layout.legend as Attributes), bgcolor: 'transparent', font: { size: 11 } };
    this.plots[name] = { data: figure.data, layout: { ...layout, legend } };
    return html`<figure><div id="${name}" role="img" aria-label="${figure.title}"></div>
<figcaption><b>Figure ${Object.keys(this.plots).length}.</b> ${figure.title}. <span class="muted">${explanation}</span></figcaption></figure>\n`;
  }

  table(
    caption: string,
    headings: string[],
    rows: Content[][],
    kind: 'words' | 'numbers' | 'causes' = 'words',
  ): Html {
    const body = rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>\n`);
    return html`<table class="${kind}${rows.length <= SHORT_ROWS && ' short'}"><caption><b>Table ${++this.tables}.</b> ${caption}</caption>
<thead><tr>${headings.map((text) => html`<th>${text}</th>`)}</tr></thead><tbody>\n${body}</tbody></table>\n`;
  }
}
