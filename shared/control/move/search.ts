import type { Law } from '../../common/experiment';
import { abs, multiply } from '../../maths/complex';
import { seededRandom } from '../../maths/random';
import { logSpaced, lowFrequencySign } from '../../model/transfer-function';
import { THIN_MARGIN } from '../design-verdict';
import { lawResponse, roundedLaw } from '../law';
import { differenceAt, sampledPlant } from '../sampled-loop';
import { type Case, NOISE_REACH } from './cases';
import { type Clearance, clearanceOn, WEAKEST_FILTER } from './loop';
import { simulateMove } from './simulate';
import type { MoveTask } from './task';

export interface Search {
  task: MoveTask;
  /** The plant as it was fitted, and then those that it must work on too. */
  cases: Case[];
  friction: number;
  leastTicks: number;
  /** How long each move is followed. */
  ticks: number;
}

/** The logarithms of kp, of ki and kd over kp, of the filter, and of the friction term over the fitted friction. */
type Shape = number[];

/** No law may come nearer to -1 than this, which keeps a gain margin of 5 dB. */
const LEAST_DISTANCE = 0.44;
/** A margin is worth some time up to here. */
const AMPLE_MARGIN_DEG = 45;
/** An overshoot is to use only this share of the room, so that the settling time is not on a knife's edge. */
const OVERSHOOT_ROOM = 0.7;
/** Over the time that a move is followed, the integral grows to at least this share of the proportional term. */
const LEAST_INTEGRAL = 0.2;
/** The friction term may be from half of the fitted friction to this many times it. */
const MOST_PUSH = 1.6;
const STRONGEST_FILTER = 0.05;
/** What each of these is worth, as a share of the least time. */
const PRICE = { degree: 0.003, kick: 0.08, push: 0.05, buzz: 1, integralError: 0.05 };
const EFFORT = { ticks: 2_500_000, mostLaws: 900, fewestLaws: 150, starts: 3 };

/** The ticks that a law takes to settle, with a little for what it does after. Past `most` it only says so. */
function ticksTaken(own: Case, law: Law, { task, ticks, leastTicks }: Search, most: number): number {
  const { move, range } = task;
  const within = Math.max(task.within / 3, task.within - NOISE_REACH * own.noise);
  let [settled, area] = [0, 0];
  const { command } = simulateMove(own, law, task, ticks, (tick, error) => {
    const short = error * Math.sign(move);
    if (!(short <= within && -short <= Math.ceil(OVERSHOOT_ROOM * within))) settled = tick + 1;
    area += Math.min(1, Math.abs(error / move));
    return settled <= most;
  });
  if (command.length < ticks) return Number.POSITIVE_INFINITY;
  const tail = command.slice(-ticks / 4);
  const buzz =
    tail.reduce((sum, value, k) => sum + Math.abs(value - (tail[k - 1] ?? value)), 0) / tail.length;
  return settled + PRICE.integralError * area + (PRICE.buzz * leastTicks * buzz) / range.high;
}

/** Returns the cost of a law, about 1 for one as fast as can be. It is infinite for an unsafe law, or one over `most`. */
function costIn(search: Search): (law: Law, most: number) => number {
  const { task, cases, leastTicks } = search;
  const judges = cases.map(({ plant }) => clearanceOn(plant, task.tickS));
  // The fitted plant counts for as much as all the others together.
  const weights = cases.map((_, k) => (k === 0 ? 0.5 : 0.5 / (cases.length - 1)) / leastTicks);
  const isSafe = ({ phaseDeg, distance }: Clearance): boolean =>
    phaseDeg > THIN_MARGIN.phaseDeg && distance > LEAST_DISTANCE;
  return (law, most) => {
    // What one count of noise does to the command, as a share of its limit.
    const kick = Math.abs(law.kp + law.kd * law.filter) / task.range.high;
    const clearance = judges[0](law);
    if (kick > 0.5 || !isSafe(clearance) || !judges.slice(1).every((judge) => isSafe(judge(law))))
      return Number.POSITIVE_INFINITY;
    let cost =
      PRICE.push * Math.abs(law.friction / search.friction - 1 || 0) +
      PRICE.kick * kick +
      PRICE.degree * Math.max(0, AMPLE_MARGIN_DEG - clearance.phaseDeg);
    for (let k = 0; k < cases.length && cost < most; k++)
      cost += weights[k] * ticksTaken(cases[k], law, search, (most - cost) / weights[k]);
    return cost;
  };
}

function lawOf([kp, integral, derivative, filter, push]: Shape, { cases, friction, ticks }: Search): Law {
  const gain = lowFrequencySign(cases[0].plant) * Math.exp(kp);
  return roundedLaw({
    kp: gain,
    // Some integral is always kept, for what the model does not know of: sticking, or a load.
    ki: gain * Math.max(LEAST_INTEGRAL / ticks, Math.exp(integral)),
    kd: gain * Math.exp(derivative),
    filter: Math.max(STRONGEST_FILTER, Math.min(WEAKEST_FILTER, Math.exp(filter))),
    friction: friction * Math.max(0.5, Math.min(MOST_PUSH, Math.exp(push))),
  });
}

/** Laws that cross over at all sorts of frequencies, with all sorts of lead and lag there. The fastest come first. */
function startingShapes(search: Search): Shape[] {
  const { task, cases, ticks } = search;
  return logSpaced(0.08, 0.2 / ticks, 14).flatMap((turns) =>
    [0.01, 0.3, 1, 3].flatMap((lag) =>
      [0.05, 0.7, 1.2, 2, 3.5].map((lead) => {
        const [hz, radians] = [turns / task.tickS, 2 * Math.PI * turns];
        const shape = [1, lag * radians, lead / radians, Math.min(WEAKEST_FILTER, 6 * radians), 1].map(
          Math.log,
        );
        const controller = lawResponse(lawOf(shape, search))(differenceAt(hz, task.tickS));
        return shape.with(
          0,
          -Math.log(abs(multiply(controller, sampledPlant(cases[0].plant, task.tickS, hz)))),
        );
      }),
    ),
  );
}

/**
 * The law that settles soonest over all the cases and keeps its margins in each. Settling time jumps as the gains
 * change, so it takes seeded random steps from the best few of a grid, and keeps those that gain. Null if none is safe.
 */
export function searchLaw(search: Search): Law | null {
  const [costOf, random] = [costIn(search), seededRandom(1)];
  let best: { shape: Shape; cost: number }[] = [];
  for (const shape of startingShapes(search)) {
    const cost = costOf(lawOf(shape, search), best[EFFORT.starts - 1]?.cost ?? Number.POSITIVE_INFINITY);
    if (Number.isFinite(cost))
      best = [...best, { shape, cost }].sort((a, b) => a.cost - b.cost).slice(0, EFFORT.starts);
  }
  if (best.length === 0) return null;
  const affordable = EFFORT.ticks / (search.ticks * search.cases.length);
  const laws = Math.max(EFFORT.fewestLaws, Math.min(EFFORT.mostLaws, affordable));
  for (let step = 0; step < laws; step++) {
    // Halfway, all but the leader are given up.
    if (step >= laws / 2) best = best.sort((a, b) => a.cost - b.cost).slice(0, 1);
    const from = best[step % best.length];
    const reach = 0.03 * 25 ** random();
    const shape = from.shape.map((value, k) => value + reach * (k === 2 ? 1 : 2) * (random() - 0.5));
    const cost = costOf(lawOf(shape, search), from.cost);
    if (cost < from.cost) Object.assign(from, { shape, cost });
  }
  return lawOf(best[0].shape, search);
}
