import { useSignal } from '@preact/signals';
import { WandSparkles } from 'lucide-preact';
import type { JSX } from 'preact';
import { messageOf } from '../../shared/common/errors';
import { RADIANS_PER_COMMAND } from '../../shared/common/run';
import { plantFor } from '../../shared/control/firmware';
import { kindOf, type Pid, type PidKind, roundedPid, suggestPid } from '../../shared/control/pid';
import type { OutputModel } from '../../shared/model/fit-runs';
import { Button, IconButton, Segments } from '../controls/buttons';
import { NumberField } from '../controls/fields';
import { GainSlider } from '../controls/gain-slider';
import { type Gains, keepGains, keepTask, taskFinder } from '../state/rig';
import { changeView, draftGains, suggestedGains, type Tuning, view } from '../state/study';
import { Cautions } from './causes';

const TERMS: [keyof Pid, string, string][] = [
  ['kp', 'Kp', 'P'],
  ['ki', 'Ki', 'I'],
  ['kd', 'Kd', 'D'],
];

async function settle(model: OutputModel, gains: Gains): Promise<void> {
  draftGains.value = gains;
  try {
    await keepGains(model, gains);
  } finally {
    if (draftGains.value === gains) draftGains.value = null;
  }
}

export function GainControls({ model, tuning }: { model: OutputModel; tuning: Tuning }): JSX.Element {
  const current = tuning.findGains();
  const { kind, pid } = current;
  const suggest = async (wanted: PidKind): Promise<void> =>
    settle(model, await suggestedGains(model, wanted));
  return (
    <>
      <div class="row">
        <Segments
          label="Controller"
          value={kind}
          options={{ P: 'P', PI: 'PI', PD: 'PD', PID: 'PID' }}
          onChange={suggest}
        />
        <IconButton label="Suggest gains" icon={WandSparkles} onClick={() => suggest(kind)} />
      </div>
      {TERMS.filter(([, , letter]) => kind.includes(letter)).map(([key, label]) => (
        <GainSlider
          key={key}
          label={label}
          value={pid[key]}
          centre={tuning.suggested[key] || pid[key] || 1}
          onDrag={(gain) => (draftGains.value = { kind, pid: { ...pid, [key]: gain } })}
          onChange={(gain) => settle(model, { kind, pid: { ...pid, [key]: gain } })}
        />
      ))}
    </>
  );
}

export function FirmwareControls({ model }: { model: OutputModel }): JSX.Element {
  const { firmware } = taskFinder()(model);
  return (
    <>
      <NumberField
        label="Tick (ms)"
        value={Number((1000 * firmware.tickS).toPrecision(6))}
        range={[0.001, 100_000]}
        onChange={(ms) => keepTask(model, { tickS: ms / 1000 })}
      />
      <NumberField
        label="Command limit"
        value={firmware.limit}
        range={[1e-6, 1e9]}
        onChange={(limit) => keepTask(model, { limit })}
      />
    </>
  );
}

export function TaskControls({ model }: { model: OutputModel }): JSX.Element {
  return (
    <>
      <FirmwareControls model={model} />
      <NumberField
        label={model.magnitudeUnit === RADIANS_PER_COMMAND ? 'Step (rad)' : 'Step'}
        value={taskFinder()(model).stepSize}
        range={[1e-6, 1e9]}
        onChange={(size) => keepTask(model, { stepSize: size })}
      />
    </>
  );
}

/** Gains for a crossover and a phase margin of the user's choosing. */
export function TargetControls({ model }: { model: OutputModel }): JSX.Element {
  const refusal = useSignal<string[]>([]);
  const solve = async (): Promise<void> => {
    // A field that was being typed in has only now sent its value. This waits for that to land.
    await changeView({});
    try {
      const { crossoverHz, phaseMarginDeg } = view.value;
      const { firmware } = taskFinder()(model);
      const pid = roundedPid(
        suggestPid(plantFor(model, firmware), crossoverHz, phaseMarginDeg, firmware.tickS),
        4,
      );
      refusal.value = [];
      await settle(model, { kind: kindOf(pid), pid });
    } catch (error) {
      refusal.value = [messageOf(error)];
    }
  };
  return (
    <>
      <NumberField
        label="Crossover (Hz)"
        value={view.value.crossoverHz}
        range={[0.001, 100]}
        onChange={(crossoverHz) => changeView({ crossoverHz })}
      />
      <NumberField
        label="Phase margin (°)"
        value={view.value.phaseMarginDeg}
        range={[1, 120]}
        onChange={(phaseMarginDeg) => changeView({ phaseMarginDeg })}
      />
      <Button label="Find gains for these" onClick={solve} />
      <Cautions texts={refusal.value} />
    </>
  );
}
