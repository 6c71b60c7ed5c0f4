import { headerText } from '../control/move/header';
import { type MoveStudy, moveVerdict, shownTry } from '../control/move/proof';
import { loopText, moveNotes, moveText, provenFigures, TRY_HEADINGS, tryRow } from '../control/move/text';
import type { Exhibits } from './exhibits';
import { type Html, html, list } from './html';
import type { Finding } from './summary';

export function moveFinding(study: MoveStudy): Finding {
  return {
    subject: `Move of ${study.model.name}`,
    verdict: moveVerdict(study),
    numbers: provenFigures(study),
  };
}

export function moveSection(study: MoveStudy, simulated: boolean, exhibits: Exhibits): Html {
  const { model, design, proofs } = study;
  const tables = proofs.map(
    ({ name, tries }) =>
      tries.length > 0 &&
      exhibits.table(
        `Tries on the rig for ${name}, and their settling times.`,
        TRY_HEADINGS,
        tries.map(tryRow),
      ),
  );
  const tried = shownTry(study);
  const band = "The band holds the model's intervals. The middle panel enlarges the end of the move.";
  return html`<div class="together"><h2>A move of ${model.name}: ${moveText(design.task)}</h2>
<p>The controller is a PID with anti-windup, a filtered derivative of the measurement and a term for friction. ${moveNotes(design).join(' ')}</p>${list(design.warnings)}</div>
${exhibits.figure('move', 440, tried ? `Measured in ${tried.label}. ${band}` : `Predicted. These gains were not tried on the rig. ${band}`)}
${tables}
${exhibits.figure('move-loop', 340, 'The loop as the board runs it, without friction.')}
${list(proofs.flatMap(({ name, loops }) => loops.map((loop) => `${name}, ${loopText(loop)}`)))}
<pre>${headerText(design, model, simulated)}</pre>`;
}
