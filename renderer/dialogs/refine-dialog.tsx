import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { experimentDurationS } from '../../shared/board/experiments';
import { PRECISION_PERCENT, refineBoundS } from '../../shared/board/refine';
import { planRefinement } from '../../shared/board/refine-plan';
import { type BoardRig, COURSE_RIG } from '../../shared/common/board-rig';
import { formatDuration, percent, plural } from '../../shared/common/text';
import { NumberField } from '../controls/fields';
import { boardRig } from '../state/board';
import { canMeasure, measuredRun, refineLive } from '../state/measure';
import { StartForm } from './start-form';

const precisionPercent = signal<number>(PRECISION_PERCENT.usual);

function outlook(rig: BoardRig, precision: number): string {
  const bound = `The tones stop at ${formatDuration(refineBoundS(rig))} of motor time.`;
  const plan = measuredRun.value && planRefinement(measuredRun.value, rig, precision, refineBoundS(rig));
  if (!plan) return `Quick runs first, and then a tone at each frequency whose interval is wider. ${bound}`;
  const widest = `The widest interval is now ±${percent(plan.widest)}`;
  if (plan.tones.length === 0) return `${widest}, and no tone is called for.`;
  const seconds = plan.tones.reduce((sum, tone) => sum + experimentDurationS(tone, rig), 0);
  const reach = plan.isBounded ? ', and will probably fall short' : '';
  return `${widest}. This takes about ${plural(plan.tones.length, 'tone')} in ${formatDuration(seconds)}${reach}. ${bound}`;
}

export function RefineDialog(): JSX.Element {
  const precision = precisionPercent.value / 100;
  return (
    <StartForm
      title="Refine"
      fault=""
      outlook={outlook(boardRig.value ?? COURSE_RIG, precision)}
      isBoardReady={canMeasure.value}
      onStart={() => refineLive(precision)}
    >
      <NumberField
        eager
        label="Widest 95% interval (± %)"
        value={precisionPercent.value}
        range={PRECISION_PERCENT.range}
        onChange={(value) => (precisionPercent.value = value)}
      />
    </StartForm>
  );
}
