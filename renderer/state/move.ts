import { computed, signal } from '@preact/signals';
import { messageOf } from '../../shared/common/errors';
import { isClosedLoop } from '../../shared/common/experiment';
import type { MoveDesign } from '../../shared/control/move/outcome';
import type { MoveStudy } from '../../shared/control/move/proof';
import { lastMove, type RigTrial, rigTrials, withSamples } from '../../shared/control/move/rig-trials';
import { supplyOf } from '../../shared/control/move/supply';
import { knownCount, type MoveTask, moveTask } from '../../shared/control/move/task';
import type { Pid } from '../../shared/control/pid';
import type { FitResult, OutputModel } from '../../shared/model/fit-runs';
import type { Samples } from '../../shared/model/samples';
import { modeller, worker } from '../worker/client';
import { settings } from './app';
import { taskFinder } from './rig';
import { shownRuns, usedPart, wholeId } from './runs';

export type DesignMode = 'move' | 'loop';

export const pickedMode = signal<DesignMode | null>(null);
/** Whether the move is made with the gains of the Loop sliders, in place of the fastest. */
export const usesOwnGains = signal(false);
export const pickedTry = signal<string | undefined>(undefined);

const experiments = computed(() =>
  shownRuns.value.flatMap((shown) => usedPart(shown).trials.flatMap(({ experiment }) => experiment ?? [])),
);
export const hasTries = computed(() => experiments.value.some(isClosedLoop));
/** Whoever has used the Measure menu is on the way to a try. */
export const designMode = computed(
  () => pickedMode.value ?? (experiments.value.length > 0 ? 'move' : 'loop'),
);

const assumedCountsPerTurn = computed(() => settings.value.analysis.countsPerTurn);
const designs = new WeakMap<OutputModel, Record<string, Promise<MoveDesign>>>();

/** A move's study, or why there is none. Its task is known either way, so that it can be changed. */
export type MoveOutcome = { moveTask: MoveTask } & ({ move: MoveStudy } | { moveProblem: string });

/** Returns the work of designing a move and judging its tries. Calling this, and not that, tracks what it depends on. */
export function moveWork(): (fit: FitResult, model: OutputModel, pid?: Pid) => Promise<MoveOutcome> {
  const [shown, taskOf, picked, countsPerTurn] = [
    shownRuns.value,
    taskFinder(),
    pickedTry.value,
    assumedCountsPerTurn.value,
  ];
  return async ({ nominalVolts, outputs }, model, pid) => {
    const runs = shown.map(usedPart);
    const trials = rigTrials(runs, model);
    const { firmware, move: chosen } = taskOf(model);
    const count = knownCount(model, countsPerTurn) ?? chosen?.count;
    const task = moveTask(model, firmware, { ...lastMove(trials), ...chosen, count });
    const wish = [task, supplyOf(nominalVolts, runs), pid && { pid }] as const;
    const known = designs.get(model) ?? {};
    designs.set(model, known);
    try {
      const design = await (known[JSON.stringify(wish)] ??= modeller().designMove(model, ...wish));
      const read = ({ place, trial }: RigTrial): Promise<Samples | null> =>
        worker()
          .samples(wholeId(shown[place].id), trial)
          .catch(() => null);
      const loaded = await Promise.all(outputs.map((own) => withSamples(rigTrials(runs, own), read)));
      const proofs = await modeller().prove(loaded, { outputs, nominalVolts });
      return { moveTask: task, move: { ...proofs[outputs.indexOf(model)], model, design, picked, proofs } };
    } catch (error) {
      return { moveTask: task, moveProblem: messageOf(error) };
    }
  };
}
