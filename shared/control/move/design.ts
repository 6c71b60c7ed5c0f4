import { InputError } from '../../common/errors';
import type { Law } from '../../common/experiment';
import type { OutputModel } from '../../model/output-model';
import { wheelIn } from '../../model/predict';
import { integrates, isUnstable, lowFrequencySign } from '../../model/transfer-function';
import { roundedLaw } from '../law';
import { firmwareGains, type Pid } from '../pid';
import { type Case, CENTRE, CORNERS, type Corner, caseOf } from './cases';
import { lawAtCrossover, lawMargins } from './loop';
import type { MoveDesign } from './outcome';
import { predictMove } from './predict';
import { searchLaw } from './search';
import { leastTimeS, settledRow, simulateMove } from './simulate';
import type { Supply } from './supply';
import { checkTask, type MoveTask } from './task';
import { judgeMove } from './verdict';

/** Where the gains come from, if not from the search for the fastest. */
export type GivenGains = { crossoverHz: number; phaseMarginDeg: number } | { pid: Pid };

/** A move is followed for this many times its least time and its delay, and then for longer if it has not settled. */
const FOLLOWED = { leastTimes: 3, delays: 30, fewestTicks: 250, mostTicks: 60_000, growth: 4 };

/** The search tries the corners that overshoot most and that lag most, on a full battery and a flat one. */
const SEARCHED: [Corner, keyof Supply][] = [
  [{ gain: 1, slowness: 1, delay: 1, friction: -1 }, 'highVolts'],
  [{ gain: -1, slowness: -1, delay: -1, friction: 1 }, 'lowVolts'],
  [{ gain: 1, slowness: 1, delay: 1, friction: -1 }, 'lowVolts'],
  [{ gain: 1, slowness: -1, delay: 1, friction: 1 }, 'highVolts'],
];

/** As much as friction and dead band take on a full battery, so that it never pushes too hard. Only a position needs it. */
function frictionTerm(model: OutputModel, fullStrength: number): number {
  const wheel = integrates(model.transferFunction) && wheelIn(model);
  return wheel ? Math.sign(wheel.gain) * (wheel.deadBand + wheel.friction / fullStrength) : 0;
}

function givenLaw(given: GivenGains, { plant }: Case, { count, tickS }: MoveTask, friction: number): Law {
  const gains =
    'pid' in given
      ? { ...firmwareGains(given.pid, 1 / count, tickS), filter: 1 }
      : lawAtCrossover(plant, given.crossoverHz, given.phaseMarginDeg, tickS);
  return roundedLaw({ ...gains, friction });
}

/** A controller for a move, and what it will do. Throws if the move cannot be made. */
export function designMove(
  model: OutputModel,
  task: MoveTask,
  supply: Supply | null,
  given?: GivenGains,
): MoveDesign {
  const { tone, headline, advice = '' } = model.verdict;
  // The usual move of a model that hardly moves is none, which is no fault of the user's asking.
  if (tone === 'bad' && task.move === 0)
    throw new InputError(`The model is not to be used. ${headline}. ${advice}`.trim());
  checkTask(task);
  if (isUnstable(model.transferFunction))
    throw new InputError(
      'The model is unstable, and a move is designed only for a plant that rests by itself.',
    );
  const { tickS } = task;
  const strengthAt = (volts: keyof Supply): number => (supply ? supply[volts] / supply.nominalVolts : 1);
  const caseAt = (corner: Corner, volts: keyof Supply): Case =>
    caseOf(model, task, { ...corner, sticks: true }, strengthAt(volts));
  const usual = caseOf(model, task, CENTRE, strengthAt('usualVolts'));
  const leastS = leastTimeS(usual, task, lowFrequencySign(usual.plant));
  const friction = frictionTerm(model, strengthAt('highVolts'));
  const cases = [usual, ...SEARCHED.map(([corner, volts]) => caseAt(corner, volts))];
  const settleTicks = (own: Case, law: Law, ticks: number): number | null =>
    settledRow(simulateMove(own, law, task, ticks).position, task);

  let ticks = Math.max(
    FOLLOWED.fewestTicks,
    Math.ceil((FOLLOWED.leastTimes * leastS + FOLLOWED.delays * usual.plant.delayS) / tickS),
  );
  const lawFor = (): Law | null =>
    given
      ? givenLaw(given, usual, task, friction)
      : searchLaw({ task, cases, friction, ticks, leastTicks: leastS / tickS });
  let law = lawFor();
  while (FOLLOWED.growth * ticks <= FOLLOWED.mostTicks && !(law && settleTicks(usual, law, ticks) !== null)) {
    ticks *= FOLLOWED.growth;
    law = lawFor();
  }
  if (!law) throw new InputError('No gains were found that keep 30 degrees of phase margin with this model.');
  const chosen = law;

  // The search saw a few corners for a short while. The result is checked on all of them, for twice as long.
  const all = (supply ? (['lowVolts', 'highVolts'] as const) : (['usualVolts'] as const)).flatMap((volts) =>
    CORNERS.map((corner) => caseAt(corner, volts)),
  );
  const [settle, ...others] = [usual, ...all].map((own) => settleTicks(own, chosen, 2 * ticks));
  const settled = [settle, ...others].flatMap((own) => own ?? []);
  const shownTicks = Math.max(FOLLOWED.fewestTicks, 3 * (settle ?? ticks / 6), 2 * Math.max(...settled));
  const design = {
    task,
    law: chosen,
    supply,
    leastS,
    settleRangeS:
      settled.length > others.length ? [Math.min(...settled) * tickS, Math.max(...settled) * tickS] : null,
    margins: lawMargins(usual.plant, chosen, tickS),
    leastPhaseMarginDeg: Math.min(
      ...cases.map(({ plant }) => lawMargins(plant, chosen, tickS).phase?.marginDeg ?? 180),
    ),
    prediction: {
      ...predictMove(model, task, chosen, strengthAt('usualVolts'), Math.ceil(shownTicks)),
      settleS: settle === null ? null : settle * tickS,
    },
    plant: usual.plant,
  };
  return { ...design, ...judgeMove(design, model) };
}
