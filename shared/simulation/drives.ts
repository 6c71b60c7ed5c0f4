import { JUMP_PERCENTS, TICKS } from '../board/experiments';
import type { BoardRig } from '../common/board-rig';
import { type ClosedLoopExperiment, type Experiment, isClosedLoop } from '../common/experiment';
import { startController } from '../control/law';
import { multisineAt } from '../maths/multisine';

/** Gives a tick's input from the counts just read, and a reason if the trial is to end with that tick. */
export type Drive = (tick: number, counts: number[]) => { input: number; cutOff?: string };

/** Halves go away from zero, as in C. */
const round = (value: number): number => Math.sign(value) * Math.round(Math.abs(value)) + 0;

function closedLoop(experiment: ClosedLoopExperiment, { input: range }: BoardRig): Drive {
  const { output, move, within, law } = experiment;
  const { rate, peak, pace } = experiment.kind === 'loop' ? experiment : { rate: 0, peak: 0, pace: 0 };
  const controller = startController(law, within, range);
  const farthest = 1.25 * Math.abs(move) + 20 + 2 * Math.abs(rate);
  let [start, stuckAt, stuckTicks] = [0, 0, 0];
  return (tick, counts) => {
    if (tick === 0) start = counts[output];
    const moved = counts[output] - start;
    const position = moved - Math.trunc((rate * tick) / 100);
    const command = controller(move, position);
    const isAtLimit = command !== 0 && (command === range.low || command === range.high);
    if (isAtLimit && Math.abs(moved - stuckAt) <= 1) stuckTicks++;
    else [stuckAt, stuckTicks] = [moved, 0];
    const shaken = command + round(peak * multisineAt(pace * (tick - TICKS.loopLead)));
    const input = Math.min(range.high, Math.max(range.low, shaken));
    if (Math.abs(move - position) > farthest) return { input, cutOff: 'the output ran away' };
    return stuckTicks < TICKS.stuck ? { input } : { input, cutOff: 'the output does not move' };
  };
}

/** Ticks count from the first unprinted one. */
export function startDrive(experiment: Experiment, rig: BoardRig): Drive {
  if (isClosedLoop(experiment)) return closedLoop(experiment, rig);
  const { level, peak } = experiment;
  if (experiment.kind === 'jump')
    return (tick) => ({
      input: level + round((peak * JUMP_PERCENTS[Math.floor(tick / TICKS.jumpLevel)]) / 100),
    });
  const waveAt =
    experiment.kind === 'tone'
      ? (row: number): number => Math.sin((2 * Math.PI * experiment.frequencyHz * row * rig.tickUs) / 1e6)
      : multisineAt;
  return (tick) => ({
    input: round(Math.min(1, tick / TICKS.ramp) * (level + peak * waveAt(tick - TICKS.lead))),
  });
}
