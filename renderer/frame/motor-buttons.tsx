import { computed } from '@preact/signals';
import { Play, Square } from 'lucide-preact';
import type { JSX } from 'preact';
import { request } from '../bridge';
import { Button } from '../controls/buttons';
import { linkState, motorState } from '../state/app';
import { terminal } from '../terminal/board-terminal';

const isRunning = computed(() => motorState.value === 'running' || motorState.value === 'unheeded');
/** While a lost link is looked for, the s waits for it. */
export const canStop = computed(() => linkState.value === 'open' || isRunning.value);

/** The focus leaves the button, so that a later Space or Enter cannot press it again. */
export function press(action: () => Promise<unknown>): Promise<unknown> {
  (document.activeElement as HTMLElement | null)?.blur();
  terminal.focus();
  return action();
}

export function GoButton(): JSX.Element {
  const ready = linkState.value === 'open' && !isRunning.value;
  return (
    <Button
      label="Go"
      icon={Play}
      kind={ready ? 'motor go' : 'motor'}
      title="Sends g, which starts the motors"
      disabled={!ready}
      onClick={() => press(() => request('startMotors', null))}
    />
  );
}

export function StopButton(): JSX.Element {
  return (
    <Button
      label="Stop"
      icon={Square}
      kind={isRunning.value ? 'motor stop' : 'motor'}
      title="Sends s. During a sweep, Esc does too."
      disabled={!canStop.value}
      onClick={() => press(() => request('stopMotors'))}
    />
  );
}
