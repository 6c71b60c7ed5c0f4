import { normalise } from '../compare/normalise';
import { measurementVerdict, reachOf } from '../compare/quality';
import { plottedVolts, type Study } from '../plots/study-figures';
import { hasResponse, withoutTrials } from '../run';
import { percent, plural, significant } from '../text';
import type { Verdict } from '../verdict';
import { type Html, html } from './html';

/** One line of the summary: a verdict and its main numbers. */
export interface Finding {
  subject: string;
  verdict: Verdict;
  numbers: [label: string, value: string][];
}

export function measurementFinding(study: Study): Finding {
  const used = study.runs.map(({ run, excluded }) => withoutTrials(run, excluded)).filter(hasResponse);
  const reach = reachOf(used.map((run) => normalise(run, plottedVolts(study))));
  const excluded = study.runs.reduce((sum, shown) => sum + shown.excluded.length, 0);
  const numbers: Finding['numbers'] = [];
  if (reach) {
    const band = new Set([reach.lowHz, reach.highHz].map((hz) => significant(hz, 3)));
    numbers.push(['Usable band', `${[...band].join(' to ')} Hz`]);
    if (reach.precision !== null) numbers.push(['Typical 95% interval', `±${percent(reach.precision)}`]);
    if (reach.spread !== null) numbers.push(['Runs differ by up to', `±${percent(reach.spread)}`]);
  }
  if (excluded > 0) numbers.push(['Excluded by hand', plural(excluded, 'trial')]);
  return { subject: 'Measurement', verdict: measurementVerdict(used), numbers };
}

export function summarySection(findings: Finding[]): Html {
  return html`<h2>Summary</h2>${findings.map(
    ({ subject, verdict: { tone, headline, advice }, numbers }) =>
      html`<div class="finding"><b>${subject}</b><div><p><b class="${tone}">${headline}.</b> ${advice}</p>
<dl>${numbers.map(([label, value]) => html`<div><dt>${label}</dt><dd><b>${value}</b></dd></div>`)}</dl></div></div>\n`,
  )}`;
}
