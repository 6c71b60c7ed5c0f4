declare module '*.css';

interface Window {
  bodeterm: import('../shared/app/contract').Bridge<File>;
  /** Set by plotly's own script, once that has loaded. */
  Plotly: typeof import('plotly.js-dist');
  /** The same for uplot. */
  uplot: { default: typeof import('uplot') };
}
