import { computed, type ReadonlySignal, signal } from '@preact/signals';
import { nominalFor } from '../../shared/analysis/compare/normalise';
import type { Settings } from '../../shared/app/settings';
import { messageOf } from '../../shared/common/errors';
import { isClosedLoop } from '../../shared/common/experiment';
import { hasResponse, type Trial } from '../../shared/common/run';
import { plantFor } from '../../shared/control/firmware';
import type { MoveTask } from '../../shared/control/move/task';
import type { Pid } from '../../shared/control/pid';
import { usualKind } from '../../shared/control/suggest';
import type { FitOptions, FitResult, OutputModel } from '../../shared/model/fit-runs';
import { parseTransferFunction } from '../../shared/model/parse-transfer-function';
import { hasSamples } from '../../shared/model/samples';
import type { TransferFunction } from '../../shared/model/transfer-function';
import type { ShownRun } from '../../shared/plots/paint';
import type { Study } from '../../shared/plots/study-figures';
import { request } from '../bridge';
import { modeller, worker } from '../worker/client';
import { settings } from './app';
import { sweepBandHz } from './board';
import { computedByValue } from './by-value';
import { designMode, hasTries, moveWork, usesOwnGains } from './move';
import { formChoice, type Gains, gainsFinder, taskFinder } from './rig';
import { selectedRun, shownRuns, usedPart, wholeId } from './runs';
import { simulatedTrial } from './trial';
import { tab } from './view';

function picked<T>(pick: (view: Settings['view']) => T): ReadonlySignal<T> {
  return computedByValue(() => pick(settings.value.view));
}

export const view = picked((all) => all);

export function changeView(change: Partial<Settings['view']>): Promise<void> {
  return request('changeView', change);
}

/** The setting, or what stands in for its default on a rig with another battery. */
export const nominalVolts = computed(() => {
  const wanted = view.value.nominalVolts;
  return nominalFor(shownRuns.value.map(usedPart), wanted) ?? wanted;
});

const drawing = picked(({ magnitude, frequency, quantity, spread, showModel, normalisePlot }) => ({
  units: { magnitude, frequency, quantity },
  spread,
  showModel,
  nominalVolts: normalisePlot ? nominalVolts.value : null,
}));
const fitVolts = picked(({ normaliseFit }) => (normaliseFit ? nominalVolts.value : null));
const fitOptions = computed((): FitOptions => ({ ...formChoice.value, nominalVolts: fitVolts.value }));
const designOutput = picked((all) => all.designOutput);
const typedText = picked(({ typedModel }) => typedModel.trim());

/** The typed transfer function, or what is wrong with it. */
export const typedModel = computed((): TransferFunction | string | null => {
  try {
    return typedText.value ? parseTransferFunction(typedText.value) : null;
  } catch (error) {
    return messageOf(error);
  }
});

/** The runs as they are drawn, with no model. */
export const plainStudy = computed(
  (): Study => ({
    runs: shownRuns.value,
    ...drawing.value,
    sweepBandHz: sweepBandHz.value,
    fit: null,
    typed: null,
    design: null,
  }),
);

const runsToFit = computed(() => shownRuns.value.filter(({ run }) => hasResponse(run) || hasSamples(run)));

/** A try is never fitted, so one more of them leaves the model, and all that is kept with it, as it is. */
const evidence = computed(() =>
  runsToFit.value.map((shown) => {
    const run = usedPart(shown);
    return {
      id: wholeId(shown.id),
      run: { ...run, trials: run.trials.filter(({ experiment }) => !isClosedLoop(experiment)) },
    };
  }),
);

const evidenceText = computed(() => JSON.stringify(evidence.value));

/** It starts only when called, so nothing is fitted while no view needs it. */
const pendingFit = computed(() => {
  const [, runs, options] = [evidenceText.value, evidence.peek(), fitOptions.value];
  let result: Promise<FitResult> | undefined;
  return (): Promise<FitResult> => (result ??= modeller().fit(runs, options));
});

/** Whether there is anything to fit: Bode points, or rows such as a step's. */
export const hasPoints = computed(() => runsToFit.value.length > 0);

/** An output's name, with its unit if another has the same name. */
export function outputKey({ name, magnitudeUnit }: OutputModel, all: OutputModel[]): string {
  return all.filter((other) => other.name === name).length > 1
    ? `${name} (${magnitudeUnit})`.slice(0, 200)
    : name;
}

