import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { closeDialog } from '../state/view';
import { Dialog } from './dialog';

interface StartFormProps {
  title: string;
  /** Why the values cannot be run together, or an empty string. */
  fault: string;
  /** What will happen, if they can. */
  outlook: string;
  isBoardReady: boolean;
  onSet?(): Promise<unknown>;
  onStart(): Promise<unknown>;
  children: ComponentChildren;
}

/** Fields that lead to running the motors. */
export function StartForm(props: StartFormProps): JSX.Element {
  // A field whose text is refused leaves its last good value behind, which must not run in its place.
  const fieldFault = useSignal('');
  const findFault = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    const field = currentTarget.querySelector<HTMLInputElement>('input:invalid');
    fieldFault.value = field ? `${field.labels?.[0].textContent}: ${field.validationMessage}` : '';
  };
  const fault = fieldFault.value || props.fault;
  const isReady = !fault && props.isBoardReady;
  const finish = (action: () => Promise<unknown>) => (): Promise<unknown> => {
    closeDialog();
    return action();
  };
  return (
    <Dialog title={props.title} onClose={closeDialog}>
      <div class="form" onInput={findFault}>
        {props.children}
      </div>
      <p role="status" class={fault ? 'doubt' : undefined}>
        {fault || props.outlook}
      </p>
      <div class="buttons">
        <button type="button" onClick={closeDialog}>
          Cancel
        </button>
        {props.onSet && (
          <button type="button" disabled={!isReady} onClick={finish(props.onSet)}>
            Set
          </button>
        )}
        <button type="button" class="primary" disabled={!isReady} onClick={finish(props.onStart)}>
          Start
        </button>
      </div>
    </Dialog>
  );
}
