import { computed } from '@preact/signals';
import { outputGroups } from '../../shared/analysis/compare/points';
import { hasResponse } from '../../shared/common/run';
import { type Task, usualStep } from '../../shared/control/design';
import { usualFirmware } from '../../shared/control/firmware';
import type { MoveChoice } from '../../shared/control/move/task';
import { kindOf, type Pid, type PidKind } from '../../shared/control/pid';
import { pooledPoints } from '../../shared/model/fit-runs';
import { AUTO_FORM, type FormChoice } from '../../shared/model/forms';
import { keeping, keptFor, type Measured } from '../../shared/model/likeness';
import type { OutputModel } from '../../shared/model/output-model';
import { hasSamples } from '../../shared/model/samples';
import { request } from '../bridge';
import { settings } from './app';
import { computedByValue } from './by-value';
import { listedRuns, shownRuns, usedPart } from './runs';
import { pathsOf } from './workspace';

export interface Gains {
  kind: PidKind;
  pid: Pid;
}

const keptForms = computedByValue(() => settings.value.view.forms);
const keptGains = computedByValue(() => settings.value.view.gains);

const keptTasks = computedByValue(() => settings.value.view.tasks);
/** Older settings have one step for every rig. Its default, 1, was no choice. */
const storedStep = computed(() => settings.value.view.stepSize);
/** The first of the files or captures on show. */
const source = computed(() => {
  const id = listedRuns.value.find(({ hidden }) => !hidden)?.whole.source ?? '';
  return pathsOf(id)[0] ?? id;
});

function known({ magnitudeUnit, points }: Measured): Measured {
  return { magnitudeUnit, points, source: source.value };
}

const responses = computed((): Measured[] =>
  outputGroups(shownRuns.value.map(usedPart), (run) => hasResponse(run) || hasSamples(run)).map((group) =>
    known({ ...group, points: pooledPoints(group) }),
  ),
);

/** The choices of settings that tied them to no plant, while only the files that were open with them are shown. */
const untied = computedByValue(() => {
  const { untiedPaths, model, poles, zeros, pid } = settings.value.view;
  const applies = listedRuns.value
    .filter(({ run, hidden }) => !hidden && (hasResponse(run) || hasSamples(run)))
    .every(({ whole }) => pathsOf(whole.source).some((path) => untiedPaths?.includes(path)));
  return {
    // `motor` was the default there, and so no choice.
    form: applies && model !== 'motor' ? { model, poles, zeros } : null,
    gains: applies && Object.values(pid).some(Boolean) ? { kind: kindOf(pid), pid } : null,
  };
});

/** The form that was chosen by hand for the rig on show, or else `auto`. */
export const formChoice = computedByValue((): FormChoice => {
  const [kept] = responses.value.flatMap((response) => keptFor(keptForms.value, response) ?? []);
  const { model, poles, zeros } = kept ?? untied.value.form ?? AUTO_FORM;
  return { model, poles, zeros };
});

export function chooseForm(change: Partial<FormChoice>): Promise<void> {
  const choice = { ...formChoice.value, ...change };
  const forms = responses.value.reduce((kept, response) => keeping(kept, response, choice), keptForms.value);
  return request('changeView', { forms });
}

/** Returns a way to find the gains that were made for a model. Calling this tracks them. */
export function gainsFinder(): (model: Measured) => Gains | null {
  const [kept, earlier] = [keptGains.value, untied.value.gains];
  return (model) => keptFor(kept, known(model)) ?? earlier;
}

export function keepGains(model: Measured, { kind, pid }: Gains): Promise<void> {
  return request('changeView', { gains: keeping(keptGains.value, known(model), { kind, pid }) });
}

/** Returns a way to find a model's tick, limit and step, and what was chosen of its move. */
export function taskFinder(): (model: OutputModel) => Task & { move?: MoveChoice } {
  const [kept, stepSize] = [keptTasks.value, storedStep.value];
  return (model) => {
    const own = keptFor(kept, known(model));
    const { tickS, limit } = own ?? usualFirmware(model);
    const firmware = { tickS, limit };
    const usual = stepSize === 1 ? usualStep(model, firmware) : stepSize;
    return { firmware, stepSize: own?.stepSize ?? usual, move: own?.move };
  };
}

export function keepTask(
  model: OutputModel,
  change: { tickS?: number; limit?: number; stepSize?: number; move?: MoveChoice },
): Promise<void> {
  const { firmware, stepSize, move } = taskFinder()(model);
  const task: Omit<(typeof keptTasks.value)[number], 'plant'> = {
    ...firmware,
    stepSize,
    ...change,
    move: { ...move, ...change.move },
  };
  return request('changeView', { tasks: keeping(keptTasks.value, known(model), task) });
}
