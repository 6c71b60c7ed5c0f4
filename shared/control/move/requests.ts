import type { BoardRig } from '../../common/board-rig';
import { CLOSED_LOOP_MOST, type ClosedLoop, type Experiment } from '../../common/experiment';
import { printable, significant } from '../../common/text';
import { PERIOD_TICKS } from '../../maths/multisine';
import type { OutputModel } from '../../model/output-model';
import { integrates } from '../../model/transfer-function';
import { mirrored } from '../law';
import type { MoveDesign } from './outcome';
import { SETTLED_BY } from './simulate';
import { steadyCounts } from './task';

/** While margins are measured: the steady input and the multisine's peak, as shares of the limit. Both leave the law room. */
const PROBE = { level: 0.45, peak: 0.27 };
/** The multisine is sped up until the crossover lies near this harmonic, which leaves room above for the phase's. */
const CROSSOVER_HARMONIC = 6.5;

/** A loop as a board that counts the other way must be given it, or the other way round. */
export function facing<Loop extends ClosedLoop>(loop: Loop, turnedRound: boolean | undefined): Loop {
  return turnedRound ? { ...loop, move: 0 - loop.move, law: mirrored(loop.law) } : loop;
}

/** The place of the model's output on a board. The user may have renamed the course's wheels. */
function placeOn(rig: BoardRig, model: OutputModel): number {
  const named = rig.outputs.findIndex(({ name }) => name === model.name);
  return named < 0 && model.index < rig.outputs.length ? model.index : named;
}

/** Why this design may not be run on this board, or null if it may. */
export function whyNotOn(
  rig: BoardRig,
  { task, verdict, prediction }: MoveDesign,
  model: OutputModel,
): string | null {
  if (verdict.tone === 'bad') return `${verdict.headline}, so it is not to be tried.`;
  const name = printable(rig.name, 40);
  const output = rig.outputs[placeOn(rig, model)];
  const isOwn = model.rig
    ? model.rig.name === rig.name
    : output?.name === model.name || !!output?.countsPerTurn;
  if (!output || !isOwn)
    return `This model is not of the ${name} that is connected. Measure that first, and hide the other runs.`;
  if (Math.abs(1e6 * task.tickS - rig.tickUs) > 0.5)
    return `This design is for a tick of ${significant(1000 * task.tickS)} ms, and the ${name} runs every ${significant(rig.tickUs / 1000)} ms.`;
  if (task.range.high !== rig.input.high || task.range.low !== rig.input.low)
    return `This design is for commands from ${task.range.low} to ${task.range.high}, and the ${name} takes ${rig.input.low} to ${rig.input.high}.`;
  const longestS = CLOSED_LOOP_MOST.ticks * task.tickS;
  if ((prediction.settleS ?? 0) > SETTLED_BY * longestS)
    return `The board ends a try after ${significant(longestS)} s, which is too soon to see this move settle. Try a shorter one.`;
  return null;
}

function closedLoop(
  rig: BoardRig,
  { task: { move, within }, law }: MoveDesign,
  model: OutputModel,
): ClosedLoop {
  return { output: placeOn(rig, model), move, within, law };
}

export function tryRequest(rig: BoardRig, design: MoveDesign, model: OutputModel): Experiment {
  const ticks = Math.min(CLOSED_LOOP_MOST.ticks, design.prediction.position.length);
  return { kind: 'try', ticks, ...facing(closedLoop(rig, design, model), model.turnedRound) };
}

/** A wheel is kept turning one way, so that its friction is a constant and needs no term of its own. */
export function marginsRequest(rig: BoardRig, design: MoveDesign, model: OutputModel): Experiment {
  const { tickS, count, range } = design.task;
  const loop = facing(closedLoop(rig, design, model), model.turnedRound);
  const countsPerS = steadyCounts(model, PROBE.level * range.high, count) * (model.turnedRound ? -1 : 1);
  const harmonic = (design.margins.phase?.frequencyHz ?? 0) * tickS * PERIOD_TICKS;
  return {
    kind: 'loop',
    ...loop,
    ...(integrates(model.transferFunction)
      ? { move: 0, rate: Math.round(100 * tickS * countsPerS) }
      : { rate: 0 }),
    law: { ...loop.law, friction: 0 },
    peak: Math.round(PROBE.peak * range.high),
    pace: Math.max(1, Math.min(CLOSED_LOOP_MOST.pace, Math.round(harmonic / CROSSOVER_HARMONIC))),
  };
}
