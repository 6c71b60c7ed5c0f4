import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import {
  applyCommand,
  DEFAULT_PLAN,
  type Plan,
  planLimits,
  planText,
  sweepDurationS,
} from '../../shared/board/plan';
import { COURSE_RIG } from '../../shared/common/board-rig';
import { isCourseRobot } from '../../shared/common/course-rig';
import { request } from '../bridge';
import { Choice, NumberField } from '../controls/fields';
import { boardPlan, boardRig, takesCommandsNow, waitText } from '../state/board';
import { StartForm } from './start-form';

export function SweepDialog(): JSX.Element {
  const plan = useSignal(boardPlan.peek() ?? DEFAULT_PLAN);
  const change = (part: Partial<Plan>): void => {
    plan.value = { ...plan.value, ...part };
  };
  const rig = boardRig.value ?? COURSE_RIG;
  const ranges = planLimits(rig);
  const checked = applyCommand(DEFAULT_PLAN, planText(plan.value), rig);
  const number = (
    label: string,
    key: 'lowHz' | 'highHz' | 'count' | 'amplitude' | 'waitS' | 'cycles',
    limits: keyof typeof ranges,
  ): JSX.Element => (
    <NumberField
      eager
      label={label}
      value={plan.value[key]}
      range={ranges[limits]}
      whole={limits !== 'band' && limits !== 'wait'}
      onChange={(value) => change({ [key]: Number(value.toFixed(2)) })}
    />
  );
  const advice = isCourseRobot(rig)
    ? 'Lift the wheels off the ground.'
    : `See that ${rig.name} is free to move.`;
  return (
    <StartForm
      title="Stepped sine"
      fault={'refusal' in checked ? `The ${checked.refusal}` : ''}
      outlook={`This takes about ${waitText(sweepDurationS(plan.value, 0, rig))}. ${advice}`}
      isBoardReady={takesCommandsNow.value}
      onSet={() => request('setPlan', plan.value)}
      onStart={() => request('startMotors', plan.value)}
    >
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
      {number(`Amplitude (of ${ranges.amplitude[1]})`, 'amplitude', 'amplitude')}
      {number('Settling time (s)', 'waitS', 'wait')}
      {number('Cycles a trial', 'cycles', 'cycle')}
    </StartForm>
  );
}
