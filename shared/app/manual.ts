/** Leads the address of a link within the manual. */
export const INSIDE = 'manual:';

/** The manual, as the build renders it from the README and docs/. */
export interface Manual {
  /** A link to a page is `manual:page` or `manual:page/anchor`, and a heading's id is `page/anchor`. */
  pages: { name: string; title: string; html: string }[];
  /** The addresses that it links to. The window may have the browser open these, and no others. */
  outsideLinks: string[];
}
