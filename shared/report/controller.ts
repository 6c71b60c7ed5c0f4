import { designFigures, firmwareText, MARGIN_HEADINGS, marginRows, stepText } from '../control/design-text';
import { latexNumber } from '../model/model-text';
import type { Study } from '../plots/study-figures';
import type { Exhibits } from './exhibits';
import { type Html, html, list } from './html';
import { formula } from './models';
import type { Finding } from './summary';

type Designed = NonNullable<Study['design']>;

export function controllerFinding({ model, result }: Designed): Finding {
  return {
    subject: `Controller for ${model.name}`,
    verdict: result.verdict,
    numbers: designFigures(result),
  };
}

function controllerLatex({ kp, ki, kd }: Designed['result']['pid']): string {
  const number = (gain: number): string => latexNumber(Math.abs(gain));
  const terms: [number, string][] = [
    [kp, number(kp)],
    [ki, `\\frac{${number(ki)}}{s}`],
    [kd, `${number(kd)}\\,s`],
  ];
  const sum = terms.flatMap(([gain, term]) => (gain ? `${gain < 0 ? '-' : '+'} ${term}` : [])).join(' ');
  return `C(s) = ${sum.replace(/^\+ /, '') || 0}`;
}

export function controllerSection(
  { model, result }: Designed,
  countsPerTurn: number,
  exhibits: Exhibits,
): Html {
  return html`<div class="together"><h2>Controller for ${model.name}</h2>${formula(controllerLatex(result.pid))}
<p>${stepText(result)}</p>${list(result.warnings)}</div>
${exhibits.table('Stability margins, reckoned in four ways.', MARGIN_HEADINGS, marginRows(result))}
<pre>${firmwareText(result, model.magnitudeUnit, countsPerTurn)}</pre>
${exhibits.figure('loop', 360, 'The controller and the model in series.')}
${exhibits.figure('nyquist', 320, 'The further the curve keeps from −1, the larger the margins.')}
${exhibits.figure('step', 360, 'The closed loop, simulated with the model.')}`;
}
