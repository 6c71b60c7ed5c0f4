import type { Cause } from '../common/causes';
import type { Trial } from '../common/run';
import type { Exhibits } from './exhibits';
import { type Content, type Html, html } from './html';

/** The causes that flag a trial come first, and each has a letter, by which the tables of trials refer to it. */
export function flagLetters(causes: Cause[], trial: Trial): string {
  const has = ({ code, flags }: Cause): boolean =>
    flags && trial.warnings.some((warning) => warning.code === code);
  return causes.flatMap((cause, index) => (has(cause) ? letterAt(index) : [])).join(' ');
}

function letterAt(index: number): string {
  return String.fromCharCode('A'.charCodeAt(0) + index);
}

function causeRow({ title, flags, where, advice, cases }: Cause, index: number): Content[] {
  const [{ trial, warning }] = cases;
  const example = `${cases.length > 1 ? 'For example, ' : ''}${trial ? `${trial.name}: ` : ''}${warning.message}`;
  return [
    flags ? html`<b class="doubt">${letterAt(index)}. ${title}</b>` : html`<b>${title}</b>`,
    html`${where || 'The whole run'}${!advice.includes(warning.message) && html`<br><span class="muted">${example}</span>`}`,
    advice,
  ];
}

export function warningsSection(causes: Cause[], exhibits: Exhibits): Html {
  const part = (flags: boolean, caption: string): Html | false => {
    const rows = causes.filter((cause) => cause.flags === flags).map(causeRow);
    return rows.length > 0 && exhibits.table(caption, ['Cause', 'Where', 'What to do'], rows, 'causes');
  };
  return html`<h2>Warnings</h2>
${part(true, 'What casts doubt on points.') || html`<p>No trial is flagged.</p>`}
${part(false, 'Repairs and choices made while reading the data.')}`;
}
