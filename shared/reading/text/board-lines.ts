import { type BoardRig, readRigLine, rigLine } from '../../common/board-rig';
import { EXPERIMENT_PREFIX, type Experiment, experimentText, readExperiment } from '../../common/experiment';
import type { Trial } from '../../common/run';
import { printable } from '../../common/text';

/** What a board says after a trial's rows. */
export type Ending = Pick<Trial, 'lateCycles' | 'cutOff'>;

/** What a sketch says of itself and its trials, beyond the course's markers. A damaged rig or experiment is null. */
export type BoardLine =
  | { kind: 'rig'; rig: BoardRig | null }
  | { kind: 'experiment'; experiment: Experiment | null }
  | { kind: 'ending'; ending: Ending }
  | { kind: 'echo' };

/** Trial files have these lines as comments. */
const COMMENT = '% ';
const OWN_LINE =
  /^(?:% )?(?:Rig: .*; tick |Experiment: (?:jump|multi|tone|try|loop) |Late cycles: \d{1,9}$|Cut off: .*\.$)/;
const ECHO = /^: *(?:band|count|pace|order|amplitude|wait|cycle|one|who|quick|jump|multi|tone|try|loop)\b/;
/** A reset can cut a row short and glue the banner to it. */
const BANNER = /bodeterm sweep \d+$|^[-\d ]*\S+ version \d+$/;

export function isBanner(text: string): boolean {
  return text.length < 200 && BANNER.test(text);
}

export function readBoardLine(text: string): BoardLine | null {
  if (ECHO.test(text)) return { kind: 'echo' };
  if (!OWN_LINE.test(text)) return null;
  const line = printable(text.startsWith(COMMENT) ? text.slice(COMMENT.length) : text, 1000);
  const rest = line.slice(line.indexOf(': ') + 2);
  if (line.startsWith('Rig')) return { kind: 'rig', rig: readRigLine(line) };
  if (line.startsWith(EXPERIMENT_PREFIX)) return { kind: 'experiment', experiment: readExperiment(rest) };
  const ending = line.startsWith('Late') ? { lateCycles: Number(rest) } : { cutOff: rest.slice(0, -1) };
  return { kind: 'ending', ending };
}

/** What a trial file must say above its rows to be read as its log was. */
export function boardComments(rig: BoardRig | undefined, { experiment, lateCycles, cutOff }: Trial): string {
  return [
    rig && rigLine(rig),
    experiment && EXPERIMENT_PREFIX + experimentText(experiment),
    lateCycles !== undefined && `Late cycles: ${lateCycles}`,
    cutOff && `Cut off: ${cutOff}.`,
  ]
    .map((line) => (line ? `${COMMENT}${line}\n` : ''))
    .join('');
}

/** The rig that the rows to come are from, and whether the last line named it. */
export interface RigInForce {
  rig: BoardRig | null;
  isFresh: boolean;
}

export const NO_RIG: RigInForce = { rig: null, isFresh: false };

/** A rig is announced before every `Go!`. A banner, or a `Go!` without that, may be another sketch's. */
export function rigAfter(before: RigInForce, text: string, line: BoardLine | null): RigInForce {
  if (line?.kind === 'rig') return { rig: line.rig ?? before.rig, isFresh: true };
  if (!before.rig || isBanner(text) || (!before.isFresh && text.endsWith('Go!'))) return NO_RIG;
  return before.isFresh ? { rig: before.rig, isFresh: false } : before;
}
