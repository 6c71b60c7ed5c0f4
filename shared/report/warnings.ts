import { type Cause, groupByCause } from '../causes';
import type { Run } from '../run';
import type { Exhibits } from './exhibits';
import { type Content, type Html, html } from './html';

function causeRow({ title, flags, where, advice, cases: [{ trial, warning }, ...others] }: Cause): Content[] {
  const example = `${others.length ? 'For example, ' : ''}${trial ? `${trial.name}: ` : ''}${warning.message}`;
  return [
    html`<b class="${flags && 'doubt'}">${title}</b>`,
    html`${where || 'The whole run'}${!advice.includes(warning.message) && html`<br><span class="muted">${example}</span>`}`,
    advice,
  ];
}

export function warningsSection(runs: Run[], exhibits: Exhibits): Html {
  const causes = groupByCause(runs);
  const part = (flags: boolean, caption: string): Html | false => {
    const rows = causes.filter((cause) => cause.flags === flags).map(causeRow);
    return rows.length > 0 && exhibits.table(caption, ['Cause', 'Where', 'What to do'], rows, 'causes');
  };
  return html`<h2>Warnings</h2>
${part(true, 'What casts doubt on points.') || html`<p>No trial is flagged.</p>`}
${part(false, 'Repairs and choices made while reading the data.')}`;
}
