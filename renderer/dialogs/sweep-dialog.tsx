import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import {
  applyCommand,
  DEFAULT_PLAN,
  PLAN_LIMITS,
  type Plan,
  planText,
  sweepDurationS,
} from '../../shared/board/plan';
import { request } from '../bridge';
import { Choice, NumberField } from '../controls/fields';
import { boardPlan, takesCommandsNow, waitText } from '../state/board';
import { closeDialog } from '../state/view';
import { Dialog } from './dialog';

export function SweepDialog(): JSX.Element {
  const plan = useSignal(boardPlan.peek() ?? DEFAULT_PLAN);
  const change = (part: Partial<Plan>): void => {
    plan.value = { ...plan.value, ...part };
  };
  // A field whose text is refused leaves its last good value in the plan, which must not run in its place.
  const fieldFault = useSignal('');
  const findFault = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    const field = currentTarget.querySelector<HTMLInputElement>('input:invalid');
    fieldFault.value = field ? `${field.labels?.[0].textContent}: ${field.validationMessage}` : '';
  };
  const checked = applyCommand(DEFAULT_PLAN, planText(plan.value));
  const fault = fieldFault.value || ('refusal' in checked ? `The ${checked.refusal}` : '');
  const send = (how: 'setPlan' | 'startMotors'): Promise<unknown> => {
    closeDialog();
    return request(how, plan.value);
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
  const ready = !fault && takesCommandsNow.value;
  return (
    <Dialog title="Sweep" onClose={closeDialog}>
      <div class="form" onInput={findFault}>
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
      <p role="status" class={fault ? 'doubt' : undefined}>
        {fault || `This takes about ${waitText(sweepDurationS(plan.value))}. Lift the wheels off the ground.`}
      </p>
      <div class="buttons">
        <button type="button" onClick={closeDialog}>
          Cancel
        </button>
        <button type="button" disabled={!ready} onClick={() => send('setPlan')}>
          Set
        </button>
        <button type="button" class="primary" disabled={!ready} onClick={() => send('startMotors')}>
          Start
        </button>
      </div>
    </Dialog>
  );
}
