import type { JSX } from 'preact';
import { Check, NumberField } from '../controls/fields';
import { showsVolts } from '../state/runs';
import { changeView, nominalVolts, view } from '../state/study';

export function NormaliseControl({
  setting,
}: {
  setting: 'normalisePlot' | 'normaliseFit';
}): JSX.Element | null {
  if (!showsVolts.value) return null;
  return (
    <span class="normalise">
      <Check
        label="Normalise to"
        value={view.value[setting]}
        onChange={(on) => changeView({ [setting]: on })}
      />
      <NumberField
        label="V"
        value={nominalVolts.value}
        range={[0.1, 100]}
        size={2}
        onChange={(volts) => changeView({ nominalVolts: volts })}
      />
    </span>
  );
}
