import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import {
  EXPERIMENT_TITLES,
  measurementDurationS,
  type Swing,
  swingFault,
  usualSwing,
} from '../../shared/board/measurement';
import { COURSE_RIG, rigLine } from '../../shared/common/board-rig';
import { formatDuration } from '../../shared/common/text';
import { NumberField } from '../controls/fields';
import { boardRig } from '../state/board';
import { canMeasure, measure } from '../state/measure';
import { StartForm } from './start-form';

/** What was last filled in, for each kind and rig. */
const chosen = signal<Record<string, Swing>>({});

const ADVICE = {
  jump: 'Steps to both sides of zero show the friction.',
  multi: 'With an offset that keeps a motor turning one way, its friction drops out.',
};

function SwingDialog({ kind }: Pick<Swing, 'kind'>): JSX.Element {
  const rig = boardRig.value ?? COURSE_RIG;
  const { low, high, unit } = rig.input;
  const key = kind + rigLine(rig);
  const swing = chosen.value[key] ?? usualSwing(kind, rig);
  const field = (label: string, part: 'level' | 'peak', range: [number, number]): JSX.Element => (
    <NumberField
      eager
      label={unit ? `${label} (${unit})` : label}
      value={swing[part]}
      range={range}
      whole
      onChange={(value) => (chosen.value = { ...chosen.value, [key]: { ...swing, [part]: value } })}
    />
  );
  const span = `The ${rig.input.name} goes from ${swing.level - swing.peak} to ${swing.level + swing.peak}`;
  return (
    <StartForm
      title={EXPERIMENT_TITLES[kind]}
      fault={swingFault(swing, rig)}
      outlook={`${span}, for ${formatDuration(measurementDurationS(swing, rig))} of motor time. ${low < 0 ? ADVICE[kind] : ''}`}
      isBoardReady={canMeasure.value}
      onStart={() => measure(swing)}
    >
      {field('Offset', 'level', [low, high])}
      {field('Amplitude', 'peak', [1, high - low])}
    </StartForm>
  );
}

export const StepsDialog = (): JSX.Element => <SwingDialog kind="jump" />;
export const MultisineDialog = (): JSX.Element => <SwingDialog kind="multi" />;
