import { type Method, runLabel, sinusoidTrials } from '../common/run';
import type { Study } from '../plots/study-figures';
import type { Exhibits } from './exhibits';
import type { Fingerprint } from './fingerprint';
import { type Html, html } from './html';

const METHODS: Record<Method, string> = {
  fit:
    'Fit method: least squares at the measured drive frequency on the real timestamps, with terms for drift and ' +
    'for harmonics 2 and 3, after leaving out any start-up transient. Standard errors come from the residual ' +
    'near the drive frequency.',
  fft:
    'FFT method: the ratio of the FFT bins nearest the drive frequency, over all rows. Standard errors include ' +
    'the distance from the least-squares result.',
};
const CONVENTIONS =
  'The ratio is output amplitude over input amplitude. Lag is positive when the output is behind, and is plotted ' +
  'as negative phase. Every ± and error bar is a 95% interval. It covers noise, and not errors of scale such as ' +
  'a wrong number of counts a turn.';
const MODEL_METHOD =
  'Models are fitted by complex least squares, each point weighted by its own standard error together with a ' +
  'common allowance for misfit. Forms are ranked by the Bayesian information criterion.';
const CURVE_METHOD =
  'Where the input is no sinusoid, the response comes from the spectra of input and output. A point is sound ' +
  'if it can be relied on to within 5%, and only sound points go into a model.';

export function methodSection({ runs, fit }: Study, exhibits: Exhibits): Html {
  const methods = runs.flatMap(({ run }) => [
    run.method && sinusoidTrials(run).length > 0 && METHODS[run.method],
    run.trials.some((trial) => trial.curves?.length) && CURVE_METHOD,
  ]);
  const texts = new Set([...methods, CONVENTIONS, !!fit?.outputs.length && MODEL_METHOD]);
  const rows = runs.map(({ run }) => [runLabel(run), run.reading]);
  return html`<div class="together"><h2>Method</h2>${[...texts].map((text) => text && html`<p>${text}</p>`)}
${exhibits.table('How the data were read.', ['Run', 'Read as'], rows)}</div>`;
}

export function sourcesSection(sources: Fingerprint[], exhibits: Exhibits): Html {
  // A folder that holds them all is named once.
  const folders = new Set(sources.map(({ name }) => name.slice(0, name.lastIndexOf('/') + 1)));
  const [folder] = folders.size === 1 ? folders : [''];
  const rows = sources.map(({ name, bytes, sha256 }) => [
    name.slice(folder.length),
    bytes < 0 ? '–' : bytes,
    html`<code>${sha256}</code>`,
  ]);
  return html`<h2>Sources</h2>${
    rows.length
      ? exhibits.table(
          `The files behind this report${folder && `, in ${folder}`}.`,
          ['File', 'Bytes', 'SHA-256'],
          rows,
        )
      : html`<p>The capture was not logged, so there is no file behind this report.</p>`
  }`;
}
