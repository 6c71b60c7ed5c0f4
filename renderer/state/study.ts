import { computed, type ReadonlySignal } from '@preact/signals';
import { messageOf } from '../../shared/errors';
import type { FitOptions, FitResult, OutputModel } from '../../shared/model/fit-runs';
import { parseTransferFunction } from '../../shared/model/parse-transfer-function';
import type { TransferFunction } from '../../shared/model/transfer-function';
import type { Study } from '../../shared/plots/study-figures';
import { hasResponse } from '../../shared/run';
import type { Settings } from '../../shared/settings';
import { request } from '../bridge';
import { modeller } from '../worker/client';
import { settings } from './app';
import { sweepBandHz } from './board';
import { computedByValue } from './by-value';
import { shownRuns, usedPart } from './runs';

function picked<T>(pick: (view: Settings['view']) => T): ReadonlySignal<T> {
  return computedByValue(() => pick(settings.value.view));
}

export const view = picked((all) => all);

export function changeView(change: Partial<Settings['view']>): Promise<void> {
  return request('changeView', change);
}

const drawing = picked(
  ({ magnitude, frequency, quantity, spread, showModel, normalisePlot, nominalVolts }) => ({
    units: { magnitude, frequency, quantity },
    spread,
    showModel,
    nominalVolts: normalisePlot ? nominalVolts : null,
  }),
);
const fitOptions = picked(
  ({ model, poles, zeros, normaliseFit, nominalVolts }): FitOptions => ({
    model,
    poles,
    zeros,
    nominalVolts: normaliseFit ? nominalVolts : null,
  }),
);
const designOptions = picked(({ designOutput, pid, stepSize }) => ({ designOutput, pid, stepSize }));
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

/** It starts only when called, so nothing is fitted while no view needs it. */
const pendingFit = computed(() => {
  const [runs, options] = [
    shownRuns.value.filter(({ run }) => hasResponse(run)).map(usedPart),
    fitOptions.value,
  ];
  let result: Promise<FitResult> | undefined;
  return (): Promise<FitResult> => (result ??= modeller().fit(runs, options));
});

export function designedOutput(fit: FitResult | null): OutputModel | undefined {
  return fit?.outputs.find(({ name }) => name === designOptions.value.designOutput) ?? fit?.outputs[0];
}

/** Returns the work that brings a study up to date. Calling this, and not that, tracks what it depends on. */
export function studyTask(withDesign: boolean): () => Promise<Study> {
  const [plain, getFit, choice] = [plainStudy.value, pendingFit.value, fitOptions.value];
  const typed = typeof typedModel.value === 'string' ? null : typedModel.value;
  const wanted = withDesign ? designOptions.value : null;
  return async () => {
    const fit = await getFit();
    const model = designedOutput(fit);
    if (!model || !wanted || Object.values(wanted.pid).every((gain) => gain === 0))
      return { ...plain, fit, typed };
    const result = await modeller().design(
      model,
      plain.runs.map(usedPart),
      choice,
      wanted.pid,
      wanted.stepSize,
    );
    return { ...plain, fit, typed, design: { model, result } };
  };
}

export function wholeStudy(): Promise<Study> {
  return studyTask(true)();
}
