import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { Marked } from 'marked';
import { INSIDE, type Manual } from '../shared/app/manual';
import { escapeHtml, unusedName } from '../shared/common/text';

const nameOf = (path: string): string => basename(path, '.md').replace('README', 'overview');

/** As GitHub makes them, so that one link serves there and here. */
function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

function renderPage(path: string, outsideLinks: string[]): Manual['pages'][number] {
  const name = nameOf(path);
  const anchors: string[] = [];
  const marked = new Marked({
    renderer: {
      html: ({ text }) => escapeHtml(text),
      // The window and the dialog have the first two levels.
      heading({ tokens, text, depth }) {
        anchors.push(unusedName(anchorOf(text), (anchor) => anchors.includes(anchor)));
        const tag = `h${Math.min(6, depth + 2)}`;
        return `<${tag} id="${name}/${anchors.at(-1)}">${this.parser.parseInline(tokens)}</${tag}>\n`;
      },
      link({ href, tokens }) {
        const words = this.parser.parseInline(tokens);
        if (href.startsWith('https://')) {
          outsideLinks.push(href);
          return `<a href="${escapeHtml(href)}" title="Opens in your browser">${words}</a>`;
        }
        const [file, anchor] = href.split('#');
        if (file && extname(file) !== '.md') return words;
        return `<a href="${INSIDE}${escapeHtml(`${file ? nameOf(file) : name}${anchor ? `/${anchor}` : ''}`)}">${words}</a>`;
      },
      image({ href, text }) {
        const type = extname(href).slice(1).replace('svg', 'svg+xml');
        const bytes = readFileSync(join(dirname(path), href), 'base64');
        return `<img src="data:image/${type};base64,${bytes}" alt="${escapeHtml(text)}">`;
      },
    },
  });
  const text = readFileSync(path, 'utf8');
  const title = name === 'overview' ? 'Overview' : (/^# (.+)/m.exec(text)?.[1] ?? name);
  return { name, title, html: marked.parse(text, { async: false }) };
}

/** The pages come in the order in which the README names them. */
export function renderManual(root: string): Manual {
  const readme = join(root, 'README.md');
  const contents = readFileSync(readme, 'utf8');
  const place = (file: string): number => contents.lastIndexOf(`(docs/${file})`) + 1 || contents.length;
  const files = readdirSync(join(root, 'docs')).filter((file) => file.endsWith('.md'));
  const paths = files.sort((a, b) => place(a) - place(b)).map((file) => join(root, 'docs', file));
  const outsideLinks: string[] = [];
  return { pages: [readme, ...paths].map((path) => renderPage(path, outsideLinks)), outsideLinks };
}
