import { escapeHtml } from '../common/text';

/** Markup. Anything else that goes into a page is text, and is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | null | undefined | Content[];

function markupOf(content: Content): string {
  if (Array.isArray(content)) return content.map(markupOf).join('');
  if (content instanceof Html) return content.markup;
  return content === false || content === null || content === undefined ? '' : escapeHtml(String(content));
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.map((part, index) => part + markupOf(contents[index])).join(''));
}

export function list(items: string[]): Html {
  return html`${items.length > 0 && html`<ul>${items.map((item) => html`<li>${item}</li>\n`)}</ul>`}`;
}
