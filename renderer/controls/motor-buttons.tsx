import type { JSX } from 'preact';
import { request } from '../bridge';
import { linkState, motorState } from '../state/app';
import { terminal } from '../terminal/board-terminal';

/** The focus leaves the button, so that a later Space or Enter cannot press it again. */
function press(action: () => Promise<void>): Promise<void> {
  terminal.focus();
  return action();
}

export function GoButton(): JSX.Element {
  return (
    <button
      type="button"
      title="Sends g, which starts the motors"
      disabled={linkState.value !== 'open'}
      onClick={() => press(() => request('startMotors', null))}
    >
      Go
    </button>
  );
}

/** While a lost link is looked for, the s waits for it. */
export function StopButton(): JSX.Element {
  const usable = linkState.value === 'open' || motorState.value !== 'idle';
  return (
    <button
      type="button"
      title="Sends s. During a sweep, Esc does too."
      disabled={!usable}
      onClick={() => press(() => request('stopMotors'))}
    >
      Stop
    </button>
  );
}
