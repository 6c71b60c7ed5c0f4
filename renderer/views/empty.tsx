import { computed } from '@preact/signals';
import { Activity, ChartSpline, EyeOff, type LucideIcon, Play } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { groupByCause } from '../../shared/common/causes';
import { isCourseRobot } from '../../shared/common/course-rig';
import { Button } from '../controls/buttons';
import { linkState, motorState, status } from '../state/app';
import { boardRig } from '../state/board';
import { readings } from '../state/files';
import { openRuns, shownRuns } from '../state/runs';
import { hasReadings } from '../state/scope-turn';
import { hasPoints } from '../state/study';
import { pickTab, tab } from '../state/view';

const isSweeping = computed(() => motorState.value === 'running');
const isMeasuring = computed(() => isSweeping.value && status.value.board.experiment !== null);

export function Placeholder({
  icon: Icon = ChartSpline,
  title,
  children,
}: {
  icon?: LucideIcon;
  title: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="empty">
      <Icon />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

function ScopeButton(): JSX.Element {
  return <Button label="See every column in the Scope" onClick={() => pickTab('scope')} />;
}

/** What to do next, for a view that has nothing to show. */
export function Empty(): JSX.Element {
  if (isMeasuring.value) {
    return (
      <Placeholder icon={Activity} title="Measuring">
        <p>
          The result appears when it ends. <kbd>s</kbd> or <kbd>Esc</kbd> stops it.
        </p>
      </Placeholder>
    );
  }
  if (shownRuns.value.length > 0) {
    const [cause] = groupByCause(shownRuns.value.map(({ run }) => run)).filter(
      ({ code }) => code === 'feedback',
    );
    return (
      <Placeholder title={cause?.title ?? 'There is no Bode point to draw'}>
        <p>{cause?.cases[0].warning.message ?? 'No trial here is a sinusoid, a chirp or noise.'}</p>
        {!cause && hasPoints.value && <Button label="Fit a model in time" onClick={() => pickTab('model')} />}
        <Button label="See the trials against time" onClick={() => (tab.value = 'trial')} />
        <ScopeButton />
      </Placeholder>
    );
  }
  if (readings.value.length > 0) return <Placeholder title="Reading…" />;
  if (isSweeping.value) {
    return (
      <Placeholder icon={Activity} title="The first trial is running">
        <p>
          Its point appears when it ends. <kbd>s</kbd> or <kbd>Esc</kbd> stops the motors.
        </p>
      </Placeholder>
    );
  }
  if (openRuns.value.length > 0) {
    return (
      <Placeholder icon={EyeOff} title="All runs are hidden">
        <p>Tick one below.</p>
      </Placeholder>
    );
  }
  if (linkState.value === 'closed' || hasReadings.value) {
    return (
      <Placeholder title="There is no sweep to draw">
        <p>To get a response from other numbers, select a stretch of them in the Scope and click Analyse.</p>
        <ScopeButton />
      </Placeholder>
    );
  }
  if (linkState.value !== 'open') return <Placeholder title="Waiting for the board" />;
  return (
    <Placeholder icon={Play} title="Ready to measure">
      <p>
        {isCourseRobot(boardRig.value)
          ? 'Lift the wheels off the ground.'
          : 'See that the rig is free to move.'}{' '}
        Then type <kbd>g</kbd> in the terminal, or click Go.
      </p>
      {boardRig.value && <p>For a plot and a model in far less time, choose Measure and then Quick.</p>}
    </Placeholder>
  );
}
