import { normalise } from '../analysis/compare/normalise';
import { measurementVerdict, reachOf } from '../analysis/compare/quality';
import { hasResponse, withoutTrials } from '../common/run';
import { percent, plural, significant } from '../common/text';
import type { Tone, Verdict } from '../common/verdict';
import { plottedVolts, type Study } from '../plots/study-figures';
import { type Html, html } from './html';

/** One line of the summary: a verdict and its main numbers. */
export interface Finding {
  subject: string;
  verdict: Verdict;
  numbers: { label: string; value: string; unit?: string; note?: string; tone?: Tone }[];
}

export function measurementFinding(study: Study): Finding {
  const used = study.runs.map(({ run, excluded }) => withoutTrials(run, excluded)).filter(hasResponse);
  const reach = reachOf(used.map((run) => normalise(run, plottedVolts(study))));
  const excluded = study.runs.reduce((sum, shown) => sum + shown.excluded.length, 0);
  const numbers: Finding['numbers'] = [];
  if (reach) {
    const band = new Set([reach.lowHz, reach.highHz].map((hz) => significant(hz, 3)));
    numbers.push({ label: 'Usable band', value: `${[...band].join(' to ')} Hz` });
    if (reach.precision !== null)
      numbers.push({ label: 'Typical 95% interval', value: `±${percent(reach.precision)}` });
    if (reach.spread !== null)
      numbers.push({ label: 'Runs differ by up to', value: `±${percent(reach.spread)}` });
  }
  if (excluded > 0) numbers.push({ label: 'Excluded by hand', value: plural(excluded, 'trial') });
  return { subject: 'Measurement', verdict: measurementVerdict(used), numbers };
}

function numberCell({ label, value, unit = '', note, tone }: Finding['numbers'][number]): Html {
  const gap = /^[°%]?$/.test(unit) ? '' : ' ';
  return html`<div><dt>${label}</dt><dd><b class="${tone}">${value}${gap}${unit}</b> <small>${note}</small></dd></div>`;
}

export function summarySection(findings: Finding[]): Html {
  return html`<h2>Summary</h2>${findings.map(
    ({ subject, verdict: { tone, headline, advice }, numbers }) =>
      html`<div class="finding"><b>${subject}</b><div><p><b class="${tone}">${headline}.</b> ${advice}</p>
<dl>${numbers.map(numberCell)}</dl></div></div>\n`,
  )}`;
}
