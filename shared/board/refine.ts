import type { BoardRig } from '../common/board-rig';
import { rigKey } from '../common/course-rig';
import type { Run } from '../common/run';
import { formatDuration, plural, significant } from '../common/text';
import { experimentDurationS } from './experiments';
import type { Measurement } from './measurement';
import { planRefinement, type RefinePlan } from './refine-plan';

/** Half the 95% interval, in percent. */
export const PRECISION_PERCENT = { usual: 1, range: [0.05, 20] } as const;
/** A minute at the course's tick. */
const MOST_TICKS = 30_000;

/** A board that can be told to measure, and what it has given so far. */
export interface Bench {
  rig: BoardRig;
  /** The run that it feeds, with all that has ended. */
  run(): Run | undefined;
  /** Resolves to whether it ran to its end. Rejects with the board's refusal. */
  measure(what: Measurement): Promise<boolean>;
}

export interface Refinement {
  /** `bounded`: the motor time ran out. `stuck`: further tones would not help. */
  end: 'reached' | 'bounded' | 'stuck' | 'stopped';
  /** What came of it, in a sentence or two. */
  text: string;
}

/** The most motor time that the tones of one refinement take. */
export function refineBoundS({ tickUs }: BoardRig): number {
  return (MOST_TICKS * tickUs) / 1e6;
}

function outcome(plan: RefinePlan, precision: number, done: string, boundS: number): Refinement {
  const [wanted, widest] = [precision, plan.widest].map((share) => `${significant(100 * share, 3)}%`);
  if (plan.widest <= precision)
    return { end: 'reached', text: `Every point is within ±${wanted}, after ${done}.` };
  const short = `The widest interval is ±${widest} after ${done}, where ±${wanted} was asked.`;
  if (plan.isBounded)
    return {
      end: 'bounded',
      text: `${short} More would pass the bound of ${formatDuration(boundS)} of motor time.`,
    };
  return { end: 'stuck', text: `${short} Further tones cannot narrow it. See any warnings.` };
}

/** Runs Quick if there is no multisine yet, and then one tone at a time, looking again after each. */
export async function refine(
  bench: Bench,
  precision: number,
  onPlan: (plan: RefinePlan) => void = () => {},
): Promise<Refinement> {
  const { rig } = bench;
  let [count, spentS] = [0, 0];
  const look = (): RefinePlan | null => {
    const run = bench.run();
    return run ? planRefinement(run, rig, precision, refineBoundS(rig) - spentS) : null;
  };
  const done = (): string => (count ? `${plural(count, 'tone')} in ${formatDuration(spentS)}` : 'no tones');
  const stopped = (): Refinement => ({ end: 'stopped', text: `Refining was stopped after ${done()}.` });
  const earlier = bench.run();
  if (earlier?.trials.length && rigKey(earlier.rig) !== rigKey(rig))
    return { end: 'stuck', text: `${earlier.name} is from another rig. Connect again, to begin a new run.` };
  if (!look() && !(await bench.measure('quick'))) return stopped();
  for (let plan = look(); plan; plan = look()) {
    const [tone] = plan.tones;
    if (!tone) return outcome(plan, precision, done(), refineBoundS(rig));
    onPlan(plan);
    if (!(await bench.measure(tone))) return stopped();
    count++;
    spentS += experimentDurationS(tone, rig);
  }
  return {
    end: 'stuck',
    text: 'The multisine gave no points that are free of friction, so there is nothing to refine. See its warnings.',
  };
}
