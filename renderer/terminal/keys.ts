import type { Focus } from '../../shared/app/contract';
import { isStopKey } from '../../shared/app/stop-keys';
import { request } from '../bridge';
import { motorState } from '../state/app';
import { terminal } from './board-terminal';

const TEXT_FIELDS = 'textarea, input:not([type=checkbox], [type=radio], [type=range], [type=color])';

function focusNow(): Focus {
  const element = document.activeElement;
  if (element === terminal.textarea) return 'terminal';
  return element?.matches(TEXT_FIELDS) ? 'text-field' : 'elsewhere';
}

/** Tells the main process which keys it may act on by itself. */
function reportFocus(event: Event): void {
  const isComposing = (event as KeyboardEvent).isComposing;
  const focus = event.type === 'focusout' ? 'elsewhere' : isComposing ? 'text-field' : focusNow();
  void request('reportFocus', focus, Date.now() - (performance.now() - event.timeStamp));
}

/** The main process takes most stop keys first. This gets those that came before it knew where the focus was. */
function stopOnKey(event: KeyboardEvent): void {
  const press = { key: event.key, modified: event.ctrlKey || event.altKey || event.metaKey };
  if (!isStopKey(press, focusNow(), motorState.peek())) return;
  event.preventDefault();
  event.stopPropagation();
  void request('stopMotors');
}

export function followKeys(): void {
  for (const name of ['focusin', 'focusout', 'keyup', 'mouseup']) addEventListener(name, reportFocus, true);
  addEventListener('keydown', stopOnKey, true);
}
