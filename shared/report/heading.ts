import { version } from '../../package.json';
import { runLabel } from '../common/run';
import { dateParts } from '../common/text';
import { runsTitle } from '../plots/bode';
import type { ShownRun } from '../plots/paint';
import { type Html, html } from './html';

/** What the user has written. Any of it may be empty. */
export interface Heading {
  title: string;
  author: string;
  notes: string;
}

export const LONGEST = { title: 200, author: 200 };

export function defaultTitle(runs: ShownRun[]): string {
  return runs.length > 1
    ? `Frequency response of ${runs.length} runs`
    : runsTitle('Frequency response', runs);
}

export function headingBlock(title: string, author: string, date: Date, runs: ShownRun[]): Html {
  const facts = [
    ['Author', author.trim()],
    ['Date', dateParts(date).slice(0, 3).join('-')],
    [runs.length === 1 ? 'Run' : 'Runs', runs.map(({ run }) => runLabel(run)).join(', ')],
    ['Made with', `bodeterm ${version}`],
  ].filter(([, value]) => value);
  return html`<header><h1>${title}</h1>
<dl>${facts.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl></header>
${runs.some(({ run }) => run.simulated) && html`<p class="alert">This report holds simulated data.</p>`}`;
}
