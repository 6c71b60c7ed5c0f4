import { effect, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import {
  applyCommand,
  DEFAULT_PLAN,
  PLAN_LIMITS,
  type Plan,
  planText,
  sweepDurationS,
} from '../../shared/board/plan';
import { GO_KEY } from '../../shared/course';
import { Choice, NumberField } from '../controls/fields';
import { boardPlan, waitText } from '../controls/sweep-bar';
import { sendCommand, sendText, status } from '../state/app';
import { closeDialog } from '../state/view';
import { Dialog } from './dialog';

const ANSWER_MS = 3000;

/** Resolves once the board holds this plan. */
async function untilTaken(text: string): Promise<void> {
  let stop = (): void => {};
  await new Promise<void>((resolve, reject) => {
    stop = effect(() => {
      const { plan } = status.value.board;
      if (plan && planText(plan) === text) resolve();
    });
    const refusal = new Error(
      'The board did not take the plan, so the sweep was not started. See the terminal.',
    );
    setTimeout(reject, ANSWER_MS, refusal);
  }).finally(() => stop());
}

export function SweepDialog(): JSX.Element {
  const plan = useSignal(boardPlan.peek() ?? DEFAULT_PLAN);
  const change = (part: Partial<Plan>): void => {
    plan.value = { ...plan.value, ...part };
  };
  const checked = applyCommand(DEFAULT_PLAN, planText(plan.value));
  const send = async (thenStart: boolean): Promise<void> => {
    const text = planText(plan.value);
    closeDialog();
    await sendCommand(text);
    await untilTaken(text);
    if (thenStart) await sendText(GO_KEY);
  };
  const number = (
    label: string,
    key: 'lowHz' | 'highHz' | 'count' | 'amplitude' | 'waitS' | 'cycles',
    limits: keyof typeof PLAN_LIMITS,
  ): JSX.Element => (
    <NumberField
      label={label}
      value={plan.value[key]}
      range={PLAN_LIMITS[limits]}
      whole={limits !== 'band' && limits !== 'wait'}
      onChange={(value) => change({ [key]: Number(value.toFixed(2)) })}
    />
  );
  const ready = 'plan' in checked && boardPlan.value !== null;
  return (
    <Dialog title="Sweep" onClose={closeDialog}>
      <div class="form">
        {number('Lowest frequency (Hz)', 'lowHz', 'band')}
        {number('Highest frequency (Hz)', 'highHz', 'band')}
        {number('Number of frequencies', 'count', 'count')}
        <Choice
          label="Spacing"
          value={plan.value.pace}
          options={{ ratio: 'logarithmic', linear: 'linear' }}
          onChange={(pace) => change({ pace })}
        />
        <Choice
          label="Direction"
          value={plan.value.order}
          options={{ up: 'up', down: 'down' }}
          onChange={(order) => change({ order })}
        />
        {number('Amplitude (of 255)', 'amplitude', 'amplitude')}
        {number('Settling time (s)', 'waitS', 'wait')}
        {number('Cycles a trial', 'cycles', 'cycle')}
      </div>
      <p role="status" class={'plan' in checked ? undefined : 'flag'}>
        {'plan' in checked
          ? `This takes about ${waitText(sweepDurationS(plan.value))}. Lift the wheels off the ground.`
          : `The ${checked.refusal}`}
      </p>
      <div class="buttons">
        <button type="button" onClick={closeDialog}>
          Cancel
        </button>
        <button type="button" disabled={!ready} onClick={() => send(false)}>
          Set
        </button>
        <button type="button" class="primary" disabled={!ready} onClick={() => send(true)}>
          Start
        </button>
      </div>
    </Dialog>
  );
}