function outputWithKey({ outputs }: FitResult, key: string): OutputModel | undefined {
  return outputs.find((model) => outputKey(model, outputs) === key) ?? outputs[0];
}

export function designedOutput(fit: FitResult): OutputModel | undefined {
  return outputWithKey(fit, designOutput.value);
}

/** The gains under a slider that is being dragged. They are stored when it is let go. */
export const draftGains = signal<Gains | null>(null);

const suggestions = new WeakMap<OutputModel, Record<string, Promise<Pid>>>();

export async function suggestedGains(model: OutputModel, kind = usualKind(model)): Promise<Gains> {
  const { firmware } = taskFinder()(model);
  const known = suggestions.get(model) ?? {};
  suggestions.set(model, known);
  const plant = { transferFunction: plantFor(model, firmware), bandHz: model.bandHz };
  return {
    kind,
    pid: await (known[kind + firmware.tickS] ??= modeller().suggest(plant, kind, firmware.tickS)),
  };
}

/** Null if the trial has no rows, or they are no longer to be had. */
async function simulated(fit: FitResult, shown?: ShownRun, trial?: Trial): Promise<Study['simulation']> {
  if (!shown || !trial || fit.outputs.length === 0) return null;
  const samples = await worker()
    .samples(wholeId(shown.id), trial)
    .catch(() => null);
  const simulation =
    samples && (await modeller().simulate(fit, { ...shown.run, trials: [] }, trial, samples));
  return simulation && { ...simulation, colour: shown.colour };
}

export interface Tuning {
  /** The gains as they are now, which the design may not have caught up with. */
  findGains(): Gains;
  suggested: Pid;
}

export type TunedStudy = Study & { tuning?: Tuning; moveTask?: MoveTask; moveProblem?: string };

/** What is wanted besides the fit. */
export interface Extras {
  design?: boolean;
  move?: boolean;
  simulation?: boolean;
}

/** Returns the work that brings a study up to date. Calling this, and not that, tracks what it depends on. */
export function studyTask(extras: Extras): () => Promise<TunedStudy> {
  const [plain, getFit, choice] = [plainStudy.value, pendingFit.value, fitOptions.value];
  const typed = typeof typedModel.value === 'string' ? null : typedModel.value;
  const [shown, trial] = extras.simulation ? [selectedRun.value, simulatedTrial.value] : [];
  const wanted = extras.design && { draft: draftGains.value, gainsOf: gainsFinder(), taskOf: taskFinder() };
  const moving = extras.move
    ? { work: moveWork(), gainsOf: usesOwnGains.value ? gainsFinder() : null }
    : null;
  const key = designOutput.value;
  return async () => {
    const fit = await getFit();
    const model = outputWithKey(fit, key);
    const ownGains = model && moving?.gainsOf && (moving.gainsOf(model) ?? (await suggestedGains(model)));
    const fitted = {
      ...plain,
      fit,
      typed,
      output: model?.name,
      simulation: await simulated(fit, shown, trial),
      ...(model && moving && (await moving.work(fit, model, ownGains?.pid))),
    };
    if (!model || !wanted) return fitted;
    const gains = wanted.draft ?? wanted.gainsOf(model) ?? (await suggestedGains(model));
    // Fitting each run by itself is too slow for a drag.
    const runs = wanted.draft ? [] : plain.runs.map(usedPart);
    const result = await modeller().design(model, runs, choice, gains.pid, wanted.taskOf(model));
    const tuning = {
      findGains: (): Gains => draftGains.value ?? gainsFinder()(model) ?? gains,
      suggested: (await suggestedGains(model, gains.kind)).pid,
    };
    return { ...fitted, design: { model, result }, tuning };
  };
}

/** It holds each kind of design only if the user is looking at it, has set its gains, or has tried it. */
export async function wholeStudy(): Promise<Study> {
  const model = designedOutput(await pendingFit.value());
  const mode = tab.value === 'design' && designMode.value;
  const design = !!model && (mode === 'loop' || gainsFinder()(model) !== null);
  const { tuning: _, ...study } = await studyTask({
    design,
    move: mode === 'move' || hasTries.value,
    simulation: true,
  })();
  return study;
}
