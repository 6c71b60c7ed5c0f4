import { STOP_KEY } from '../common/course';
import type { MotorState } from '../link/capture-status';
import type { Focus } from './contract';

/**
 * While a sweep runs, Esc stops it from anywhere, and s from anywhere but a text field, Caps Lock or not.
 * While s is on its way, Esc goes back to closing dialogs.
 */
export function isStopKey(
  { key, modified }: { key: string; modified: boolean },
  focus: Focus,
  motors: MotorState,
): boolean {
  if (key === 'Escape') return motors === 'running' || motors === 'unheeded';
  return motors !== 'idle' && key.toLowerCase() === STOP_KEY && !modified && focus !== 'text-field';
}
